/** The two simplifications that only delete: unit propagation, and dropping clauses that hold a dead literal. */
import { type Literal, negate } from "../../logic/literal.js";
import { Postings } from "../../logic/postings.js";
import { type Problem, rewrite, UNSATISFIABLE } from "../problem.js";

/**
 * Σ under its unit clauses and `implied`. Every literal that is found to hold is added to `units`. `following` gives what
 * follows from it by constraints that are not among the clauses; `holds` is 1 for each literal that is known by then.
 */
export function propagateUnits(
  problem: Problem,
  implied: readonly Literal[],
  units: Literal[],
  following: (literal: Literal, holds: Uint8Array) => readonly Literal[] = () => [],
): Problem {
  const { variableCount, clauses } = problem;
  const queue = [...implied, ...clauses.filter((clause) => clause.length === 1).map((clause) => clause[0])];
  if (queue.length === 0) return problem;
  const occurrences = Postings.ofClauses(variableCount, clauses);
  const holds = new Uint8Array(2 * variableCount);
  const open = Int32Array.from(clauses, (clause) => clause.length);
  for (const literal of queue) {
    if (holds[negate(literal)]) return { ...problem, ...UNSATISFIABLE };
    if (holds[literal]) continue;
    holds[literal] = 1;
    units.push(literal);
    for (const index of occurrences.ofLiteral(negate(literal))) {
      if (--open[index] === 1) queue.push(...clauses[index].filter((other) => !holds[negate(other)]));
    }
    for (const other of following(literal, holds)) queue.push(other);
  }
  return rewrite(problem, (clause, index) => {
    if (clause.some((literal) => holds[literal])) return null;
    return open[index] === clause.length ? clause : clause.filter((literal) => !holds[negate(literal)]);
  });
}

/**
 * A literal outside the field whose negation occurs nowhere can never be resolved away, so no clause that holds it
 * matters. This leaves each gate of a fault tree only the direction that its top event needs.
 */
export function dropDead(problem: Problem): Problem {
  const { variableCount, clauses, field } = problem;
  if (!field.includes(0)) return problem;
  const occurrences = Postings.ofClauses(variableCount, clauses);
  const counts = new Int32Array(2 * variableCount).map((_, literal) => occurrences.count(literal));
  const dead = [...counts.keys()].filter(
    (literal) => field[literal] === 0 && counts[literal] > 0 && counts[negate(literal)] === 0,
  );
  if (dead.length === 0) return problem;
  const dropped = new Uint8Array(clauses.length);
  for (const literal of dead) {
    for (const index of occurrences.ofLiteral(literal)) {
      if (dropped[index]) continue;
      dropped[index] = 1;
      for (const other of clauses[index])
        if (--counts[other] === 0 && field[negate(other)] === 0) dead.push(negate(other));
    }
  }
  return rewrite(problem, (clause, index) => (dropped[index] ? null : clause));
}
