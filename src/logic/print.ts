import { and, type Compound, count, FALSE, type Formula, TRUE } from "./formula.js";
import { isNegative, type Literal, variableOf } from "./literal.js";
import type { SymbolInfo } from "./model.js";
import { jsonLiteral, quoteName } from "./names.js";

const BINDING = { iff: 1, or: 2, xor: 3, and: 4, not: 5, count: 5 } as const;
const INFIX = { iff: " <-> ", or: " | ", xor: " ^ ", and: " & " } as const;

export function printLiteral(literal: Literal, symbols: readonly SymbolInfo[]): string {
  return (isNegative(literal) ? "!" : "") + quoteName(symbols[variableOf(literal)].name);
}

/** The literal as a result names it. */
export function resultLiteral(literal: Literal, symbols: readonly SymbolInfo[]): string {
  return jsonLiteral(symbols[variableOf(literal)].name, isNegative(literal));
}

/** The formula on one line of `.kb`, with only the brackets that keep its shape. */
export function printFormula(formula: Formula, symbols: readonly Pick<SymbolInfo, "name">[]): string {
  return printSpelt(formula, (variable) => quoteName(symbols[variable].name));
}

/** The same, for a caller that has spelt the names already. */
export function printSpelt(formula: Formula, spelling: (variable: number) => string): string {
  const text: string[] = [];
  const pending: (Formula | string)[] = [spellable(formula)];
  for (let piece = pending.pop(); piece !== undefined; piece = pending.pop()) {
    if (typeof piece === "string") text.push(piece);
    else if (typeof piece === "number") text.push(isNegative(piece) ? "!" : "", spelling(variableOf(piece)));
    else for (const part of pieces(piece).reverse()) pending.push(part);
  }
  return text.join("");
}

/** An equivalent formula whose top node has a spelling of its own. */
function spellable(formula: Formula): Formula {
  if (typeof formula === "number" || formula.kind === "not" || formula.kind === "iff") return formula;
  const { operands } = formula;
  if (formula.kind !== "count") return operands.length === 1 ? spellable(operands[0]) : formula;
  const min = Math.max(formula.min, 0);
  const max = Math.min(formula.max, operands.length);
  if (min > max) return FALSE;
  if (operands.length === 0) return TRUE;
  if (min === 0 || min === max || max === operands.length) return count(min, max, operands);
  return and([count(min, operands.length, operands), count(0, max, operands)]);
}

/** One node as its punctuation and its operands. */
function pieces(formula: Compound): (Formula | string)[] {
  if (formula.operands.length === 0) return [formula.kind === "and" ? "true" : "false"];
  if (formula.kind === "not") return ["!", ...bracketed(formula.operands[0], BINDING.and)];
  const separator = formula.kind === "count" ? ", " : INFIX[formula.kind];
  const binding = formula.kind === "count" ? 0 : BINDING[formula.kind];
  const parts: (Formula | string)[] = [];
  for (const operand of formula.operands) parts.push(separator, ...bracketed(operand, binding));
  if (formula.kind !== "count") return parts.slice(1);
  const { min, max, operands } = formula;
  if (min === max) return [`exactly(${min}`, ...parts, ")"];
  return [max === operands.length ? `atleast(${min}` : `atmost(${max}`, ...parts, ")"];
}

/** The operand, in brackets unless it binds tighter than `binding`. */
function bracketed(operand: Formula, binding: number): (Formula | string)[] {
  const formula = spellable(operand);
  const tight = typeof formula === "number" || formula.operands.length === 0 || BINDING[formula.kind] > binding;
  return tight ? [formula] : ["(", formula, ")"];
}
