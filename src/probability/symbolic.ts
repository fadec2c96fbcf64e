/**
 * Does P′(f) / P′(g) depend on the probabilities that are not known?
 *
 * A symbolic assumption may occur in both and cancel, as it does in a contradiction unrelated to the hypothesis.
 * The ratio is a quotient of polynomials, so it is compared at two points modulo a 127-bit prime. Unlike a test in
 * floating point, this sees a dependence however slight; it errs with a chance below 1e-30 (Schwartz–Zippel).
 */

import type { Diagram } from "../diagram/diagram.js";
import type { Bdd, Ref } from "../diagram/node-table.js";
import { decimalOf } from "./decimal.js";
import type { Weights } from "./weights.js";

const PRIME = 2n ** 127n - 1n;
const TENTH = (7n * PRIME + 1n) / 10n;

function power(base: bigint, exponent: number | bigint): bigint {
  let result = 1n;
  for (const bit of exponent.toString(2)) result = (result * result * (bit === "1" ? base : 1n)) % PRIME;
  return result;
}

/** A fixed point with no algebraic pattern. */
function scatter(variable: number, point: number): bigint {
  let value = BigInt(2 * variable + point + 1);
  for (let round = 0; round < 3; round++)
    value = ((value ^ (value >> 61n)) * 0x2545f4914f6cdd1d9e3779b97f4a7c15n) % PRIME;
  return value;
}

function evaluate({ nodes, root }: Diagram<Bdd>, weights: Weights, point: number): bigint {
  const known = new Map<number, bigint>();
  const weight = (variable: number): bigint => {
    const probability = weights.probabilities[variable];
    if (probability === null) return scatter(variable, point);
    const { digits, places } = decimalOf(probability);
    const known = (digits * power(TENTH, places)) % PRIME;
    return weights.isValue(variable) ? (known * power(1n + known, PRIME - 2n)) % PRIME : known;
  };
  const values = [0n];
  const of = (ref: Ref): bigint => (ref & 1 ? 1n - values[ref >> 2] : values[ref >> 2]);
  for (let at = 4; at < nodes.length; at += 4) {
    const q = known.get(nodes[at]) ?? weight(nodes[at]);
    known.set(nodes[at], q);
    values.push((q * of(nodes[at + 1]) + (1n - q) * of(nodes[at + 2])) % PRIME);
  }
  return of(root);
}

export function holdsUnknown({ nodes }: Diagram<Bdd>, weights: Weights): boolean {
  for (let at = 4; at < nodes.length; at += 4) if (!weights.isKnown(2 * nodes[at])) return true;
  return false;
}

/** Without `denominator`, the question is about P′(numerator) itself. */
export function dependsOnUnknown(weights: Weights, numerator: Diagram<Bdd>, denominator?: Diagram<Bdd>): boolean {
  if (!weights.hasUnknown) return false;
  if (!holdsUnknown(numerator, weights) && !(denominator && holdsUnknown(denominator, weights))) return false;
  const below = (point: number): bigint => (denominator ? evaluate(denominator, weights, point) : 1n);
  return (evaluate(numerator, weights, 0) * below(1) - evaluate(numerator, weights, 1) * below(0)) % PRIME !== 0n;
}
