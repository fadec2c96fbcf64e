/** Rows for a spreadsheet (RFC 4180). */
import { printable } from "./text.js";

/** A number stands bare, and `null` or `undefined` leaves the cell empty. */
export type Cell = string | number | bigint | null | undefined;

/** An apostrophe in front keeps a spreadsheet from taking text for a formula. */
function cell(value: Cell): string {
  if (typeof value !== "string") return String(value ?? "");
  const shown = printable(value).replaceAll('"', '""');
  return value === "" ? "" : `"${/^\s*[=+\-@＝＋－＠]/.test(shown) ? "'" : ""}${shown}"`;
}

/** It starts with a byte order mark, without which Excel does not read UTF-8. */
export const csvHeading = (columns: readonly string[]): string => `\ufeff${columns.join()}\r\n`;

export const csvLine = (cells: readonly Cell[]): string => `${cells.map(cell).join()}\r\n`;
