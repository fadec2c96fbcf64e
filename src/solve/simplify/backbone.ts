/**
 * Literals that hold in every model, found by a SAT solver within a budget. They include the failed literals.
 *
 * Theorem 11 would find them too, but only after building the many implicates that they subsume.
 */

import { type Literal, negate } from "../../logic/literal.js";
import { Solver } from "../../sat/solver.js";
import { TUNABLES } from "../../tunables.js";
import type { Problem } from "../problem.js";

/** `null` if Σ is unsatisfiable. Every literal returned is implied; some may be missed. */
export function findBackbone({ variableCount, clauses }: Problem): Literal[] | null {
  let spent = 0;
  const solver = new Solver(variableCount, () => {
    spent += 4096;
  });
  for (const clause of clauses) solver.add(clause);
  const satisfiable = solver.solve([], TUNABLES.simplify.firstSolve);
  if (satisfiable !== true) return satisfiable === false ? null : [];
  let candidates: Literal[] = [];
  const seen = new Uint8Array(2 * variableCount);
  for (const clause of clauses) {
    for (const literal of clause) {
      if (seen[literal] === 0 && solver.holds(literal)) candidates.push(literal);
      seen[literal] = 1;
    }
  }
  const backbone: Literal[] = [];
  spent = 0;
  for (
    let literal = candidates.pop();
    literal !== undefined && spent < TUNABLES.simplify.laterSolves;
    literal = candidates.pop()
  ) {
    // A model that differs from the earlier ones clears many candidates at once.
    for (const other of candidates) solver.prefer(negate(other));
    spent += candidates.length / 8;
    const refuted = solver.solve([negate(literal)], TUNABLES.simplify.laterSolves / 8);
    if (refuted === true) candidates = candidates.filter((other) => solver.holds(other));
    else if (refuted === false) {
      backbone.push(literal);
      solver.add([literal]);
    }
  }
  return backbone;
}
