/** Compiles by handing each base to whichever worker takes it from the queue. */

import { randomUUID } from "node:crypto";
import { once, setMaxListeners } from "node:events";
import { runTargets, targetsOf } from "../compile/batch.js";
import { type Compiler, recipeOf } from "../compile/compile.js";
import { readSources } from "../compile/inputs.js";
import type { BatchOptions, BatchResult, Compiled } from "../compile/options.js";
import { cancelled, fromFailure, ImplicateError } from "../errors.js";
import type { Progress } from "../pool/progress.js";
import { checkWorkOptions } from "../pool/watch.js";
import { type Outcome, pack } from "./job.js";
import { link, QUEUE, unlink } from "./redis.js";

/** How long Redis may be away before the batch gives up. */
const PATIENCE_MS = 15_000;
/** Jobs in the queue at once: enough for any number of workers, without all the sources in Redis. */
const WIDTH = 500;
/** Seconds for which Redis keeps a job whose submitter has gone. */
const KEEP = { age: 3600 };

export interface QueueOptions extends BatchOptions {
  readonly notify: (message: string) => void;
}

async function withQueue<Result>(
  url: string,
  options: QueueOptions,
  work: (compiler: Compiler) => Promise<Result>,
): Promise<Result> {
  checkWorkOptions(options);
  recipeOf(options);
  const { bullmq, connection, address } = await link(url);
  const queue = new bullmq.Queue<string, Outcome>(QUEUE, { connection });
  const events = new bullmq.QueueEvents(QUEUE, { connection });
  for (const emitter of [queue, events]) (emitter as NodeJS.EventEmitter).on("error", () => {});
  setMaxListeners(0, queue, events);

  /** By job id: the database of each job that has not ended. */
  const open = new Map<string, string>();
  const lost = new AbortController();
  let patience: NodeJS.Timeout | undefined;
  connection.on("close", () => {
    patience ??= setTimeout(() => lost.abort(), PATIENCE_MS).unref();
  });
  connection.on("ready", () => {
    clearTimeout(patience);
    patience = undefined;
    // Redis may have come back without its data.
    for (const id of open.keys()) {
      queue.getJob(id).then(
        (job) => job === undefined && open.has(id) && lost.abort(),
        () => {},
      );
    }
  });

  events.on("progress", ({ jobId, data }) => {
    const database = open.get(jobId);
    if (database !== undefined) options.onProgress?.({ ...(data as Progress), database });
  });
  const compiler: Compiler = async (sources, database): Promise<Compiled> => {
    if (options.signal?.aborted) throw cancelled();
    const jobId = randomUUID();
    open.set(jobId, database);
    const job = await queue.add(database, pack({ database, sources, options }), {
      jobId,
      removeOnComplete: KEEP,
      removeOnFail: KEEP,
    });
    const outcome = await job.waitUntilFinished(events).finally(() => open.delete(jobId));
    await queue.remove(jobId);
    if ("error" in outcome) throw fromFailure(outcome.error);
    return outcome;
  };

  const submitAll = async (): Promise<Result> => {
    await events.waitUntilReady();
    // Redis lists the clients of all its databases.
    if (!(await queue.getWorkers()).some(({ db }) => db === undefined || Number(db) === connection.options.db))
      options.notify(`no worker is on ${address} yet; waiting for "implicate worker"`);
    return work(compiler);
  };
  const stop = AbortSignal.any([lost.signal, ...(options.signal ? [options.signal] : [])]);
  const giveUp = async (): Promise<never> => {
    if (!stop.aborted) await once(stop, "abort");
    if (lost.signal.aborted)
      throw new ImplicateError("io", `lost Redis at ${address}; run the batch again with --update to resume it`);
    // Jobs that a worker has begun are locked, and run to their end.
    if (connection.status === "ready") await Promise.allSettled([...open.keys()].map((id) => queue.remove(id)));
    throw cancelled();
  };
  try {
    return await Promise.race([submitAll(), giveUp()]);
  } finally {
    await unlink(connection, events);
  }
}

/** `database` is a path below the workers' folder. */
export function submit(
  url: string,
  files: readonly string[],
  database: string,
  options: QueueOptions,
): Promise<Compiled> {
  return withQueue(url, options, async (compiler) => compiler(await readSources(files), database));
}

export function submitEach(url: string, paths: readonly string[], options: QueueOptions): Promise<BatchResult[]> {
  const targets = targetsOf(paths, ".");
  return withQueue(url, options, (compiler) => runTargets(targets, compiler, WIDTH, options));
}
