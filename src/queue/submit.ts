/** Compiles by handing each base to whichever worker takes it from the queue. */

import { once } from "node:events";
import { checkPath } from "../check.js";
import { runTargets, targetsOf } from "../compile/batch.js";
import type { Compiler } from "../compile/compile.js";
import { readSources } from "../compile/inputs.js";
import type { BatchOptions, BatchResult, Compiled } from "../compile/options.js";
import { cancelled, fromFailure } from "../errors.js";
import type { Progress } from "../pool/progress.js";
import { pack } from "./job.js";
import { link } from "./redis.js";
import { Submissions } from "./submissions.js";

/** A batch's jobs in the queue at once: enough for any number of workers, without all the sources in Redis. */
const MAX_OPEN_JOBS = 500;

export interface QueueOptions extends BatchOptions {
  readonly notify: (message: string) => void;
}

async function withQueue<Result>(
  url: string,
  options: QueueOptions,
  work: (compiler: Compiler, signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const redis = await link(url);
  const submissions = new Submissions(redis);
  const stop = AbortSignal.any([submissions.failed, ...(options.signal ? [options.signal] : [])]);
  const compiler: Compiler = async (sources, database): Promise<Compiled> => {
    if (stop.aborted) throw cancelled();
    const outcome = await submissions.run(database, pack({ database, sources, options }), (progress) =>
      options.onProgress?.({ ...(progress as Progress), database }),
    );
    if ("error" in outcome) throw fromFailure(outcome.error);
    return outcome;
  };
  const submitAll = async (): Promise<Result> => {
    if (await submissions.hasNoWorker())
      options.notify(`no worker is on ${redis.address} yet; waiting for "implicate worker"`);
    return work(compiler, stop);
  };
  const giveUp = async (): Promise<never> => {
    if (!stop.aborted) await once(stop, "abort");
    throw submissions.failed.aborted ? submissions.failed.reason : cancelled();
  };
  try {
    return await Promise.race([submitAll(), giveUp()]);
  } finally {
    await submissions.close();
  }
}

/** `database` is a path below the workers' folder. */
export function submit(
  url: string,
  files: readonly string[],
  database: string,
  options: QueueOptions,
): Promise<Compiled> {
  checkPath(database);
  return withQueue(url, options, async (compiler) => compiler(await readSources(files), database));
}

export function submitEach(url: string, paths: readonly string[], options: QueueOptions): Promise<BatchResult[]> {
  const targets = targetsOf(paths, ".");
  return withQueue(url, options, (compiler, signal) =>
    runTargets(targets, compiler, MAX_OPEN_JOBS, { ...options, signal }),
  );
}
