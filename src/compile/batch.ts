/** Compiles many files, each into a database of its own. One that fails does not stop the others. */

import { extname, join, resolve } from "node:path";
import { usage } from "../check.js";
import { cancelled, toFailure } from "../errors.js";
import type { Compiler } from "./compile.js";
import { findInputs, readSources } from "./inputs.js";
import type { BatchOptions, BatchResult, Sources } from "./options.js";

interface Target {
  readonly file: string;
  readonly text?: string;
  readonly database: string;
  /** An earlier file that has the same database. */
  readonly earlier?: string;
}

export function targetsOf(paths: Sources, outDir: string | undefined): Target[] {
  const owners = new Map<string, string>();
  return findInputs(paths).map(({ file, relative, text }) => {
    const path = outDir === undefined ? file : join(outDir, relative);
    const database = `${path.slice(0, path.length - extname(path).length)}.db`;
    const earlier = owners.get(resolve(database));
    if (earlier === undefined) owners.set(resolve(database), file);
    return { file, text, database, earlier };
  });
}

/** Gives the targets to a compiler, `width` at a time. */
export async function runTargets(
  targets: readonly Target[],
  compiler: Compiler,
  width: number,
  { signal, onResult }: BatchOptions,
): Promise<BatchResult[]> {
  const results: BatchResult[] = [];
  let reported = 0;
  const attempt = async ({ file, text, database, earlier }: Target): Promise<BatchResult> => {
    try {
      if (resolve(file) === resolve(database))
        throw usage(`${file} has the name of a database; name its source, or give -o`);
      if (earlier !== undefined) throw usage(`${file} and ${earlier} would both be compiled to ${database}`);
      return {
        file,
        ...(await compiler(await readSources(text === undefined ? file : { name: file, text }), database)),
      };
    } catch (error) {
      return { file, database, error: toFailure(error) };
    }
  };
  const waiting = targets.entries();
  const drain = async (): Promise<void> => {
    for (const [index, target] of waiting) {
      results[index] = await attempt(target);
      if (signal?.aborted) return;
      for (; results[reported] !== undefined; reported++) onResult?.(results[reported], reported + 1, targets.length);
    }
  };
  await Promise.all(Array.from({ length: Math.min(width, targets.length) }, drain));
  if (signal?.aborted) throw cancelled();
  return results;
}
