/** Results in words, for a reader who has not seen the paper. */

import { jsonLiteral, nameOfLiteral, quoteName, spellLiteral } from "../logic/names.js";
import { DEFAULT_LIMIT, type Family, type Item } from "../query/lists.js";
import type { Conflicts } from "../questions/conflicts.js";
import { type Described, descriptionOf } from "../questions/descriptions.js";
import type { ExplainedItem } from "../questions/explain.js";
import { counted, countText, figure, grouped, oneLine, someOf } from "../text.js";
import { terminal } from "./terminal.js";

/** A terminal shows only the start of a set with more literals than this. */
const LONG_SET = 12;
/** About what the other columns and the closing words of such a row take. */
const MARGIN = 40;

/** A literal as a formula spells it, with its symbol's description in brackets. */
export function described(literal: string, result: Described): string {
  const description = descriptionOf(nameOfLiteral(literal), result);
  return description === undefined ? spellLiteral(literal) : `${spellLiteral(literal)} (${oneLine(description)})`;
}

export const describedName = (name: string, result: Described): string => described(jsonLiteral(name, false), result);

export function conjunction({ literals }: Item, result: Described, ifEmpty = "(no assumption needed)"): string {
  return literals.map((literal) => described(literal, result)).join(" & ") || ifEmpty;
}

/** A set as a list shows it. A pipe or a file always gets it whole. */
export function listed(item: Item, result: Described, ifEmpty?: string): string {
  const { isTTY, columns = 80 } = terminal().stdout;
  if (!isTTY || item.literals.length <= LONG_SET) return conjunction(item, result, ifEmpty);
  const parts = item.literals.map((literal) => described(literal, result));
  let room = 2 * columns - MARGIN;
  const overflow = parts.findIndex((part, i) => {
    room -= part.length + " & ".length;
    return i > 0 && room < 0;
  });
  if (overflow < 0) return parts.join(" & ");
  return `${parts.slice(0, overflow).join(" & ")} & ... ${grouped(parts.length - overflow)} more (see --json)`;
}

export const percentage = (share: number | null | undefined): string =>
  typeof share === "number" ? `${Number((100 * share).toPrecision(3))}%` : "-";

/** The working parts of a proof, in one line. */
export const normalText = ({ literals, steps }: NonNullable<ExplainedItem["normal"]>): string =>
  `Normal: ${someOf(literals.map(spellLiteral), 3)}${steps.length > 0 ? `, through ${counted(steps.length, "statement")}` : ""}`;

export function hypothesisLine(result: Described & { readonly hypothesis: string }): string {
  const description = descriptionOf(result.hypothesis.trim(), result);
  return `Hypothesis: ${result.hypothesis}${description === undefined ? "" : ` (${oneLine(description)})`}`;
}

/** Rows with their columns aligned. */
export function table(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0]?.map((_, column) => rows.reduce((most, row) => Math.max(most, row[column].length), 0));
  return rows.map((row) =>
    `  ${row.map((cell, column) => (column < row.length - 1 ? cell.padEnd(widths[column]) : cell)).join("  ")}`.trimEnd(),
  );
}

export const cutLine = (unlisted: bigint | number): string[] =>
  unlisted > 0 ? [`  ... list cut: ${grouped(String(unlisted))} more (see --limit and --all)`] : [];

/** What a cut list leaves out. */
export function cutLines({ count, items, total, cut, complete }: Family): string[] {
  const unlisted = cutLine(BigInt(count) - BigInt(items.length));
  if (complete === false) return [...unlisted, "  ... list incomplete: a bound or the time may have left more unfound"];
  if (total !== undefined)
    return [...unlisted, `  ... list cut by --max-size: there are ${grouped(total)} of all sizes`];
  return cut && unlisted.length === 0 ? ["  ... list cut by --max-size: there may be longer sets"] : unlisted;
}

export function limitedTable(
  heading: readonly string[],
  rows: readonly (readonly string[])[],
  limit: number = DEFAULT_LIMIT,
): string[] {
  return [...table([heading, ...rows.slice(0, limit)]), ...cutLine(rows.length - limit)];
}

export function* familyLines(family: Family, heading: string, result: Described, faults?: boolean): Generator<string> {
  yield "";
  yield `${heading}: ${countText(family)}`;
  const isOfTotal = family.items[0]?.initiatingEvent !== undefined;
  const rows = family.items.map((item) => [
    ...(isOfTotal ? [figure(item.frequency), quoteName(item.initiatingEvent ?? "")] : []),
    figure(item.probability),
    listed(item, result, faults ? "(no fault)" : undefined),
  ]);
  if (rows.length > 0)
    yield* table([
      [...(isOfTotal ? ["frequency", "initiating event"] : []), "probability", faults ? "faults" : "assumptions"],
      ...rows,
    ]);
  yield* cutLines(family);
}

export const givenLines = (given: string | readonly string[] = []): string[] =>
  [given].flat().map((formula) => `Given: ${formula}`);

/** The row for a total's frequency. */
export const frequencyRows = ({ frequency }: { readonly frequency?: number | null }): string[][] =>
  frequency === undefined ? [] : [["frequency", figure(frequency), "of the total, over all its initiating events"]];

const conflictRow = (conflict: number | null): string[] => [
  "conflict",
  figure(conflict),
  "the prior chance of the cases that the evidence rules out",
];

export const noteLines = (notes: readonly string[] = []): string[] => notes.map((note) => `  Note: ${note}`);

const evidenceRow = (evidence: string | null): string[] => [
  "evidence",
  evidence ?? "unknown",
  "the prior chance that the evidence is possible",
];

/** The rows for those of the two that a result has. */
export const priorRows = ({ conflict, evidence }: Pick<Partial<Conflicts>, "conflict" | "evidence">): string[][] => [
  ...(conflict === undefined ? [] : [conflictRow(conflict)]),
  ...(evidence === undefined ? [] : [evidenceRow(evidence)]),
];
