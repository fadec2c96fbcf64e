/** Results in words, for a reader who has not seen the paper. */

import { conjunctionText } from "../logic/names.js";
import { DEFAULT_LIMIT, type Family, type Item } from "../query/types.js";
import { grouped } from "../text.js";

/** Six digits, and more where rounding would pass a number off as 1. */
export function figure(value: number | null | undefined): string {
  if (value === null || value === undefined) return "unknown";
  const rounded = Number(value.toPrecision(6));
  if (rounded === 1) return String(value);
  return rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
}

export function conjunction({ literals }: Item): string {
  return conjunctionText(literals) || "(no assumption needed)";
}

/** Rows with their columns aligned. */
export function table(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0]?.map((_, column) => rows.reduce((most, row) => Math.max(most, row[column].length), 0));
  return rows.map((row) =>
    `  ${row.map((cell, column) => (column < row.length - 1 ? cell.padEnd(widths[column]) : cell)).join("  ")}`.trimEnd(),
  );
}

const cutLine = (unlisted: bigint | number): string[] =>
  unlisted > 0 ? [`  ... list cut: ${grouped(String(unlisted))} more (see --limit and --all)`] : [];

/** What a cut list leaves out. */
export function cutLines({ count, items, total, cut, complete }: Family): string[] {
  const unlisted = cutLine(BigInt(count) - BigInt(items.length));
  if (complete === false) return [...unlisted, "  ... list incomplete: a bound or the time may have left more unfound"];
  if (total !== undefined)
    return [...unlisted, `  ... list cut by --max-size: there are ${grouped(total)} of all sizes`];
  return cut && unlisted.length === 0 ? ["  ... list cut by --max-size: there may be longer sets"] : unlisted;
}

export function countText({ count, complete }: Family): string {
  if (complete === false) return count === "0" ? "none found" : `at least ${grouped(count)}`;
  return count === "0" ? "none" : grouped(count);
}

export function limitedTable(
  heading: readonly string[],
  rows: readonly (readonly string[])[],
  limit: number = DEFAULT_LIMIT,
): string[] {
  return [...table([heading, ...rows.slice(0, limit)]), ...cutLine(rows.length - limit)];
}

/** A statement that ran over several lines, with a mark for each break: a comment may end there. */
export const oneLine = (text: string): string =>
  text.replace(/\s+/g, (space) => (space.includes("\n") ? " ⏎ " : space)).replaceAll("\t", " ");

export function* familyLines(family: Family, heading: string): Generator<string> {
  yield "";
  yield `${heading}: ${countText(family)}`;
  const rows = family.items.map((item) => [figure(item.probability), conjunction(item)]);
  if (rows.length > 0) yield* table([["probability", "assumptions"], ...rows]);
  yield* cutLines(family);
}

export const givenLines = (given: readonly string[] = []): string[] => given.map((formula) => `Given: ${formula}`);

export const conflictRow = (conflict: number | null): string[] => [
  "conflict",
  figure(conflict),
  "the prior chance of the cases that the evidence rules out",
];

export const noteLines = (notes: readonly string[] = []): string[] => notes.map((note) => `  Note: ${note}`);
