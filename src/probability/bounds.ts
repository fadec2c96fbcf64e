/**
 * Bounds on a degree of support, for when the whole of Theorem 12 is out of reach.
 *
 * By Theorem 13 a partial sum that ends at an odd Sₖ is an upper bound, and one that ends at an even Sₖ a lower bound.
 * They need not tighten as k grows, so the best so far are kept. Theorem 1, written 1 − (1 − sp′(h)) / (1 − sp′(○)),
 * rises with sp′(h) and falls with sp′(○): each bound on sp(h) takes the same side of the one and the opposite side of
 * the other. All is exact up to the last division.
 */

import { ImplicateError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { align, type Decimal, isLess, minus, ONE, ZERO } from "./decimal.js";
import { partialSums } from "./inclusion-exclusion.js";
import type { Interval } from "./masses.js";
import { nearest, roundDown, roundUp } from "./rounding.js";
import { refusal, StepLimit } from "./step-limit.js";
import type { Term } from "./term.js";
import type { Weights } from "./weights.js";

export interface Bounds extends Interval {
  /** How many terms were summed for sp′(h). */
  readonly terms: number;
}

interface Bracket {
  readonly lower: Decimal;
  readonly upper: Decimal;
  readonly terms: number;
}

const MOST_SUBSETS = 1n << BigInt(LIMITS.summedTerms);

function tooMuch(l: number, reason: string): ImplicateError {
  const instead = `use ${l > 0 ? "a lower order or " : ""}the exact degree, which lists no terms`;
  return refusal(`bounds of order ${l} ${reason}`, instead);
}

function hasTooManySubsets(count: bigint, depth: number): boolean {
  let subsets = 0n;
  let binomial = 1n;
  for (let k = 1n; k <= depth && k <= count && subsets <= MOST_SUBSETS; k++) {
    binomial = (binomial * (count - k + 1n)) / k;
    subsets += binomial;
  }
  return subsets > MOST_SUBSETS;
}

/** Throws a `limit` error if these counts of quasi-supports and contradictions alone rule the bounds out. */
export function checkBoundsSize(l: number, supports: bigint, contradictions: bigint): void {
  if (!Number.isInteger(l) || l < 0) {
    throw new ImplicateError("usage", `the order of the bounds must be a whole number, 0 or more, not ${l}`);
  }
  const [count, kind] = supports < contradictions ? [contradictions, "contradictions"] : [supports, "quasi-supports"];
  if (hasTooManySubsets(count, 2 * l + 1)) {
    throw tooMuch(l, `would sum more than ${MOST_SUBSETS} terms for ${count} ${kind}`);
  }
}

/** Theorem 13 for the disjunction of the terms. */
function bracket(l: number, disjuncts: readonly Term[], weights: Weights, work: StepLimit): Bracket {
  const { sums, terms } = partialSums(disjuncts, 2 * l + 1, weights, work);
  if (sums.length === disjuncts.length) {
    const exact = sums.at(-1) ?? ZERO;
    return { lower: exact, upper: exact, terms };
  }
  let [lower, upper] = [ZERO, ONE];
  for (const [index, sum] of sums.entries()) {
    if (index % 2 === 0 && isLess(sum, upper)) upper = sum;
    if (index % 2 === 1 && isLess(lower, sum)) lower = sum;
  }
  return { lower, upper, terms };
}

/** Theorem 1 as a fraction in [0, 1]. It divides only where conflict < quasiSupport < 1, and so never by zero. */
function degree(quasiSupport: Decimal, conflict: Decimal): readonly [bigint, bigint] {
  if (!isLess(quasiSupport, ONE)) return [1n, 1n];
  if (!isLess(conflict, quasiSupport)) return [0n, 1n];
  return align(minus(quasiSupport, conflict), minus(ONE, conflict));
}

/**
 * An interval that holds sp(h), from S₁ to S₂ₗ₊₁, rounded outwards. Where the bounds meet, as they do once the sums run
 * out, both are the double nearest to sp(h). Where the sums show that the conflict is 1, there is no degree, and the
 * interval is [0, 1].
 */
export function degreeBounds(
  l: number,
  quasiSupports: readonly Term[],
  contradictions: readonly Term[],
  weights: Weights,
  tick: () => void,
): Bounds {
  checkBoundsSize(l, BigInt(quasiSupports.length), BigInt(contradictions.length));
  const work = new StepLimit(tick, () => tooMuch(l, "need too much exact arithmetic for these terms"));
  const { terms, ...quasiSupport } = bracket(l, quasiSupports, weights, work);
  const conflict = bracket(l, contradictions, weights, work);
  if (!isLess(conflict.lower, ONE)) return { lower: 0, upper: 1, terms };
  const lower = degree(quasiSupport.lower, conflict.upper);
  const upper = degree(quasiSupport.upper, conflict.lower);
  if (lower[0] * upper[1] === upper[0] * lower[1]) return { lower: nearest(...lower), upper: nearest(...lower), terms };
  return { lower: roundDown(...lower), upper: roundUp(...upper), terms };
}
