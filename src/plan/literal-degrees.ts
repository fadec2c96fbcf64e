/** The degrees of support of many single literals under one evidence. */
import type { Goal, LiteralDegrees } from "../engines/engine.js";
import { isBounded } from "../logic/field-bounds.js";
import { and, asClause, FALSE } from "../logic/formula.js";
import { type Literal, negate, positive } from "../logic/literal.js";
import type { Reached } from "./execute.js";
import type { Inquiry } from "./inquiry.js";

/** `literals` are the proposition literals that will be asked for, each once. */
export function literalsGoal({ coverage, evidence }: Inquiry, literals: readonly Literal[]): Goal<"literals"> {
  const searchesHidden = isBounded(coverage.bounds) || literals.some((literal) => !coverage.field[literal]);
  const denied = new Set(asClause(evidence.denial));
  const open = literals.filter((literal) => !denied.has(literal) && !denied.has(negate(literal)));
  return { kind: "literals", hypothesis: FALSE, literals: open, searchesHidden };
}

/** Whether the evidence is consistent but has probability 0. That takes an assumption of probability 0 or 1. */
function hasProbabilityZero({ base, weights, evidence }: Inquiry): boolean {
  const certain = base
    .assumptions()
    .flatMap((variable) => [positive(variable), negate(positive(variable))])
    .filter((literal) => weights.probabilities[literal >> 1] === 1 - (literal & 1));
  return certain.length > 0 && !base.search.isSatisfiable(and([...evidence.formulas, ...certain]));
}

/** A literal that is given, or whose negation is, needs no engine. */
export function literalDegrees(
  inquiry: Inquiry,
  { literals }: Goal<"literals">,
  { value: degreeOf }: Reached<"literals">,
): LiteralDegrees {
  // An engine that has given a degree has shown that the evidence has some probability.
  const hasDegree = inquiry.route === "search" && literals.some((literal) => typeof degreeOf?.(literal) === "number");
  if (!hasDegree && hasProbabilityZero(inquiry)) return () => "impossible evidence";
  const denied = new Set(asClause(inquiry.evidence.denial));
  return (literal) => (denied.has(negate(literal)) ? 1 : denied.has(literal) ? 0 : degreeOf?.(literal));
}
