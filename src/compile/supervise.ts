/** Has a worker build a file under a temporary name, and commits it. Nothing is left behind otherwise. */

import { ImplicateError, typed } from "../errors.js";
import { option } from "../option-names.js";
import type { Pool } from "../pool/pool.js";
import type { Progress } from "../pool/progress.js";
import { watch, withPool } from "../pool/watch.js";
import { Replacement, sweep } from "../store/replace.js";
import type { JOBS, Site } from "./jobs.js";
import type { WorkOptions } from "./options.js";

export type CompilePool = Pool<typeof JOBS>;

const SWEEP_MS = 30_000;

const swept = new WeakMap<CompilePool, Map<string, number>>();

export function withCompilePool<Result>(
  options: WorkOptions,
  work: (pool: CompilePool) => Promise<Result>,
): Promise<Result> {
  return withPool("compile", options, work);
}

function advise({ phase, done, total }: Progress, flag: string): string {
  if (phase === "writing")
    return `while writing, at row ${done} of ${total}; raise ${flag}, or store fewer rows with ${option("maxRows")}`;
  const reached = total === 0 ? "" : `, at step ${done + 1} of ${total} of a hard part`;
  return `while ${phase}${reached}; raise ${flag}, or leave out symbols that no query needs with ${option("hide")} or ${option("keep")}`;
}

/** A folder is swept once for a batch, not once for each of its files. */
function sweepOnce(pool: CompilePool, folder: string): void {
  const times = swept.get(pool) ?? new Map<string, number>();
  if (Date.now() - (times.get(folder) ?? 0) < SWEEP_MS) return;
  swept.set(pool, times.set(folder, Date.now()));
  sweep(folder);
}

export async function supervise<Result>(
  pool: CompilePool,
  database: string,
  options: WorkOptions,
  job: (site: Site, signal: AbortSignal) => Promise<Result>,
  commit: (replacement: Replacement) => Promise<void>,
): Promise<Result> {
  let replacement: Replacement | undefined;
  try {
    replacement = new Replacement(database);
    sweepOnce(pool, replacement.folder);
    const where = { temporary: replacement.temporary, method: options.method ?? "auto" };
    const result = await watch(pool, database, options, advise, (crew, signal) => job({ ...crew, ...where }, signal));
    await commit(replacement);
    return result;
  } catch (thrown) {
    const error = typed(thrown);
    if (error.code !== "io") throw error;
    // The name of the temporary file would only puzzle.
    throw new ImplicateError(
      "io",
      `cannot write ${database}: ${error.message.replace(/, \w+ '.*\.implicate-tmp'.*/, "")}`,
    );
  } finally {
    replacement?.discard();
  }
}
