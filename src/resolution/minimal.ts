/**
 * The paper's μ on a list of clauses. Clauses are taken shortest first, and each one kept is filed under its rarest
 * literal, so a candidate is compared only with the few clauses filed under its own literals.
 */
import type { Clause } from "../logic/literal.js";
import type { StepCounter } from "./step-counter.js";

/** The clauses that no other subsumes, once each, shortest first. Pre: every literal is below `literalCount`. */
export function minimal(clauses: readonly Clause[], literalCount: number, counter: StepCounter): Clause[] {
  const counts = new Int32Array(literalCount);
  for (const clause of clauses) for (const literal of clause) counts[literal]++;
  const filed = new Map<number, Clause[]>();
  const marks = new Int32Array(literalCount);
  const kept: Clause[] = [];
  let mark = 0;
  const subsumes = (other: Clause): boolean => {
    counter.step();
    return other.every((literal) => marks[literal] === mark);
  };

  for (const clause of clauses.toSorted((a, b) => a.length - b.length)) {
    if (clause.length === 0) return [clause];
    mark++;
    for (const literal of clause) marks[literal] = mark;
    if (clause.some((literal) => filed.get(literal)?.some(subsumes))) continue;
    kept.push(clause);
    const rarest = clause.reduce((a, b) => (counts[b] < counts[a] ? b : a));
    const file = filed.get(rarest);
    if (file === undefined) filed.set(rarest, [clause]);
    else file.push(clause);
  }
  return kept;
}
