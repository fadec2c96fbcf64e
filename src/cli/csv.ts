/** Tables as CSV on standard output. What a table cannot say of itself goes to standard error. */
import { type Cell, csvHeading, csvLine } from "../csv.js";
import { setsCsv } from "../dispatch/batch/set-table.js";
import type { Family } from "../query/lists.js";
import type { Described } from "../questions/descriptions.js";
import { warn, write } from "./output.js";
import { cutLines } from "./text.js";

/** `remarks` are the lines that text output would put under the table. */
export function warnOf(remarks: readonly string[] = []): void {
  warn(remarks.map((line) => ({ message: line.replace(/^ *\.\.\. /, "") })));
}

/** Each column holds the rows' field of that name. */
export function printCsv<Column extends string>(
  columns: readonly Column[],
  rows: readonly Partial<Record<NoInfer<Column>, Cell>>[],
  remarks?: readonly string[],
): Promise<void> {
  warnOf(remarks);
  return write(csvHeading(columns) + rows.map((row) => csvLine(columns.map((column) => row[column]))).join(""));
}

export function printSets(family: Family, result: Described): Promise<void> {
  warnOf(cutLines(family));
  return write(setsCsv(family, result));
}
