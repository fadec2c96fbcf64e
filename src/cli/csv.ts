/** Tables as CSV on standard output. What a table cannot say of itself goes to standard error. */
import { type Cell, csvHeading, csvLine } from "../csv.js";
import { SET_COLUMNS, setCells } from "../dispatch/batch/set-table.js";
import type { Family } from "../query/lists.js";
import type { Described } from "../questions/descriptions.js";
import { warn, write } from "./output.js";
import { cutLines } from "./text.js";

export async function printCsv(columns: readonly string[], rows: readonly (readonly Cell[])[]): Promise<void> {
  await write(csvHeading(columns) + rows.map(csvLine).join(""));
}

/** `lines` are those that text output would put under the table. */
export function warnOf(lines: readonly string[] = []): void {
  warn(lines.map((line) => ({ message: line.replace(/^ *\.\.\. /, "") })));
}

export function printSets(family: Family, result: Described): Promise<void> {
  warnOf(cutLines(family));
  return printCsv(SET_COLUMNS, setCells(family, result));
}
