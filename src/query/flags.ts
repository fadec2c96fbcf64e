/** Spellings of options that the command line, HTTP and the library share. */

import { usage } from "../check.js";
import { option } from "../option-names.js";

export function limitOf({ all, limit }: { readonly all?: boolean; readonly limit?: number }): number | undefined {
  if (all !== undefined && typeof all !== "boolean") throw usage(`${option("all")} must be true or false`);
  if (all && limit !== undefined) throw usage(`${option("all")} and ${option("limit")} exclude each other`);
  return all ? Number.POSITIVE_INFINITY : limit;
}

/** Values of a flag that may be repeated and may hold comma lists. A comma within double quotes is no separator. */
export function commaList(values: readonly string[] | undefined): string[] | undefined {
  return values?.flatMap((value) => value.match(/(?:"(?:\\.|[^"\\])*"|[^,])+/g) ?? []).map((item) => item.trim());
}
