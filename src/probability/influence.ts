/**
 * How the degree of support changes with each assumption's probability q.
 *
 * The degree is N / (N + U), where N and U weigh the consistent configurations that do and do not prove h. Both are
 * linear in q, so the derivative is (N₁U₀ − N₀U₁) / (N + U)², with the assumption true (₁) or false (₀).
 * If it is a value of a choice, the other values share the rest in their present proportions.
 */
import { negate, positive } from "../logic/literal.js";
import type { Degree, Masses } from "./masses.js";
import { Wide } from "./wide.js";

/** Two products that agree this closely are equal but for rounding. */
const ROUNDING = 1e-27;

/** N, and N + U. */
export interface Quotient {
  readonly proved: Wide;
  readonly consistent: Wide;
}

export interface Influence extends Quotient {
  /** The quotient with the assumption true and false, and N₁U₀ − N₀U₁. */
  of(variable: number): { readonly ifTrue: Quotient; readonly ifFalse: Quotient; readonly gain: Wide };
}

export function influenceOf(masses: Masses): Degree<Influence> {
  const consistent = masses.mass("consistent");
  if (consistent.isZero) return "impossible evidence";
  if (masses.holdsUnknown("proved") || masses.holdsUnknown("unproved")) return "unknown probability";
  const sides = [masses.given("proved"), masses.given("unproved")];
  return {
    proved: masses.mass("proved"),
    consistent,
    of(variable) {
      const [[n1, u1], [n0, u0]] = [positive(variable), negate(positive(variable))].map((literal) =>
        sides.map((given) => given(literal)),
      );
      const first = n1.copy().multiply(u0);
      const net = first.copy().subtract(n0.copy().multiply(u1));
      const isRounding = !first.isZero && Math.abs(net.copy().divide(first).toNumber()) < ROUNDING;
      return {
        ifTrue: { proved: n1, consistent: u1.add(n1) },
        ifFalse: { proved: n0, consistent: u0.add(n0) },
        gain: isRounding ? new Wide() : net,
      };
    },
  };
}

/** For a weighted sum of degrees under the same evidence. They share N + U, and all else is linear in N. */
export function influenceOfSum(
  terms: readonly { readonly masses: Masses; readonly weight: number }[],
): Degree<Influence> {
  const parts: Influence[] = [];
  for (const { masses } of terms) {
    const part = influenceOf(masses);
    if (typeof part === "string") return part;
    parts.push(part);
  }
  if (terms.length === 1 && terms[0].weight === 1) return parts[0];
  const sum = (values: readonly Wide[]): Wide =>
    values.reduce((all, value, i) => all.add(new Wide(terms[i].weight).multiply(value)), new Wide());
  const quotient = (each: readonly Quotient[]): Quotient => ({
    proved: sum(each.map(({ proved }) => proved)),
    consistent: each[0].consistent,
  });
  return {
    ...quotient(parts),
    of(variable) {
      const each = parts.map((part) => part.of(variable));
      const gain = sum(each.map(({ gain }) => gain));
      const size = sum(each.map(({ gain }) => (gain.toNumber() < 0 ? gain.copy().negate() : gain)));
      return {
        ifTrue: quotient(each.map(({ ifTrue }) => ifTrue)),
        ifFalse: quotient(each.map(({ ifFalse }) => ifFalse)),
        gain: !size.isZero && Math.abs(gain.copy().divide(size).toNumber()) < ROUNDING ? new Wide() : gain,
      };
    },
  };
}
