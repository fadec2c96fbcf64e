/** A DIMACS clause for people to read. */
import { asClause, literalsOf } from "./formula.js";
import { isNegative, type Literal, negate, variableOf } from "./literal.js";
import type { Statement, SymbolInfo } from "./model.js";
import { printFormula, printLiteral } from "./print.js";

const NUMBERS = /^x?[-+\d\s]+$/;

/** The statement as written or, for a DIMACS clause over named variables, as a rule: `a & b -> c | d`. */
export function shownText({ formula, fact, text }: Statement, symbols: readonly SymbolInfo[]): string {
  const isNamed = (literal: Literal): boolean => !/^\d+$/.test(symbols[variableOf(literal)].name);
  if (fact || !NUMBERS.test(text) || !literalsOf(formula).some(isNamed)) return text;
  const clause = asClause(formula);
  if (clause === null || clause.length === 1 || !clause.some(isNegative)) return printFormula(formula, symbols);
  const premises = clause.filter(isNegative);
  const conclusions =
    premises.length === clause.length ? premises.splice(-1) : clause.filter((literal) => !isNegative(literal));
  const spell = (literal: Literal): string => printLiteral(literal, symbols);
  return `${premises.map(negate).map(spell).join(" & ")} -> ${conclusions.map(spell).join(" | ")}`;
}
