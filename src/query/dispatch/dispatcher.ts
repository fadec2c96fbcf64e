/**
 * Decides where a question runs. Most take microseconds, far less than a trip to another thread, so each starts in
 * the caller's. One that outlasts its allowance, or is too deep for this thread's stack, starts again in a worker.
 */

import { checkWhole } from "../../check.js";
import { defaultWorkers, Pool } from "../../pool/pool.js";
import { TUNABLES } from "../../tunables.js";
import { TooLong } from "../workspace.js";
import type { JOBS, Place } from "./jobs.js";
import { type Question, Reasoner, type Result } from "./reasoner.js";

/** How long a question that can be cancelled may hold up the caller's thread. */
export const INLINE_MS = TUNABLES.dispatch.inlineMs;
/** A query leaves little alive. Left alone, V8 would grow this to 48 MB in each worker of a long batch. */
const YOUNG_MB = 12;

export class Dispatcher {
  readonly reasoner: Reasoner;
  readonly pool: Pool<typeof JOBS>;
  readonly place: Place;
  /** Until then, by `performance.now()`, every question goes to a worker. */
  #divertUntil = 0;

  constructor(path: string, workers: number = defaultWorkers()) {
    checkWhole("workers", workers, 1);
    this.reasoner = new Reasoner(path);
    this.pool = new Pool("query", workers, { maxYoungGenerationSizeMb: YOUNG_MB });
    this.place = { path, absolute: this.reasoner.absolute };
  }

  /** `undefined` if the question belongs in a worker. */
  here(question: Question, milliseconds?: number): Result | undefined {
    const start = performance.now();
    if (start < this.#divertUntil) return undefined;
    try {
      return this.reasoner.answer(question, milliseconds);
    } catch (error) {
      if (error instanceof TooLong) return undefined;
      if (!(error instanceof RangeError)) throw error;
      // An overflow may have struck halfway through a change to the table.
      this.reasoner.reopen();
      // If it is the base that is deep, trying again and again must cost little of the time.
      this.#divertUntil = performance.now() + 20 * (performance.now() - start);
      return undefined;
    }
  }

  inWorker(question: Question, signal?: AbortSignal): Promise<Result> {
    return this.pool.run(
      "answer",
      { ...this.place, question: { ...question, options: { ...question.options, signal: undefined } } },
      signal,
    );
  }

  async close(): Promise<void> {
    this.reasoner.close();
    await this.pool.close();
  }
}
