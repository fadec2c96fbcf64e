/** The library's operations that write a database. Each has a pool for as long as it runs. */

import { checkPath } from "../check.js";
import { checkOptions } from "../options.js";
import type { Info } from "../store/info.js";
import { runTargets, targetsOf } from "./batch.js";
import { type CompilePool, withCompilePool } from "./build.js";
import { compileSources } from "./compile.js";
import { amendWith } from "./facts.js";
import { readSources } from "./inputs.js";
import {
  BATCH_OPTIONS,
  type BatchOptions,
  type BatchResult,
  COMPILE_OPTIONS,
  type Compiled,
  type CompileOptions,
  type Sources,
  WORK_OPTIONS,
  type WorkOptions,
} from "./options.js";

/**
 * Compiles a file, or several files and folders that form one base, into `database`.
 * The database appears whole or not at all.
 */
export async function compile(files: Sources, database: string, options: CompileOptions = {}): Promise<Compiled> {
  checkPath(database);
  checkOptions(COMPILE_OPTIONS, options);
  return withCompilePool(options, async (pool) => compileSources(pool, await readSources(files), database, options), 1);
}

/** Compiles each file, and each file found in a folder, across the pool. Results come in input order. */
export async function compileEach(paths: Sources, options: BatchOptions = {}): Promise<BatchResult[]> {
  checkOptions(BATCH_OPTIONS, options);
  const targets = targetsOf(paths, options.outDir);
  const compileAll = (pool: CompilePool): Promise<BatchResult[]> =>
    // One more than the workers, so that none idles while a file is read or synced.
    runTargets(
      targets,
      (sources, database) => compileSources(pool, sources, database, options),
      pool.size + 1,
      options,
    );
  return withCompilePool(options, compileAll, targets.length);
}

async function amend(
  action: "add" | "retract",
  database: string,
  facts: string | readonly string[],
  options: WorkOptions,
): Promise<Info> {
  checkPath(database);
  checkOptions(WORK_OPTIONS, options);
  return withCompilePool(options, (pool) => amendWith(pool, action, database, facts, options), 1);
}

/** Adds observations, all or none. Facts that would make the base inconsistent are refused with the clashing lines. */
export function add(database: string, facts: string | readonly string[], options: WorkOptions = {}): Promise<Info> {
  return amend("add", database, facts, options);
}

/** Takes back facts that were added, or that the source stated with `fact`. */
export function retract(database: string, facts: string | readonly string[], options: WorkOptions = {}): Promise<Info> {
  return amend("retract", database, facts, options);
}
