/** Families of conjunctions as the engines give them. Each conjunction is negated to a clause, as in Theorem 6. */

import { complement, ONE } from "../diagram/bdd.js";
import { fold, NO_CLAUSES } from "../diagram/clause-sets.js";
import type { Bdd, ClauseSet } from "../diagram/node-table.js";
import { type Completeness, SOME } from "../logic/completeness.js";
import type { Weights } from "../probability/weights.js";
import type { DiagramSpace } from "./diagram-space.js";

interface Found {
  readonly space: DiagramSpace;
  readonly weights: Weights;
  readonly completeness: Completeness;
}

export interface Listing extends Found {
  readonly set: ClauseSet;
}

export interface QuasiSupports extends Found {
  /** Their product is MQS(Σ ∪ given, h). */
  readonly factors: readonly ClauseSet[];
  /** MC(Σ ∪ given). */
  readonly contradictions: ClauseSet;
}

/** Stands for a list of which nothing was found. */
export const nothingFound = (space: DiagramSpace): Listing & QuasiSupports => ({
  space,
  weights: space.weights,
  completeness: SOME,
  set: NO_CLAUSES,
  factors: [NO_CLAUSES],
  contradictions: NO_CLAUSES,
});

export function listingOf(found: QuasiSupports, list: "supports" | "quasiSupports" | "contradictions"): Listing {
  const { space, weights, completeness, factors, contradictions } = found;
  const all = list === "contradictions" ? contradictions : space.sets.productAll(factors);
  return { space, weights, completeness, set: list === "supports" ? space.sets.difference(all, contradictions) : all };
}

/** φ_h, from the factors of its quasi-supports. */
export function provingOf({ bdds }: DiagramSpace, factors: readonly ClauseSet[]): Bdd {
  return fold(
    factors.map((set) => complement(bdds.ofClauses(set))),
    ONE,
    (f, g) => bdds.and(f, g),
  );
}
