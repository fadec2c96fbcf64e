/**
 * A thread beside a pool, so that slow jobs cannot starve quick ones. Nobody knows beforehand which a job is.
 *
 * A job waits for a worker and for this thread, and takes whichever is free first. The workers take the oldest job and
 * this thread the newest. A job that has had its turn here while another waits is stopped, and starts again in a worker.
 */
import { OutOfMemory } from "../errors.js";
import { type JobTable, Pool } from "./pool.js";

/** The spare thread's memory, as a share of the workers' total. */
const MEMORY_SHARE = 0.125;

const POLL_MS = 20;

/** Runs a job in this pool, within these bytes. */
export type PoolTask<Jobs extends JobTable<Jobs>, Result> = (
  pool: Pool<Jobs>,
  maxBytes: number,
  signal?: AbortSignal,
) => Promise<Result>;

export class SpareThread<Jobs extends JobTable<Jobs>> {
  readonly #workers: Pool<Jobs>;
  readonly #spare: Pool<Jobs>;
  readonly #turnMs: number;

  constructor(worker: string, workers: Pool<Jobs>, turnMs: number) {
    const { shareBytes, totalBytes } = workers.memory;
    const maxBytes = Math.min(shareBytes, MEMORY_SHARE * totalBytes);
    this.#workers = workers;
    this.#spare = new Pool(worker, 1, { maxBytes, newestFirst: true });
    this.#turnMs = turnMs;
  }

  run<Result>(work: PoolTask<Jobs, Result>, signal: AbortSignal): Promise<Result> {
    const inWorker = (bytes: number): Promise<Result> => work(this.#workers, bytes, signal);
    const [worker, spare] = [new AbortController(), new AbortController()];
    return new Promise((resolve, reject) => {
      /** The first place to start the job takes it out of the other's queue. */
      const wait = <Value>(
        pool: Pool<Jobs>,
        [place, other]: readonly AbortController[],
        start: (bytes: number) => Promise<Value>,
        done: (value: Value) => void,
      ): void => {
        const begin = (bytes: number): Promise<Value> => {
          place.signal.throwIfAborted();
          other.abort();
          return start(bytes);
        };
        pool.memory
          .run(Number.POSITIVE_INFINITY, begin, AbortSignal.any([signal, place.signal]))
          .then(done, (error: unknown) => place.signal.aborted || reject(error));
      };
      wait(this.#workers, [worker, spare], inWorker, resolve);
      wait(
        this.#spare,
        [spare, worker],
        (bytes) => this.#turn(work, bytes, signal),
        (ended) => resolve(ended ? ended.result : this.#workers.memory.run(Number.POSITIVE_INFINITY, inWorker, signal)),
      );
    });
  }

  /** `undefined` if the job needs more time or memory than it gets here. */
  async #turn<Result>(
    work: PoolTask<Jobs, Result>,
    bytes: number,
    signal: AbortSignal,
  ): Promise<{ readonly result: Result } | undefined> {
    // The last job may have been stopped with its thread. Starting another is no part of this one's turn.
    await this.#spare.ready();
    const stop = new AbortController();
    const end = performance.now() + this.#turnMs;
    const timer = setInterval(() => {
      if (performance.now() > end && this.#spare.memory.waiting > 0) stop.abort();
    }, POLL_MS);
    try {
      return { result: await work(this.#spare, bytes, AbortSignal.any([signal, stop.signal])) };
    } catch (error) {
      if (stop.signal.aborted || error instanceof OutOfMemory) return undefined;
      throw error;
    } finally {
      clearInterval(timer);
    }
  }

  close(): Promise<void> {
    return this.#spare.close();
  }
}
