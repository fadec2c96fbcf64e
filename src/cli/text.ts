/** Results in words, for a reader who has not seen the paper. */

import { jsonLiteral, nameOfLiteral, quoteName, spellLiteral } from "../logic/names.js";
import { DEFAULT_LIMIT, type Family, type Item } from "../query/lists.js";
import { type Described, descriptionOf } from "../questions/descriptions.js";
import type { ExplainedItem } from "../questions/explain.js";
import type { ListOptions } from "../questions/options.js";
import type { AnyAnswer } from "../questions/query.js";
import { counted, countText, figure, grouped, oneLine, someOf } from "../text.js";
import { terminal } from "./terminal.js";

/** A terminal shows only the start of a set with more literals than this. */
const LONG_SET = 12;
/** About what the other columns and the closing words of such a row take. */
const MARGIN = 40;

export const withDescription = (text: string, description: string | undefined): string =>
  description === undefined ? text : `${text} (${oneLine(description)})`;

/** A literal as a formula spells it, with its symbol's description in brackets. */
export const described = (literal: string, result: Described): string =>
  withDescription(spellLiteral(literal), descriptionOf(nameOfLiteral(literal), result));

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

type Rows = readonly (readonly string[])[];

/** Rows with their columns aligned. */
export function table(rows: Rows): string[] {
  const widths = rows[0]?.map((_, column) => rows.reduce((most, row) => Math.max(most, row[column].length), 0));
  return rows.map((row) =>
    `  ${row.map((cell, column) => (column < row.length - 1 ? cell.padEnd(widths[column]) : cell)).join("  ")}`.trimEnd(),
  );
}

/** A table whose rows give their cells by heading, or nothing if there are none. `false` leaves a column out. */
export function listTable(rows: readonly Readonly<Record<string, string | false>>[]): string[] {
  if (rows.length === 0) return [];
  const headings = Object.keys(rows[0]).filter((heading) => rows[0][heading] !== false);
  return table([headings, ...rows.map((row) => headings.map((heading) => row[heading] || ""))]);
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

/** A paragraph of its own: the title, and the first `limit` rows under their headings. */
export function section(title: string, headings: readonly string[], rows: Rows, limit = DEFAULT_LIMIT): string[] {
  return ["", title, ...table([headings, ...rows.slice(0, limit)]), ...cutLine(rows.length - limit)];
}

type Listed = Item & { readonly share?: number | null };

export function familyLines(family: Family<Listed>, title: string, result: Described, faults?: boolean): string[] {
  const rows = family.items.map((item) => ({
    frequency: item.initiatingEvent !== undefined && figure(item.frequency),
    "initiating event": item.initiatingEvent !== undefined && quoteName(item.initiatingEvent),
    probability: figure(item.probability),
    share: item.share !== undefined && percentage(item.share),
    [faults ? "faults" : "assumptions"]: listed(item, result, faults ? "(no fault)" : undefined),
  }));
  return ["", `${title}: ${countText(family)}`, ...listTable(rows), ...cutLines(family)];
}

export const noteLines = (notes: readonly string[] = []): string[] => notes.map((note) => `  Note: ${note}`);

const MEANINGS = [
  ["support", "the chance that the assumptions prove it"],
  ["frequency", "of the total, over all its initiating events"],
  ["plausibility", "the chance that they do not refute it"],
  ["conflict", "the prior chance of the cases that the evidence rules out"],
  ["evidence", "the prior chance that the evidence is possible"],
] as const;

type Opening = Partial<Pick<AnyAnswer, "hypothesis" | (typeof MEANINGS)[number][0] | "notes" | "descriptions">>;

/** How a reply opens: the question, those of the degrees that it has, `more` rows of figures, and its notes. */
export function* opening(reply: Opening, { given = [] }: ListOptions, more: Rows = []): Generator<string> {
  const { hypothesis } = reply;
  if (hypothesis !== undefined)
    yield withDescription(`Hypothesis: ${hypothesis}`, descriptionOf(hypothesis.trim(), reply));
  for (const formula of [given].flat()) yield `Given: ${formula}`;
  const degrees = MEANINGS.flatMap(([name, meaning]) => {
    const value = reply[name];
    return value === undefined ? [] : [[name, typeof value === "string" ? value : figure(value), meaning]];
  });
  yield* table([...degrees, ...more]);
  yield* noteLines(reply.notes);
}
