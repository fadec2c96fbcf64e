/**
 * Decides where a question runs. Most take microseconds, far less than a trip to another thread, so each starts in
 * the caller's. One that outlasts its allowance, or is too deep for this thread's stack, starts again in a worker.
 */

import { OutOfMemory } from "../../errors.js";
import { defaultMemory, defaultWorkers, MEGABYTE } from "../../pool/memory-shares.js";
import { checkLimits } from "../../pool/options.js";
import { Pool } from "../../pool/pool.js";
import { TUNABLES } from "../../tunables.js";
import { TooLong } from "../budget.js";
import type { OpenOptions } from "../types.js";
import type { JOBS, Place, Task } from "./jobs.js";
import { type Question, Reasoner, type Result } from "./reasoner.js";

/** How long a question that can be cancelled may hold up the caller's thread. */
export const INLINE_MS = TUNABLES.dispatch.inlineMs;
/** A worker's young generation. Queries keep few objects, yet V8 would grow it to 48 MB in a long batch. */
const YOUNG_MB = 12;

/** A job's input, less what the dispatcher adds. */
type Input<Name extends keyof typeof JOBS> = Omit<Parameters<(typeof JOBS)[Name]>[0], keyof Task>;

export class Dispatcher {
  readonly reasoner: Reasoner;
  readonly pool: Pool<typeof JOBS>;
  readonly place: Place;
  /** Until then, by `performance.now()`, every question goes to a worker. */
  #divertUntil = 0;

  constructor(path: string, { workers = defaultWorkers(), maxMemory = defaultMemory() }: OpenOptions = {}) {
    checkLimits({ workers, maxMemory });
    this.reasoner = new Reasoner(path);
    this.pool = new Pool("query", workers, {
      maxBytes: maxMemory * MEGABYTE,
      heap: { maxYoungGenerationSizeMb: YOUNG_MB },
    });
    this.place = { path, absolute: this.reasoner.absolute };
  }

  /** `undefined` if the question belongs in a worker. */
  here(question: Question, inlineMs?: number): Result | undefined {
    const start = performance.now();
    if (start < this.#divertUntil) return undefined;
    try {
      const { memory } = this.pool;
      // A question that may move to a worker can get more memory there.
      const mayGrow = inlineMs !== undefined && memory.shareBytes < memory.totalBytes;
      const maxBytes = mayGrow ? memory.shareBytes : memory.totalBytes;
      return this.reasoner.answer(question, { maxBytes, mayGrow, inlineMs, canMove: true });
    } catch (error) {
      if (error instanceof TooLong || error instanceof OutOfMemory) return undefined;
      if (!(error instanceof RangeError)) throw error;
      // An overflow may have struck halfway through a change to the table.
      this.reasoner.reopen();
      // On a deep base every question would overflow, so this thread is not tried again for a while.
      this.#divertUntil = performance.now() + 20 * (performance.now() - start);
      return undefined;
    }
  }

  inWorker(question: Question, signal?: AbortSignal): Promise<Result> {
    return this.run(
      "answer",
      { question: { ...question, options: { ...question.options, signal: undefined } } as Question },
      signal,
    );
  }

  /** Runs a job in a worker, within a share of the memory or, if it needs more, alone. */
  run<Name extends keyof typeof JOBS>(
    name: Name,
    input: Input<Name>,
    signal?: AbortSignal,
  ): Promise<ReturnType<(typeof JOBS)[Name]>> {
    const { memory } = this.pool;
    const work = (maxBytes: number): Promise<ReturnType<(typeof JOBS)[Name]>> => {
      const task: Task = {
        ...this.place,
        maxBytes,
        mayGrow: maxBytes < memory.totalBytes,
        keptBytes: memory.shareBytes,
      };
      return this.pool.run(name, { ...task, ...input } as never, signal);
    };
    return memory.run(Number.POSITIVE_INFINITY, work, signal);
  }

  async close(): Promise<void> {
    this.reasoner.close();
    await this.pool.close();
  }
}
