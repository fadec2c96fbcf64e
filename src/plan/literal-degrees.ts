/** The degrees of support of many single literals under one evidence. */
import { assert } from "../assert.js";
import type { Goal, LiteralDegrees } from "../engines/engine.js";
import { isBounded } from "../logic/field-bounds.js";
import { and, asClause, FALSE } from "../logic/formula.js";
import { type Literal, negate, positive } from "../logic/literal.js";
import type { Reached } from "./execute.js";
import type { Inquiry } from "./inquiry.js";

/** `literals` are the proposition literals that will be asked for, each once. */
export function literalsGoal({ coverage }: Inquiry, literals: readonly Literal[]): Goal<"literals"> {
  const searchesHidden = isBounded(coverage.bounds) || literals.some((literal) => !coverage.field[literal]);
  return { kind: "literals", hypothesis: FALSE, literals, searchesHidden };
}

/** Whether the evidence is consistent but has probability 0. That takes an assumption of probability 0 or 1. */
function hasProbabilityZero({ base, weights, evidence }: Inquiry): boolean {
  const certain = base
    .assumptions()
    .flatMap((variable) => [positive(variable), negate(positive(variable))])
    .filter((literal) => weights.probability(negate(literal)).isZero);
  return certain.length > 0 && !base.search.isSatisfiable(and([...evidence.formulas, ...certain]));
}

/** A literal that is given, or whose negation is, needs no engine. */
export function literalDegrees(inquiry: Inquiry, { value: degreeOf }: Reached<"literals">): LiteralDegrees {
  assert(degreeOf !== undefined, "every plan for literals ends in an engine that gives them");
  if (hasProbabilityZero(inquiry)) return () => "impossible evidence";
  const denied = new Set(asClause(inquiry.evidence.denial));
  return (literal) => (denied.has(negate(literal)) ? 1 : denied.has(literal) ? 0 : degreeOf(literal));
}
