/** Compiles sources into one database. The work runs in the pool; this thread only monitors and renames. */

import { existsSync } from "node:fs";
import { texts } from "../check.js";
import type { Source } from "../formats/read.js";
import { runMonitored } from "../pool/monitor.js";
import { FORMAT_VERSION, isAmended } from "../store/connection.js";
import type { Info } from "../store/info.js";
import { withWriteLock } from "../store/lock.js";
import { checkTarget } from "../store/replace.js";
import { advise } from "./advice.js";
import { type CompilePool, replacing } from "./build.js";
import type { Recipe } from "./jobs.js";
import type { Compiled, CompileOptions } from "./options.js";
import { fingerprintOf, upToDate } from "./update.js";

const PARTIAL_SECONDS = 60;
const PARTIAL_GRACE_SECONDS = 20;

/** Turns the sources of one base into a database: here, or on a queue. */
export type Compiler = (sources: readonly Source[], database: string) => Promise<Compiled>;

/** Sorted by name, so that their order does not change the fingerprint. */
function settingsOf<Value>(set: Readonly<Record<string, Value>> | undefined): Record<string, Value> | undefined {
  if (set === undefined) return undefined;
  const entries = Object.entries(set).sort(([a], [b]) => (a < b ? -1 : 1));
  return entries.length === 0 ? undefined : Object.fromEntries(entries);
}

/** The options that decide what a database holds, as plain data. */
function recipeOf(options: CompileOptions): Recipe {
  const { format, missionTime, reliability, maxRows, maxHead, maxOrder, cutOff } = options;
  return {
    format,
    missionTime,
    reliability,
    set: settingsOf(options.set),
    frequency: settingsOf(options.frequency),
    total: settingsOf(options.total),
    fixCertain: options.fixCertain ? true : undefined,
    normaliseWeights: options.normaliseWeights ? true : undefined,
    maxRows,
    maxCutSets: options.maxCutSets,
    keep: texts("keep", options.keep),
    hide: texts("hide", options.hide),
    // Every probability is at least 0.
    bounds: { maxHead, maxOrder, cutOff: cutOff || undefined },
    partial: Boolean(options.partial),
  };
}

/** Works out the current format's schema, which `settleAdditions` then finds ready. */
async function prepareComparison(): Promise<void> {
  await (await import("../store/definitions.js")).schemaOfFormat(FORMAT_VERSION);
}

/** Carries over what the user added to the old file with SQL, unless `force` drops it. Says what is lost, if anything. */
async function settleAdditions(
  pool: CompilePool,
  database: string,
  temporary: string,
  { force, signal }: CompileOptions,
): Promise<string | undefined> {
  if (!existsSync(database)) return undefined;
  const { additionsTo, describeAddition } = await import("../store/additions.js");
  const additions = await additionsTo(database);
  if (additions === undefined) return "its schema could not be read; anything that was added to it with SQL is gone";
  if (additions.length === 0) return undefined;
  if (force) return `what was added to it with SQL is gone: ${additions.map(describeAddition).join(", ")}`;
  await pool.run("carryOver", { database, temporary, additions }, signal);
  return undefined;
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
    const { method = "auto", timeout = recipe.partial ? PARTIAL_SECONDS : undefined } = options;
    // A partial compile stops itself at the timeout. Stopping it from here loses its result, so it gets a grace period.
    const monitoring = {
      ...options,
      database,
      advise,
      timeout,
      grace: recipe.partial ? (timeout ?? 0) + PARTIAL_GRACE_SECONDS : 0,
    };
    const input = { temporary: replacement.temporary, method, timeout, sources, recipe, fingerprint };
    // This thread waits for the worker, and meanwhile works out the schema that the old file will be compared with.
    if (force && existsSync(database)) setImmediate(() => prepareComparison().catch(() => {}));
    const { info, warnings, narrowed, unanswered } = await runMonitored(pool, "compile", input, monitoring);
    for (const message of [narrowed, unanswered]) if (message) warnings.push({ file: database, message });
    checkTarget(database, force);
    await withWriteLock(database, options, async () => {
      // A fact may have been added in the meantime.
      if (options.update && (await current()) !== undefined) return;
      if (isAmended(database))
        warnings.push({ file: database, message: "facts had been added to it or retracted; those changes are gone" });
      const loss = force && (await settleAdditions(pool, database, replacement.temporary, options));
      if (loss) warnings.push({ file: database, message: loss });
      await replacement.commit(force ? "anything" : "nothing");
    });
    if (!info.consistent) warnings.push({ file: database, message: "the statements contradict each other" });
    return { ...info, database, warnings };
  });
}
