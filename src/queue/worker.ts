/** Takes bases from the queue and compiles them into one folder. */

import { once } from "node:events";
import { mkdirSync } from "node:fs";
import type { Job } from "bullmq";
import { type CompilePool, withCompilePool } from "../compile/build.js";
import { compileSources } from "../compile/compile.js";
import { COMPILE_OPTIONS, type WorkOptions } from "../compile/options.js";
import { toFailure } from "../errors.js";
import { checkOptions } from "../options.js";
import { confine, type Outcome, unpack } from "./job.js";
import { inTime, isDenied, link, QUEUE, refusal, unlink } from "./redis.js";

/** The least time between two reports of a job's progress. */
const PROGRESS_MS = 1000;
/** How long a worker pauses after Redis refused a command. BullMQ would ask again at once. */
const BACKOFF_MS = 1000;

/** A dead worker's job goes to another after about 15 s. The main thread is idle, so a live one renews its lock. */
const RECOVERY = { lockDuration: 10_000, stalledInterval: 5000, maxStalledCount: 2 };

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
    checkOptions(COMPILE_OPTIONS, order.options);
    let reported = performance.now();
    return await compileSources(pool, order.sources, confine(options.outDir, order.database), {
      ...order.options,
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
    const { bullmq, connection, address, settings } = await link(url);
    const inHand = new Set<Promise<Outcome>>();
    const take = async (job: Job<string>): Promise<Outcome> => {
      const performing = perform(pool, job, options);
      inHand.add(performing);
      const outcome = await performing;
      inHand.delete(performing);
      options.onOutcome(job.name, outcome);
      return outcome;
    };
    const worker = new bullmq.Worker(QUEUE, take, { ...settings, concurrency: pool.size, ...RECOVERY });
    const denied = new AbortController();
    const stop = AbortSignal.any([options.signal, denied.signal]);
    let lastProblem = "";
    worker.on("error", (error) => {
      if (isDenied(error)) return denied.abort(refusal(address, error));
      if (error.message !== lastProblem) options.notify(`${address}: ${error.message}`);
      lastProblem = error.message;
      if (error.name !== "ReplyError" || worker.isPaused()) return;
      void worker.pause(true);
      setTimeout(() => stop.aborted || worker.resume(), BACKOFF_MS).unref();
    });
    options.notify(`taking jobs from ${address}`);
    if (!stop.aborted) await once(stop, "abort");
    // The jobs in hand may take any time; only the wait for Redis is limited.
    await worker.pause(true);
    // A job that was already on its way arrives before this answer.
    if (connection.status === "ready") await inTime(connection.ping()).catch(() => {});
    while (inHand.size > 0) await Promise.all(inHand);
    await unlink(connection, () => worker.close());
    denied.signal.throwIfAborted();
  });
}
