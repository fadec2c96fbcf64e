/** What compiling and amending share: the pool, and a file that is built under a temporary name. */
import { ImplicateError, typed } from "../errors.js";
import { type Pool, withPool } from "../pool/pool.js";
import { Replacement, sweep } from "../store/replace.js";
import type { JOBS } from "./jobs.js";
import type { WorkOptions } from "./options.js";

export type CompilePool = Pool<typeof JOBS>;

const SWEEP_MS = 30_000;

const swept = new WeakMap<CompilePool, Map<string, number>>();

/** Runs `work` with a pool for at most `bases` bases at a time. */
export function withCompilePool<Result>(
  options: WorkOptions,
  work: (pool: CompilePool) => Promise<Result>,
  bases: number = Number.POSITIVE_INFINITY,
): Promise<Result> {
  return withPool("compile", options, bases, work);
}

/** A folder is swept once for a batch, not once for each of its files. */
function sweepOnce(pool: CompilePool, folder: string): void {
  const times = swept.get(pool) ?? new Map<string, number>();
  if (Date.now() - (times.get(folder) ?? 0) < SWEEP_MS) return;
  swept.set(pool, times.set(folder, Date.now()));
  sweep(folder);
}

/** Runs `work`, which builds and commits a replacement for the database. Nothing is left behind otherwise. */
export async function replacing<Result>(
  pool: CompilePool,
  database: string,
  work: (replacement: Replacement) => Promise<Result>,
): Promise<Result> {
  let replacement: Replacement | undefined;
  try {
    replacement = new Replacement(database);
    sweepOnce(pool, replacement.folder);
    return await work(replacement);
  } catch (thrown) {
    const error = typed(thrown);
    if (error.code !== "io") throw error;
    // Leave the temporary file's name out of the message, since the user never chose it.
    throw new ImplicateError(
      "io",
      `cannot write ${database}: ${error.message.replace(/, \w+ '.*\.implicate-tmp'.*/, "")}`,
    );
  } finally {
    replacement?.discard();
  }
}
