/**
 * Assumptions with several values, of which exactly one holds.
 *
 * Each value is a symbol. A set of assumptions names the values that hold and never those that do not, so an implicate
 * holds values negated only. That two values exclude each other is no knowledge, and is not stored or listed.
 */
import { cached } from "../once.js";
import { type Clause, type Literal, negate, positive } from "./literal.js";
import type { SymbolInfo } from "./model.js";

/** The variables of each choice's values. */
export function choicesOf(symbols: readonly SymbolInfo[]): number[][] {
  const choices = new Map<string, number[]>();
  symbols.forEach(({ choice }, variable) => {
    if (choice !== undefined) cached(choices, choice, () => []).push(variable);
  });
  return [...choices.values()];
}

/** Whether an implicate may not hold the literal, because it is a value and not its negation. */
export const isValue = (literal: Literal, symbols: readonly SymbolInfo[]): boolean =>
  (literal & 1) === 0 && symbols[literal >> 1]?.choice !== undefined;

/** ¬v ∨ ¬w for any two values of one choice. */
export function exclusionsOf(choices: readonly (readonly number[])[]): Clause[] {
  const denied = choices.map((values) => values.map((value) => negate(positive(value))).sort((a, b) => a - b));
  return denied.flatMap((literals) =>
    literals.flatMap((first, i) => literals.slice(i + 1).map((second) => [first, second])),
  );
}
