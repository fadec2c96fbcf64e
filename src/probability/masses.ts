/**
 * Theorem 1: degrees from the masses of a hypothesis, whichever engine gave them.
 *
 * Each configuration of the assumptions proves the hypothesis, fails to, or conflicts with the knowledge. As written,
 * (sp′(h) − sp′(○)) / (1 − sp′(○)) cancels to nothing when the conflict is near 1. The same number is the mass that
 * proves h over the consistent mass, which needs no subtraction.
 */

import type { Literal } from "../logic/literal.js";
import type { MassRecorder, MassSlots } from "./mass-circuit.js";
import { PRIME } from "./symbolic.js";
import type { Weights } from "./weights.js";
import type { Wide } from "./wide.js";

/** `proved` and `unproved` together are `consistent`. */
export type Part = "proved" | "unproved" | "consistent" | "conflict";

/** The prior probabilities of the parts. An assumption with no probability counts as ½. */
export interface Totals {
  /** The caller may change the number. */
  mass(part: Part): Wide;
  /** False if the mass cannot depend on an assumption with no probability. */
  holdsUnknown(part: Part): boolean;
  /**
   * The mass is a polynomial in the unknown probabilities. This is its value modulo `PRIME` at one of two fixed points,
   * up to a factor that all parts share. With a literal, it counts only the configurations in which that holds.
   */
  residue(part: Part, point: 0 | 1, literal?: Literal): bigint;
  /** The size of the computation: terms, or nodes. */
  terms(): number;
}

export interface Masses extends Totals {
  /** The derivatives: the part's probability given each assumption literal, all from one backward pass. */
  given(part: Part): (literal: Literal) => Wide;
  /**
   * Writes out how the masses follow from the probabilities, to evaluate them under many other sets of those. The goal
   * must have asked for all derivatives.
   */
  record(recorder: MassRecorder): MassSlots;
}

export interface Interval {
  readonly lower: number;
  readonly upper: number;
}

export const ANY_DEGREE: Interval = { lower: 0, upper: 1 };

/** A number, or why there is none. */
export type Degree<Value = number> = Value | "impossible evidence" | "unknown probability";

/** An unknown probability may occur in both masses and cancel, as it does in a contradiction unrelated to h. */
function isKnownShare(totals: Totals, part: Part, literal?: Literal): boolean {
  if (!totals.holdsUnknown(part) && !totals.holdsUnknown("consistent")) return true;
  const product = (first: 0 | 1, second: 0 | 1): bigint =>
    totals.residue(part, first, literal) * totals.residue("consistent", second);
  return (product(0, 1) - product(1, 0)) % PRIME === 0n;
}

/** The probability of a part, given that the assumptions are consistent. */
export function degreeOf(totals: Totals, part: "proved" | "unproved"): Degree {
  const whole = totals.mass("consistent");
  if (whole.isZero) return "impossible evidence";
  return isKnownShare(totals, part) ? totals.mass(part).divide(whole).toNumber() : "unknown probability";
}

/** The prior probability of a part. */
export function priorOf(totals: Totals, part: Part): Degree<Wide> {
  const isKnown = !totals.holdsUnknown(part) || (totals.residue(part, 0) - totals.residue(part, 1)) % PRIME === 0n;
  return isKnown ? totals.mass(part) : "unknown probability";
}

/** The probability of each assumption literal, given that the assumptions are consistent. */
export function posteriorsOf(masses: Masses, weights: Weights): (literal: Literal) => Degree {
  const whole = masses.mass("consistent");
  if (whole.isZero) return () => "impossible evidence";
  const given = masses.given("consistent");
  const holdsUnknown = masses.holdsUnknown("consistent");
  return (literal) =>
    (holdsUnknown ? isKnownShare(masses, "consistent", literal) : weights.isKnown(literal))
      ? given(literal).multiply(weights.probability(literal)).divide(whole).toNumber()
      : "unknown probability";
}
