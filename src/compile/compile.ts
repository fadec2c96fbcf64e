/** Compiles sources into one database. The work runs in the pool; this thread only monitors and renames. */

import { checkWhole, texts } from "../check.js";
import type { Source } from "../formats/read.js";
import { runMonitored } from "../pool/monitor.js";
import { isAmended } from "../store/connection.js";
import type { Info } from "../store/info.js";
import { withWriteLock } from "../store/lock.js";
import { checkTarget } from "../store/replace.js";
import { advise, type CompilePool, replacing } from "./build.js";
import type { Recipe } from "./jobs.js";
import type { Compiled, CompileOptions } from "./options.js";
import { fingerprintOf, upToDate } from "./update.js";

/** Turns the sources of one base into a database: here, or on a queue. */
export type Compiler = (sources: readonly Source[], database: string) => Promise<Compiled>;

/** The options that decide what a database holds, checked, as plain data. */
export function recipeOf({ format, missionTime, reliability, maxRows, keep, hide }: CompileOptions): Recipe {
  checkWhole("maxRows", maxRows, 0);
  return { format, missionTime, reliability, maxRows, keep: texts("keep", keep), hide: texts("hide", hide) };
}

export async function compileSources(
  pool: CompilePool,
  sources: readonly Source[],
  database: string,
  options: CompileOptions & { readonly mayBeDone?: boolean },
): Promise<Compiled> {
  const force = Boolean(options.force || options.update);
  const recipe = recipeOf(options);
  const fingerprint = fingerprintOf(sources, recipe);
  const current = (): Promise<Info | undefined> => upToDate(database, fingerprint, Boolean(options.force));
  const known = (options.update || options.mayBeDone) && (await current());
  if (known) return { ...known, warnings: [], ...(options.update && { skipped: true }) };
  checkTarget(database, force);
  return replacing(pool, database, async (replacement) => {
    const input = { temporary: replacement.temporary, method: options.method ?? "auto", sources, recipe, fingerprint };
    const { info, warnings } = await runMonitored(pool, "compile", input, { ...options, database, advise });
    checkTarget(database, force);
    await withWriteLock(database, options, async () => {
      // A fact may have been added in the meantime.
      if (options.update && (await current()) !== undefined) return;
      if (isAmended(database))
        warnings.push({ file: database, message: "facts had been added to it or retracted; those changes are gone" });
      await replacement.commit(force ? "anything" : "nothing");
    });
    if (!info.consistent) warnings.push({ file: database, message: "the statements contradict each other" });
    return { ...info, database, warnings };
  });
}
