/**
 * Decides where a question runs. Most take microseconds, far less than a trip to another thread, so each starts in
 * the caller's. One that outlasts its allowance, is too deep for this thread's stack or meets a lock, starts again in
 * a worker.
 */

import { setTimeout as sleep } from "node:timers/promises";
import { BroadcastChannel, threadId } from "node:worker_threads";
import { cancelled, ImplicateError, OutOfMemory, orTyped } from "../errors.js";
import { defaultMemory, defaultWorkers, MEGABYTE } from "../pool/memory-shares.js";
import { Pool } from "../pool/pool.js";
import { type PoolTask, SpareThread } from "../pool/spare-thread.js";
import { TooLong } from "../query/budget.js";
import { QUESTIONS, type Request } from "../questions/index.js";
import type { OnDegrees } from "../questions/question.js";
import { LOCK_WAIT_MS, metLock } from "../store/connection.js";
import type { JOBS, Place, Task } from "./jobs.js";
import type { OpenOptions } from "./options.js";
import { Runner } from "./runner.js";

/** How long a question that can be cancelled may hold up the caller's thread. */
export const INLINE_MS = 10;
/** A worker's young generation. Queries keep few objects, yet V8 would grow it to 48 MB in a long batch. */
const YOUNG_MB = 12;
const LATE_MOVE_MS = 1000;
const LOCK_RETRY_MS = 25;

/** Tells apart the channels on which workers send early degrees and calls. */
let channels = 0;

type Output<Name extends keyof typeof JOBS> = ReturnType<(typeof JOBS)[Name]>;

/** A job's input, less what the dispatcher adds. */
type Input<Name extends keyof typeof JOBS> = Omit<Parameters<(typeof JOBS)[Name]>[0], keyof Task>;

export class Dispatcher {
  readonly runner: Runner;
  readonly pool: Pool<typeof JOBS>;
  readonly place: Place;
  readonly #spare: SpareThread<typeof JOBS> | undefined;
  /** Until then, by `performance.now()`, every question goes to a worker. */
  #divertUntil = 0;

  /** With `turnMs`, questions that find the workers busy take turns of that length on a spare thread. */
  constructor(
    at: string | Place,
    { workers = defaultWorkers(), maxMemory = defaultMemory() }: OpenOptions = {},
    turnMs?: number,
  ) {
    this.runner = new Runner(at);
    this.pool = new Pool("query", workers, {
      maxBytes: maxMemory * MEGABYTE,
      heap: { maxYoungGenerationSizeMb: YOUNG_MB },
    });
    this.#spare = turnMs === undefined ? undefined : new SpareThread("query", this.pool, turnMs);
    this.place = this.runner.place;
  }

  /** Only a question that can be cancelled moves to a worker for taking long. `onDegrees` is called again if it moves. */
  ask(request: Request, onDegrees?: OnDegrees): object | Promise<object> {
    const { signal } = request.options;
    if (signal?.aborted) throw cancelled();
    const start = performance.now();
    const reply = this.here(request, signal ? INLINE_MS : undefined, onDegrees);
    if (reply !== undefined) return reply;
    // A search that moves late has only the rest of its time there.
    const deadline = performance.now() - start > LATE_MOVE_MS ? this.runner.deadline : undefined;
    const name = onDegrees && `implicate degrees ${threadId} ${channels++}`;
    const channel = name === undefined ? undefined : new BroadcastChannel(name);
    if (channel) channel.onmessage = (event: unknown) => onDegrees?.((event as { data: object }).data);
    return orTyped(() => this.inWorker(request, signal ?? undefined, deadline, name)).finally(() => channel?.close());
  }

  /** `undefined` if the question belongs in a worker. */
  here(request: Request, inlineMs?: number, onDegrees?: OnDegrees): object | undefined {
    const start = performance.now();
    if (start < this.#divertUntil) return undefined;
    try {
      const { memory } = this.pool;
      // A question that may move to a worker can get more memory there.
      const mayGrow = inlineMs !== undefined && memory.shareBytes < memory.totalBytes;
      const maxBytes = mayGrow ? memory.shareBytes : memory.totalBytes;
      return this.runner.answer(request, {
        maxBytes,
        mayGrow,
        inlineMs,
        canMove: true,
        assistants: this.pool.size - 1,
        onDegrees,
      });
    } catch (error) {
      if (error instanceof TooLong || error instanceof OutOfMemory || metLock(error)) return undefined;
      if (!(error instanceof RangeError)) throw error;
      // An overflow may have struck halfway through a change to the table.
      this.runner.reopen();
      // On a deep base every question would overflow, so this thread is not tried again for a while.
      this.#divertUntil = performance.now() + 20 * (performance.now() - start);
      return undefined;
    }
  }

  /** `deadline`, by `now`, holds however long the question waits for a thread. */
  inWorker(asked: Request, signal?: AbortSignal, deadline?: number, channel?: string): Promise<object> {
    const request = { ...asked, options: { ...asked.options, signal: undefined } };
    const assistants = QUESTIONS[request.kind].hasAssistants ? this.pool.size - 1 : 0;
    const calls = assistants > 0 ? new BroadcastChannel(`implicate calls ${threadId} ${channels++}`) : undefined;
    // The owner does all the work that no assistant takes, so one that cannot start is no loss.
    if (calls)
      calls.onmessage = (event: unknown) =>
        this.pool.run("trials", (event as { data: never }).data, signal).catch(() => {});
    const work = this.#work("answer", { request, channel, calls: calls?.name }, deadline, assistants);
    const reply = this.#spare && signal ? this.#spare.run(work, signal) : this.#queue(work, signal);
    return calls ? reply.finally(() => calls.close()) : reply;
  }

  /** Runs a job in a worker, within a share of the memory or, if it needs more, alone. */
  run<Name extends keyof typeof JOBS>(name: Name, input: Input<Name>, signal?: AbortSignal): Promise<Output<Name>> {
    return this.#queue(this.#work(name, input), signal);
  }

  #queue<Outcome>(work: PoolTask<typeof JOBS, Outcome>, signal?: AbortSignal): Promise<Outcome> {
    return this.pool.memory.run(Number.POSITIVE_INFINITY, (bytes) => work(this.pool, bytes, signal), signal);
  }

  #work<Name extends keyof typeof JOBS>(
    name: Name,
    input: Input<Name>,
    deadline?: number,
    assistants?: number,
  ): PoolTask<typeof JOBS, Output<Name>> {
    return async (pool, maxBytes, signal): Promise<Output<Name>> => {
      const mayGrow = maxBytes < this.pool.memory.totalBytes;
      const task: Task = { ...this.place, maxBytes, mayGrow, keptBytes: pool.memory.shareBytes, deadline, assistants };
      const giveUpAt = performance.now() + LOCK_WAIT_MS;
      do {
        try {
          return await pool.run(name, { ...task, ...input } as never, signal);
        } catch (error) {
          if (!metLock(error)) throw error;
        }
        await sleep(LOCK_RETRY_MS, undefined, { signal });
      } while (performance.now() < giveUpAt);
      throw new ImplicateError("io", "another program has locked the database; end its transaction");
    };
  }

  async close(): Promise<void> {
    this.runner.close();
    await Promise.all([this.pool.close(), this.#spare?.close()]);
  }
}
