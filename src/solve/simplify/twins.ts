/**
 * Merges literals that only ever act together into one hidden gate.
 *
 * If l₁ … lₖ lie in the same clauses, and the clauses of ¬l₁ … ¬lₖ differ in nothing else, Σ depends on them only
 * through l₁ ∨ … ∨ lₖ. Basic events under the same gates are like that, and so are the optional children of a feature.
 * The new gate is then an independent part, and the rest of the base has one variable in place of k.
 */
import { type Clause, type Literal, negate, normalise, positive } from "../../logic/literal.js";
import { Postings } from "../../logic/postings.js";
import { type Problem, rewrite } from "../problem.js";

function scramble(value: number): number {
  const h = Math.imul(value + 1, 0x9e3779b1);
  return Math.imul(h ^ (h >>> 15), 0x85ebca6b) ^ (h >>> 7);
}

/** Literals with equal hashes of their clauses and of the rest of their negation's clauses. */
function candidates({ variableCount, clauses }: Problem, merged: ReadonlySet<number>): Literal[][] {
  const hashes = new Int32Array(2 * variableCount);
  clauses.forEach((clause, index) => {
    const sum = clause.reduce((total, literal) => (total + scramble(literal)) | 0, 0);
    for (const literal of clause) {
      hashes[literal] += scramble(~index - 1);
      hashes[negate(literal)] += scramble(sum - scramble(literal));
    }
  });
  const groups = new Map<number, Literal[]>();
  hashes.forEach((hash, literal) => {
    if (hash === 0 || merged.has(literal >> 1)) return;
    if (groups.get(hash >> 1)?.push(literal) === undefined) groups.set(hash >> 1, [literal]);
  });
  return [...groups.values()].filter((group) => group.length > 1);
}

/** `merged` holds the variables that already lie under such a gate, and gains the new ones. */
export function mergeTwins(problem: Problem, merged: Set<number>): Problem {
  const groups = candidates(problem, merged);
  if (groups.length === 0) return problem;
  const occurrences = Postings.ofClauses(problem.variableCount, problem.clauses);
  const company = (literal: Literal): string => {
    const others = Array.from(occurrences.ofLiteral(negate(literal)), (index) =>
      problem.clauses[index].filter((l) => l !== negate(literal)).join(),
    );
    return `${occurrences.ofLiteral(literal)};${others.length};${others.sort().join(";")}`;
  };
  let variableCount = problem.variableCount;
  /** The first twin's literals become the gate's. The others are removed, with the clauses that hold their negations. */
  const renamed = new Map<Literal, Literal>();
  const leaving = new Set<Literal>();
  const definitions: [Clause, number][] = [];
  for (const group of groups) {
    const wanted = company(group[0]);
    const twins = group.filter((literal) => !merged.has(literal >> 1) && company(literal) === wanted);
    if (twins.length < 2) continue;
    const [first, gate] = [twins[0], variableCount++];
    for (const literal of twins) merged.add(literal >> 1);
    for (const literal of twins.slice(1)) leaving.add(literal);
    renamed.set(first, positive(gate)).set(negate(first), negate(positive(gate)));
    if (occurrences.count(first) > 0) definitions.push([[...twins, negate(positive(gate))], gate]);
    if (occurrences.count(negate(first)) > 0)
      for (const literal of twins) definitions.push([[negate(literal), positive(gate)], gate]);
  }
  if (variableCount === problem.variableCount) return problem;
  const { clauses, outputs } = rewrite(problem, (clause) =>
    clause.some((literal) => leaving.has(negate(literal)))
      ? null
      : normalise(clause.filter((literal) => !leaving.has(literal)).map((literal) => renamed.get(literal) ?? literal)),
  );
  const field = new Uint8Array(2 * variableCount);
  field.set(problem.field);
  return {
    variableCount,
    field,
    clauses: [...clauses, ...definitions.map(([clause]) => clause)],
    outputs: [...outputs, ...definitions.map(([, gate]) => gate)],
  };
}
