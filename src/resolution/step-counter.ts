const STEPS_PER_TICK = 4096;

/** Counts inference steps and calls `tick`, which may throw, every few thousand. */
export class StepCounter {
  steps = 0;
  readonly #tick: () => void;
  #nextTick = STEPS_PER_TICK;

  constructor(tick: () => void) {
    this.#tick = tick;
  }

  step(count = 1): void {
    this.steps += count;
    if (this.steps < this.#nextTick) return;
    this.#nextTick = this.steps + STEPS_PER_TICK;
    this.#tick();
  }
}
