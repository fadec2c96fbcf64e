/** What a route finds out about one hypothesis under the evidence. Each part is worked out when it is first asked for. */

import { complement, ONE } from "../diagram/bdd.js";
import { fold } from "../diagram/clause-sets.js";
import type { Bdd, ClauseSet } from "../diagram/node-table.js";
import type { Weights } from "../probability/weights.js";
import type { Task } from "../solve/problem.js";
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
  /** No conjunction of at most this many literals is missing. Infinite unless a bound or the time cut them short. */
  readonly completeUpTo: number;
}

/** The configurations of the assumptions, as BDDs. */
export interface Cases {
  readonly conditioning: Conditioning;
  /** φ_h. */
  readonly proving: Bdd;
}

export interface Interval {
  readonly lower: number;
  readonly upper: number;
}

export interface Finding {
  sets(): Sets;
  /** `undefined` if the BDDs are out of reach. */
  cases(): Cases | undefined;
  /** Then: two numbers between which the degree of support is sure to lie. */
  interval(): Interval;
  /** If `cases` must be searched for: the knowledge, the evidence and the hypothesis as clauses. */
  readonly searched?: () => Task;
}

export const UNKNOWN: Interval = { lower: 0, upper: 1 };

/** φ_h, from the factors of its quasi-supports. */
export function provingOf({ space: { bdds }, factors }: Pick<Sets, "space" | "factors">): Bdd {
  return fold(
    factors.map((set) => complement(bdds.ofClauses(set))),
    ONE,
    (f, g) => bdds.and(f, g),
  );
}

/** A function that does the work at its first call only. */
export function once<Value>(work: () => Value): () => Value {
  let done: { readonly value: Value } | undefined;
  return () => {
    done ??= { value: work() };
    return done.value;
  };
}
