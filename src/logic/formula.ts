import { isNegative, type Literal, negate } from "./literal.js";

/**
 * A propositional formula. Chains of one operator are flat, so depth grows with brackets only.
 * `a -> b` is `or(not a, b)`, with the conclusion last. `xor` is true when an odd number of operands are.
 */
export type Formula = Literal | Compound;

export type Compound =
  | { readonly kind: "and" | "or" | "xor"; readonly operands: readonly Formula[] }
  | { readonly kind: "not"; readonly operands: readonly [Formula] }
  | { readonly kind: "iff"; readonly operands: readonly [Formula, Formula] }
  /** Between `min` and `max` of the operands are true. */
  | { readonly kind: "count"; readonly min: number; readonly max: number; readonly operands: readonly Formula[] };

export const TRUE: Formula = { kind: "and", operands: [] };
export const FALSE: Formula = { kind: "or", operands: [] };

function chain(kind: "and" | "or" | "xor", operands: readonly Formula[]): Formula {
  return operands.length === 1 ? operands[0] : { kind, operands };
}

export const and = (operands: readonly Formula[]): Formula => chain("and", operands);
export const or = (operands: readonly Formula[]): Formula => chain("or", operands);
export const xor = (operands: readonly Formula[]): Formula => chain("xor", operands);
export const iff = (left: Formula, right: Formula): Formula => ({ kind: "iff", operands: [left, right] });
export const implies = (premise: Formula, conclusion: Formula): Formula => or([not(premise), conclusion]);

export function count(min: number, max: number, operands: readonly Formula[]): Formula {
  return { kind: "count", min, max, operands };
}

export function not(formula: Formula): Formula {
  if (typeof formula === "number") return negate(formula);
  return formula.kind === "not" ? formula.operands[0] : { kind: "not", operands: [formula] };
}

/** Every occurrence of a literal, left to right, as written. */
export function literalsOf(formula: Formula, into: Literal[] = []): Literal[] {
  if (typeof formula === "number") into.push(formula);
  else for (const operand of formula.operands) literalsOf(operand, into);
  return into;
}

/** The formula with another in the place of each symbol. `replace` gets the positive literals, from left to right. */
export function substitute(formula: Formula, replace: (literal: Literal) => Formula): Formula {
  if (typeof formula === "number") return isNegative(formula) ? not(replace(negate(formula))) : replace(formula);
  return { ...formula, operands: formula.operands.map((operand) => substitute(operand, replace)) } as Formula;
}

/** The literals of a formula that is a clause but for brackets and De Morgan's laws; otherwise `null`. */
export function asClause(formula: Formula, negated = false, into: Literal[] = []): Literal[] | null {
  if (typeof formula === "number") {
    into.push(negated ? negate(formula) : formula);
    return into;
  }
  if (formula.kind === "not") return asClause(formula.operands[0], !negated, into);
  if (formula.kind !== (negated ? "and" : "or")) return null;
  for (const operand of formula.operands) if (asClause(operand, negated, into) === null) return null;
  return into;
}
