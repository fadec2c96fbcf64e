/** A cap on work that counts steps, not time, so that a question is answered or refused alike on every machine. */

import { ImplicateError } from "../errors.js";
import { LIMITS } from "../limits.js";

const STEPS_PER_TICK = 8192;

export function refusal(reason: string, instead = "use the default method, which lists no terms"): ImplicateError {
  return new ImplicateError("limit", `${reason}; ${instead}`);
}

export class StepLimit {
  readonly #tick: () => void;
  readonly #refuse: () => ImplicateError;
  #steps = 0;
  #nextTick = STEPS_PER_TICK;

  constructor(tick: () => void, refuse: () => ImplicateError) {
    this.#tick = tick;
    this.#refuse = refuse;
  }

  spend(steps: number): void {
    this.#steps += steps;
    if (this.#steps < this.#nextTick) return;
    if (this.#steps > LIMITS.termSteps) throw this.#refuse();
    this.#nextTick = this.#steps + STEPS_PER_TICK;
    this.#tick();
  }
}
