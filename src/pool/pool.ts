/** Piscina workers that run a table of jobs. Errors cross the thread boundary as plain data and keep their code. */

import type { MessagePort, ResourceLimits, Worker } from "node:worker_threads";
import type { Piscina } from "piscina";
import { type Failure, fromFailure, toFailure, typed } from "../errors.js";
import { defaultMemory, defaultWorkers, MEGABYTE, MemoryShares } from "./memory-shares.js";
import type { Limits } from "./options.js";

export type JobTable<Jobs> = { [Name in keyof Jobs]: (input: never) => unknown };
type Outcome = { readonly value: unknown } | { readonly failure: Failure };

/** Diagram operations recurse once for each variable. Only the pages that are used take memory. */
const STACK_MB = 768;
const MIN_HEAP_MB = 256;
const IDLE_MS = 30_000;

interface PoolOptions {
  /** For all its jobs together, and how many of them may run at a time. */
  readonly maxBytes?: number;
  readonly shares?: number;
  readonly heap?: ResourceLimits;
  /** Whether the last job to come is the next to start. */
  readonly newestFirst?: boolean;
}

export class Pool<Jobs extends JobTable<Jobs>> {
  readonly size: number;
  readonly memory: MemoryShares;
  readonly #worker: string;
  readonly #limits: ResourceLimits;
  /** Every thread that has not exited. */
  readonly #threads = new Set<Worker>();
  #piscina: Promise<Piscina> | undefined;
  /** Why the waiting jobs were given up. */
  #bootError: unknown;

  /** `worker` names a file of workers/. No thread starts before it has a job. */
  constructor(
    worker: string,
    size: number,
    { maxBytes = defaultMemory() * MEGABYTE, shares = size, heap = {}, newestFirst }: PoolOptions = {},
  ) {
    this.#limits = heap;
    this.#worker = worker;
    this.size = size;
    this.memory = new MemoryShares(maxBytes, shares, newestFirst);
  }

  /** Aborting stops the worker, whatever it is doing. */
  async run<Name extends keyof Jobs>(
    name: Name,
    input: Parameters<Jobs[Name]>[0],
    signal?: AbortSignal,
    transferList?: MessagePort[],
  ): Promise<Awaited<ReturnType<Jobs[Name]>>> {
    this.#piscina ??= this.#start();
    const piscina = await this.#piscina;
    this.#bootError = undefined;
    const running = piscina.run({ name, input }, { signal, transferList });
    this.#track(piscina);
    const outcome: Outcome = await running.catch(async (error: unknown) => {
      await this.#awaitStopped(piscina);
      // Piscina starts a thread only when a job comes, so those that wait for the lost one would wait for ever.
      if (piscina.queueSize > 0 && piscina.threads.length < this.size) piscina.run(null).catch(() => {});
      throw typed(this.#bootError ?? error);
    });
    if ("failure" in outcome) throw fromFailure(outcome.failure);
    return outcome.value as Awaited<ReturnType<Jobs[Name]>>;
  }

  /** Resolves once a thread is ready for a job. If none can start, the job will say why. */
  async ready(): Promise<void> {
    this.#piscina ??= this.#start();
    await (await this.#piscina).run(null).catch(() => {});
  }

  async close(): Promise<void> {
    await (await this.#piscina)?.destroy();
  }

  #track(piscina: Piscina): void {
    for (const thread of piscina.threads) {
      if (!this.#threads.has(thread)) this.#threads.add(thread.once("exit", () => this.#threads.delete(thread)));
    }
  }

  /**
   * Piscina reports an abort before the thread has stopped. Removing its file that early would make SQLite fail, and
   * better-sqlite3 ends the whole process if it must throw in a thread that is being terminated.
   */
  async #awaitStopped(piscina: Piscina): Promise<void> {
    const live = piscina.threads;
    await Promise.all(
      [...this.#threads].filter((thread) => !live.includes(thread)).map((thread) => thread.terminate()),
    );
  }

  async #start(): Promise<Piscina> {
    const { Piscina } = await import("piscina");
    const piscina = new Piscina({
      // The same path from src/pool/ and from the bundle in dist/lib/.
      filename: new URL(`../../dist/lib/${this.#worker}-worker.cjs`, import.meta.url).href,
      name: "run",
      minThreads: 0,
      maxThreads: this.size,
      idleTimeout: IDLE_MS,
      recordTiming: false,
      execArgv: [],
      resourceLimits: { stackSizeMb: STACK_MB, ...this.#limits },
    });
    piscina.on("workerCreate", () => this.#track(piscina));
    // A busy worker that dies fails its job. This is for one that is idle, or that cannot start.
    return piscina.on("error", (error) => {
      if (piscina.threads.length > 0 || piscina.queueSize === 0) return;
      this.#bootError = error;
      void piscina.destroy();
    });
  }
}

/** The worker's side: the function that Piscina calls. The task `null` does nothing. */
export function serve<Jobs extends JobTable<Jobs>>(
  jobs: Jobs,
): (task: { readonly name: keyof Jobs; readonly input: never } | null) => Promise<Outcome> {
  return async (task) => {
    try {
      return { value: task && (await jobs[task.name](task.input)) };
    } catch (error) {
      return { failure: toFailure(error) };
    }
  };
}

/** Runs `work` with a pool within these limits, for at most `jobs` jobs at a time. */
export async function withPool<Jobs extends JobTable<Jobs>, Result>(
  worker: string,
  { workers = defaultWorkers(), maxMemory = defaultMemory() }: Limits,
  jobs: number,
  work: (pool: Pool<Jobs>) => Promise<Result>,
): Promise<Result> {
  const pool = new Pool<Jobs>(worker, workers, {
    maxBytes: maxMemory * MEGABYTE,
    shares: Math.min(jobs, workers),
    heap: { maxOldGenerationSizeMb: Math.max(MIN_HEAP_MB, maxMemory) },
  });
  try {
    return await work(pool);
  } catch (error) {
    throw typed(error);
  } finally {
    await pool.close();
  }
}
