/** Takes bases from the queue and compiles them into one folder. */
import { once } from "node:events";
import { mkdirSync } from "node:fs";
import type { Job } from "bullmq";
import { compileSources } from "../compile/compile.js";
import type { WorkOptions } from "../compile/options.js";
import { type CompilePool, withCompilePool } from "../compile/supervise.js";
import { toFailure } from "../errors.js";
import { checkWorkOptions, memoryOf } from "../pool/watch.js";
import { confine, type Outcome, unpack } from "./job.js";
import { link, QUEUE, unlink } from "./redis.js";

/** A dead worker's job goes to another after about 15 s. The main thread is idle, so a live one renews its lock. */
const RECOVERY = { lockDuration: 10_000, stalledInterval: 5000, maxStalledCount: 2 };
const PROGRESS_MS = 1000;

export interface WorkerOptions extends Pick<WorkOptions, "workers" | "maxMemory"> {
  readonly outDir: string;
  /** Stops it, once the jobs in hand are done. */
  readonly signal: AbortSignal;
  readonly onOutcome: (database: string, outcome: Outcome) => void;
  readonly notify: (message: string) => void;
}

async function perform(pool: CompilePool, job: Job<string>, options: WorkerOptions): Promise<Outcome> {
  try {
    const order = unpack(job.data);
    checkWorkOptions(order.options);
    let reported = performance.now();
    return await compileSources(pool, order.sources, confine(options.outDir, order.database), {
      ...order.options,
      maxMemory: Math.min(
        order.options.maxMemory ?? Number.POSITIVE_INFINITY,
        Math.ceil(memoryOf(options) / pool.size),
      ),
      // The worker before this one may have died between its rename and its report.
      mayBeDone: job.stalledCounter > 0,
      onProgress: ({ phase, done, total }) => {
        if (performance.now() - reported < PROGRESS_MS) return;
        reported = performance.now();
        job.updateProgress({ phase, done, total }).catch(() => {});
      },
    });
  } catch (error) {
    return { error: toFailure(error) };
  }
}

export function work(url: string, options: WorkerOptions): Promise<void> {
  return withCompilePool(options, async (pool) => {
    mkdirSync(options.outDir, { recursive: true });
    const { bullmq, connection, address } = await link(url);
    const take = async (job: Job<string>): Promise<Outcome> => {
      const outcome = await perform(pool, job, options);
      options.onOutcome(job.name, outcome);
      return outcome;
    };
    const worker = new bullmq.Worker(QUEUE, take, { connection, concurrency: pool.size, ...RECOVERY });
    let lastProblem = "";
    worker.on("error", ({ message }) => {
      if (message !== lastProblem) options.notify(`${address}: ${message}`);
      lastProblem = message;
    });
    options.notify(`taking jobs from ${address}`);
    if (!options.signal.aborted) await once(options.signal, "abort");
    await unlink(connection, worker);
  });
}
