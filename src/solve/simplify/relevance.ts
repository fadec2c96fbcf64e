/**
 * Drops every hidden gate on which nothing that is kept depends.
 *
 * If all the resolvents on a hidden variable are tautologies, it can take a value that satisfies its clauses whatever
 * the other variables are, so those clauses say nothing about the field. That is so for the output of any gate, guarded
 * or not, that feeds no other. Dropping it may leave the gates that fed it unused in turn.
 */
import { type Literal, negate, positive } from "../../logic/literal.js";
import { Postings } from "../../logic/postings.js";
import { TUNABLES } from "../../tunables.js";
import { isHidden, type Problem, rewrite } from "../problem.js";

export function dropIrrelevant(problem: Problem): Problem {
  const { variableCount, clauses, field } = problem;

  const waiting: number[] = [];
  for (let variable = variableCount - 1; variable >= 0; variable--)
    if (isHidden(field, variable)) waiting.push(variable);
  if (waiting.length === 0) return problem;
  const occurrences = Postings.ofClauses(variableCount, clauses);
  const counts = new Int32Array(2 * variableCount).map((_, literal) => occurrences.count(literal));
  const dropped = new Uint8Array(clauses.length);
  const marks = new Int32Array(2 * variableCount).fill(-1);

  const resolvesToTautologies = (literal: Literal): boolean => {
    for (const index of occurrences.ofLiteral(literal)) {
      if (dropped[index]) continue;
      for (const member of clauses[index]) marks[negate(member)] = index;
      for (const other of occurrences.ofLiteral(negate(literal))) {
        if (!dropped[other] && !clauses[other].some((l) => marks[l] === index && l !== negate(literal))) return false;
      }
    }
    return true;
  };

  const isWaiting = new Uint8Array(variableCount).fill(1);
  // An array's iterator sees later entries too, so it is the queue.
  for (const variable of waiting) {
    isWaiting[variable] = 0;
    const rarer = positive(variable) | Number(counts[2 * variable + 1] < counts[2 * variable]);
    if (counts[rarer] > TUNABLES.simplify.maxGateClauses || !resolvesToTautologies(rarer)) continue;
    for (const index of [...occurrences.ofLiteral(rarer), ...occurrences.ofLiteral(negate(rarer))]) {
      if (dropped[index]) continue;
      dropped[index] = 1;
      for (const literal of clauses[index]) {
        counts[literal]--;
        const input = literal >> 1;
        if (input === variable || isWaiting[input] || !isHidden(field, input)) continue;
        isWaiting[input] = 1;
        waiting.push(input);
      }
    }
  }
  return dropped.includes(1) ? rewrite(problem, (clause, index) => (dropped[index] ? null : clause)) : problem;
}
