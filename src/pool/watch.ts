/** The main thread's part in any job that may compile: its pool, progress, limits and assistants. */

import { setMaxListeners } from "node:events";
import { MessageChannel } from "node:worker_threads";
import { checkChoice, checkSeconds, checkWhole } from "../check.js";
import { METHODS, type WorkOptions } from "../compile/options.js";
import { ImplicateError, OUT_OF_MEMORY, typed } from "../errors.js";
import { option } from "../option-names.js";
import type { Assistance, Crew } from "../solve/race/race.js";
import { Board } from "../solve/race/race-state.js";
import { defaultWorkers, type JobTable, machineBytes, Pool } from "./pool.js";
import { Gauge, type Progress } from "./progress.js";

const WATCH_MS = 100;
const MEGABYTE = 2 ** 20;
const MIN_HEAP_MB = 256;

/** In megabytes; by default half the machine's. */
export function memoryOf({ maxMemory }: WorkOptions): number {
  return maxMemory ?? Math.floor(machineBytes() / 2 / MEGABYTE);
}

export function checkWorkOptions(options: WorkOptions): void {
  checkWhole("workers", options.workers, 1);
  checkWhole("maxMemory", options.maxMemory, 1);
  checkChoice("method", options.method, METHODS);
  checkSeconds("timeout", options.timeout);
}

/** The arguments of a pool's constructor. */
const shapeOf = (worker: string, options: WorkOptions): ConstructorParameters<typeof Pool> => [
  worker,
  options.workers ?? defaultWorkers(),
  { maxOldGenerationSizeMb: Math.max(MIN_HEAP_MB, memoryOf(options)) },
];

/** Checks the options, and runs `work` with a pool that is closed afterwards. */
export async function withPool<Jobs extends JobTable<Jobs>, Result>(
  worker: string,
  options: WorkOptions,
  work: (pool: Pool<Jobs>) => Promise<Result>,
): Promise<Result> {
  checkWorkOptions(options);
  const pool = new Pool<Jobs>(...shapeOf(worker, options));
  try {
    return await work(pool);
  } catch (error) {
    throw typed(error);
  } finally {
    await pool.close();
  }
}

/** The part of a pool that a race needs. */
interface Assisting {
  readonly size: number;
  run(name: "assist", call: Assistance, signal: AbortSignal): Promise<unknown>;
}

/** `advise` words where a job was when it met the limit that `flag` sets, and what to try. */
export async function watch<Result>(
  pool: Assisting,
  database: string,
  options: WorkOptions,
  advise: (progress: Progress, flag: string) => string,
  job: (crew: Crew, signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const { onProgress, timeout = Number.POSITIVE_INFINITY } = options;
  const gauge = new Gauge();
  const limit = (cause: string, flag: string): ImplicateError =>
    new ImplicateError("limit", `${database}: ${cause} ${advise(gauge.get(), option(flag))}`);
  const stop = new AbortController();
  const signal = options.signal === undefined ? stop.signal : AbortSignal.any([options.signal, stop.signal]);
  setMaxListeners(0, signal);

  let started = performance.now();
  const look = (): void => {
    const progress = gauge.get();
    // Time spent behind other jobs does not count.
    if (progress.phase === "waiting") started = performance.now();
    if (performance.now() - started > 1000 * timeout) stop.abort(limit(`timed out after ${timeout} s`, "timeout"));
    onProgress?.({ database, ...progress });
  };
  const timer = setInterval(look, Math.min(WATCH_MS, 250 * timeout));

  const { port1: calls, port2: port } = new MessageChannel();
  calls.on("message", (call: Assistance) => {
    pool.run("assist", call, signal).catch((error: unknown) => {
      // The owner would wait for ever on an assistant that died. After the race it needs none.
      if (!new Board(call.board).isOver) stop.abort(error);
    });
  });
  const megabytes = memoryOf(options);
  try {
    return await job({ gauge: gauge.words, port, assistants: pool.size - 1, maxBytes: megabytes * MEGABYTE }, signal);
  } catch (thrown) {
    const error = typed(stop.signal.aborted ? stop.signal.reason : thrown);
    // And assistants would work on for an owner that died.
    stop.abort();
    throw error.message === OUT_OF_MEMORY ? limit(`ran out of memory (${megabytes} MB)`, "maxMemory") : error;
  } finally {
    clearInterval(timer);
    calls.close();
  }
}
