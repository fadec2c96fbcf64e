/** Text for people: users' own, kept from acting on a terminal, and numbers. */

/** Control characters, line separators and the marks that reorder text. */
const ACTIVE = /[\p{Cc}\u2028\u2029\p{Bidi_Control}]/gu;

const PLAIN = /^[ -~]*$/;

export const escapeUnit = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;

export function printable(text: string): string {
  if (PLAIN.test(text)) return text;
  return text.replace(ACTIVE, escapeUnit);
}

/** The escapes of `printable` are JSON's own, so the value reads back unchanged. */
export const toJson = (value: unknown): string => printable(JSON.stringify(value));

/** A whole number with commas. `toLocaleString` would add 5 ms to a command's start. */
export function grouped(count: string | number | bigint): string {
  const digits = String(BigInt(count));
  const lead = digits.length % 3 || 3;
  return digits.slice(0, lead) + digits.slice(lead).replace(/.../g, ",$&");
}

export const counted = (count: string | number | bigint, one: string, many = `${one}s`): string =>
  `${grouped(count)} ${Number(count) === 1 ? one : many}`;

/** The first few of many names, and how many more there are. */
export const someOf = (names: readonly string[], most = 10): string =>
  names.slice(0, most).join(", ") + (names.length > most ? ` and ${grouped(names.length - most)} more` : "");

/** Six digits, and more where rounding would pass a number off as 1. */
export function figure(value: number | null | undefined): string {
  if (value === null || value === undefined) return "unknown";
  const rounded = Number(value.toPrecision(6));
  if (rounded === 1) return String(value);
  return rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
}

/** A statement that ran over several lines, with a mark for each break: a comment may end there. */
export const oneLine = (text: string): string =>
  text.replace(/\s+/g, (space) => (space.includes("\n") ? " ⏎ " : space)).replaceAll("\t", " ");

/** The size of a list of sets. */
export function countText({ count, complete }: { readonly count: string; readonly complete?: false }): string {
  if (complete === false) return count === "0" ? "none found" : `at least ${grouped(count)}`;
  return count === "0" ? "none" : grouped(count);
}
