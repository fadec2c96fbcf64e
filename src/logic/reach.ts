/** What a production field must hold for Theorem 6 to answer a formula. */
import type { Formula } from "./formula.js";
import { type Literal, negate } from "./literal.js";
import type { SymbolInfo } from "./model.js";

export interface Reach {
  /** The proposition literals of its clauses. */
  readonly literals: ReadonlySet<Literal>;
  /** No clause has more of them than this. */
  readonly head: number;
  readonly hasAssumptions: boolean;
}

const POSITIVE = 1;
const NEGATIVE = 2;

export function reachOf(formula: Formula, symbols: readonly SymbolInfo[]): Reach {
  const literals = new Set<Literal>();
  let hasAssumptions = false;
  const headOf = (part: Formula, signs: number): number => {
    if (typeof part === "number") {
      if (symbols[part >> 1].assumption) {
        hasAssumptions = true;
        return 0;
      }
      if (signs & POSITIVE) literals.add(part);
      if (signs & NEGATIVE) literals.add(negate(part));
      return 1;
    }
    if (part.kind === "not") return headOf(part.operands[0], signs === 3 ? signs : 3 - signs);
    const keepsSigns =
      part.kind === "and" || part.kind === "or" || (part.kind === "count" && part.max >= part.operands.length);
    const heads = part.operands.map((operand) => headOf(operand, keepsSigns ? signs : POSITIVE | NEGATIVE));
    const isConjunction = part.kind === "and" ? signs === POSITIVE : part.kind === "or" && signs === NEGATIVE;
    return heads.reduce((a, b) => (isConjunction ? Math.max(a, b) : a + b), 0);
  };
  const head = headOf(formula, POSITIVE);
  return { literals, head: Math.min(head, literals.size), hasAssumptions };
}
