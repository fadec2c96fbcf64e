/**
 * How the degree of support changes with each assumption's probability q.
 *
 * The degree is N / (N + U), where N and U weigh the consistent configurations that do and do not prove h. Both are
 * linear in q, so the derivative is (N₁U₀ − N₀U₁) / (N + U)², with the assumption true (₁) or false (₀).
 */
import { complement } from "../diagram/bdd.js";
import { extract } from "../diagram/diagram.js";
import { negate, positive } from "../logic/literal.js";
import { cofactors } from "../probability/cofactors.js";
import { holdsUnknown } from "../probability/symbolic.js";
import type { Cases } from "./finding.js";
import type { Sensitivity } from "./types.js";

/** Two products that agree this closely are equal but for rounding. */
const ROUNDING = 1e-27;

export function sensitivities({ conditioning, proving }: Cases): Sensitivity[] | null {
  const { space, weights, notes, consistent, measured } = conditioning;
  if (measured.holds.isZero) return notes.undefinedDegree();
  const sides = [proving, complement(proving)].map((f) => extract(space.table, space.bdds.and(f, consistent)));
  if (sides.some((side) => holdsUnknown(side, weights))) return notes.unknownDegree();
  const [proved, unproved] = sides.map((side) => cofactors(side, weights));
  const derivativeOf = (level: number): number => {
    const literal = positive(level);
    const gain = proved(literal).multiply(unproved(negate(literal)));
    const net = gain.copy().subtract(proved(negate(literal)).multiply(unproved(literal)));
    if (!gain.isZero && Math.abs(net.copy().divide(gain).toNumber()) < ROUNDING) return 0;
    return net.divide(measured.holds).divide(measured.holds).toNumber();
  };
  return space.assumptions
    .map((level) => ({
      assumption: space.nameAt(level),
      probability: weights.probabilities[level],
      derivative: derivativeOf(level),
    }))
    .sort((a, b) => Math.abs(b.derivative) - Math.abs(a.derivative));
}
