/** What a route finds out about one hypothesis under the evidence. Each part is worked out when it is first asked for. */
import { complement, ONE } from "../diagram/bdd.js";
import { fold } from "../diagram/clause-sets.js";
import type { Bdd, ClauseSet } from "../diagram/node-table.js";
import type { Weights } from "../probability/weights.js";
import type { Conditioning } from "./conditioning.js";
import type { Workspace } from "./workspace.js";

/** Sets of conjunctions, each negated to a clause as in Theorem 6. */
export interface Sets {
  readonly space: Workspace;
  readonly weights: Weights;
  /** Their product is MQS(Σ ∪ given, h). */
  readonly factors: readonly ClauseSet[];
  /** MC(Σ ∪ given). */
  readonly contradictions: ClauseSet;
}

/** The configurations of the assumptions, as BDDs. */
export interface Cases {
  readonly conditioning: Conditioning;
  /** φ_h. */
  readonly proving: Bdd;
}

export interface Finding {
  sets(): Sets;
  cases(): Cases;
}

/** φ_h, from the factors of its quasi-supports. */
export function provingOf({ space: { bdds }, factors }: Sets): Bdd {
  return fold(
    factors.map((set) => complement(bdds.ofClauses(set))),
    ONE,
    (f, g) => bdds.and(f, g),
  );
}

/** A function that does the work at its first call only. */
export function once<Value>(work: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= work());
}
