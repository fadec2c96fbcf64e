/**
 * Equivalent literals: those on a cycle of binary clauses (Tarjan's strongly connected components).
 *
 * One literal stands for each class while the base is compiled. A class of k then multiplies the number of
 * implicates by up to k, but costs the compiler nothing.
 */
import { type Literal, negate, normalise, positive } from "../../logic/literal.js";
import { Postings } from "../../logic/postings.js";
import { type Problem, rewrite, UNSATISFIABLE } from "../problem.js";

/** For each literal, the least literal of its class. */
function representatives({ variableCount, clauses }: Problem): Int32Array {
  const binary = clauses.filter((clause) => clause.length === 2);
  const occurrences = Postings.ofClauses(variableCount, binary);
  const least = new Int32Array(2 * variableCount).fill(-1);
  const low = new Int32Array(2 * variableCount);
  const path = new Int32Array(2 * variableCount);
  let height = 0;
  const visit = (literal: Literal): void => {
    path[height] = literal;
    const depth = ++height;
    low[literal] = depth;
    // Nothing is allocated on the way down: each collection would scan the whole stack.
    for (let nth = 0; nth < occurrences.count(negate(literal)); nth++) {
      const clause = binary[occurrences.at(negate(literal), nth)];
      const implied = clause[0] ^ clause[1] ^ negate(literal);
      if (low[implied] === 0) visit(implied);
      if (least[implied] < 0) low[literal] = Math.min(low[literal], low[implied]);
    }
    if (low[literal] < depth) return;
    let first = literal;
    for (let i = depth; i < height; i++) first = Math.min(first, path[i]);
    while (height >= depth) least[path[--height]] = first;
  };
  for (let literal = 0; literal < least.length; literal++) if (low[literal] === 0) visit(literal);
  return least;
}

/** Replaces each literal by its representative, and records that in `aliases`, by variable. */
export function mergeEquivalents(problem: Problem, aliases: Map<number, Literal>): Problem {
  const least = representatives(problem);
  if (least.every((representative, literal) => representative === literal)) return problem;
  const field = problem.field.slice();
  for (let variable = 0; variable < problem.variableCount; variable++) {
    const literal = positive(variable);
    if (least[literal] === least[negate(literal)]) return { ...problem, ...UNSATISFIABLE };
    if (least[literal] === literal) continue;
    aliases.set(variable, least[literal]);
    field[least[literal]] |= field[literal];
    field[least[negate(literal)]] |= field[negate(literal)];
  }
  return rewrite(
    { ...problem, field },
    (clause) => normalise(clause.map((literal) => least[literal])),
    (variable) => least[positive(variable)] >> 1,
  );
}
