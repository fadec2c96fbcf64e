/** Deletes clauses that another subsumes. Each clause is compared with those that hold its rarest literal. */

import { Postings } from "../../logic/postings.js";
import { type Problem, rewrite } from "../problem.js";

/** A clause whose literals are all more common than this is not tried as a subsumer, which keeps the pass linear. */
const MAX_SUBSUMPTION_CANDIDATES = 200;

export function dropSubsumed(problem: Problem): Problem {
  const { variableCount, clauses } = problem;
  const occurrences = Postings.ofClauses(variableCount, clauses);
  const marks = new Int32Array(2 * variableCount).fill(-1);
  const dropped = new Uint8Array(clauses.length);
  clauses.forEach((clause, index) => {
    if (dropped[index] || clause.length === 0) return;
    const rarest = clause.reduce((a, b) => (occurrences.count(b) < occurrences.count(a) ? b : a));
    if (occurrences.count(rarest) < 2 || occurrences.count(rarest) > MAX_SUBSUMPTION_CANDIDATES) return;
    for (const literal of clause) marks[literal] = index;
    for (const other of occurrences.ofLiteral(rarest)) {
      if (
        other === index ||
        clauses[other].length < clause.length ||
        clauses[other].length > MAX_SUBSUMPTION_CANDIDATES
      )
        continue;
      let shared = 0;
      for (const literal of clauses[other]) if (marks[literal] === index) shared++;
      if (shared === clause.length) dropped[other] = 1;
    }
  });
  return dropped.includes(1) ? rewrite(problem, (clause, index) => (dropped[index] ? null : clause)) : problem;
}
