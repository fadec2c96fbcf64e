/**
 * Compiles a source into a temporary file, as far as the questions that will be asked of it need.
 *
 * The statements alone take one call to the solver, and a search of them answers any question. That serves a single
 * question. Many are better served by implicates, so wider fields are then tried, each for a short time.
 */
import { join } from "node:path";
import { withCompilePool } from "../compile/build.js";
import { compileSources } from "../compile/compile.js";
import { readSources } from "../compile/inputs.js";
import type { Compiled, CompileOptions } from "../compile/options.js";
import { ImplicateError, typed } from "../errors.js";
import { option } from "../option-names.js";
import type { Place } from "./jobs.js";

/** `implicates` is for a route that reads them all, however long they take to compile. */
export type Need = "one question" | "many questions" | "implicates";

const STATEMENTS = { maxHead: 0, maxOrder: 0, maxRows: 0 };
/** More rows take longer to write than they save. */
const MAX_ROWS = 50_000;

/** The fields to try, the widest first, each with its seconds. */
function widerFields({ top, assumptions }: Compiled): CompileOptions[] {
  // Any bound on the order brings the tops' BDDs, which a search would build again for each question. Rows would bring
  // their answers for SQL, which no question reads.
  if (top.length > 0)
    return [
      { maxRows: 0, timeout: 6 },
      { maxRows: 0, timeout: 60, maxOrder: 0 },
    ];
  return [
    { maxRows: MAX_ROWS, timeout: 3 },
    { maxRows: MAX_ROWS, timeout: 5, maxHead: assumptions === 0 ? 2 : 0 },
  ];
}

/**
 * Errors and warnings name the source, never the file in `folder`. The timeout holds for the compile that is needed,
 * and only shortens those that are tried.
 */
export async function compileSource(
  source: string,
  folder: string,
  need: Need,
  { timeout, ...options }: CompileOptions,
): Promise<{ readonly place: Place; readonly compiled: Compiled }> {
  const [needed, wider] = ["needed.db", "wider.db"].map((name) => join(folder, name));
  const renamed = (text: string): string => text.replaceAll(needed, () => source).replaceAll(wider, () => source);
  const compiled = await withCompilePool(
    options,
    async (pool): Promise<Compiled> => {
      const sources = await readSources(source);
      const compile = (database: string, field: CompileOptions): Promise<Compiled> =>
        compileSources(pool, sources, database, { ...options, ...field });
      if (need === "implicates") return compile(needed, { timeout });
      if (need === "one question") return compile(needed, { ...STATEMENTS, timeout });
      const least = await compile(needed, STATEMENTS);
      for (const field of widerFields(least)) {
        try {
          const seconds = Math.min(Number(field.timeout), (timeout ?? Number.POSITIVE_INFINITY) / 2);
          return { ...(await compile(wider, { ...field, timeout: seconds })), warnings: least.warnings };
        } catch (error) {
          if (typed(error).code !== "limit") throw error;
        }
      }
      return least;
    },
    1,
  ).catch((error: ImplicateError) => {
    // The advice on bounds is for `compile`.
    if (error.code === "limit" && error.message.startsWith(`${needed}: timed out`))
      throw new ImplicateError(
        "limit",
        `${source}: compiling took longer than ${timeout} s; raise ${option("timeout")}`,
      );
    error.message = renamed(error.message);
    throw error;
  });
  const warnings = compiled.warnings.map((each) => (each.file === needed ? { ...each, file: source } : each));
  return {
    place: { path: source, absolute: compiled.database, standsForSource: true },
    compiled: { ...compiled, database: source, warnings },
  };
}
