import { TUNABLES } from "../tunables.js";

/** Counts inference steps and calls `tick`, which may throw, every few thousand. */
export class StepCounter {
  steps = 0;
  readonly #tick: () => void;
  #nextTick = TUNABLES.resolution.stepsPerTick;

  constructor(tick: () => void) {
    this.#tick = tick;
  }

  step(count = 1): void {
    this.steps += count;
    if (this.steps < this.#nextTick) return;
    this.#nextTick = this.steps + TUNABLES.resolution.stepsPerTick;
    this.#tick();
  }
}
