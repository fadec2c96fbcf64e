/**
 * Arithmetic for telling whether a quotient of masses depends on the probabilities that are not known.
 *
 * It is a quotient of polynomials, so it is compared at two points modulo a 127-bit prime. Unlike a test in
 * floating point, this sees a dependence however slight; it errs with a chance below 1e-30 (Schwartz–Zippel).
 */

import type { Diagram } from "../diagram/diagram.js";
import type { Bdd, Ref } from "../diagram/node-table.js";
import { cached } from "../once.js";
import { type Decimal, decimalOf } from "./decimal.js";
import type { Weights } from "./weights.js";

export const PRIME = 2n ** 127n - 1n;
const TENTH = (7n * PRIME + 1n) / 10n;

function power(base: bigint, exponent: number | bigint): bigint {
  let result = 1n;
  for (const bit of exponent.toString(2)) result = (result * result * (bit === "1" ? base : 1n)) % PRIME;
  return result;
}

/** The value that an unknown probability has at a point. It is fixed, and has no algebraic pattern. */
export function residueOfUnknown(variable: number, point: number): bigint {
  let value = BigInt(2 * variable + point + 1);
  for (let round = 0; round < 3; round++)
    value = ((value ^ (value >> 61n)) * 0x2545f4914f6cdd1d9e3779b97f4a7c15n) % PRIME;
  return value;
}

export const residueOfDecimal = ({ digits, places }: Decimal): bigint => (digits * power(TENTH, places)) % PRIME;

/** The measure of a BDD modulo the prime. */
export function residueOf({ nodes, root }: Diagram<Bdd>, weights: Weights, point: number): bigint {
  const known = new Map<number, bigint>();
  const weight = (variable: number): bigint => {
    const probability = weights.probabilities[variable];
    const residue = probability === null ? residueOfUnknown(variable, point) : residueOfDecimal(decimalOf(probability));
    return weights.isValue(variable) ? (residue * power(1n + residue, PRIME - 2n)) % PRIME : residue;
  };
  const values = [0n];
  const of = (ref: Ref): bigint => (ref & 1 ? 1n - values[ref >> 2] : values[ref >> 2]);
  for (let at = 4; at < nodes.length; at += 4) {
    const q = cached(known, nodes[at], () => weight(nodes[at]));
    values.push((q * of(nodes[at + 1]) + (1n - q) * of(nodes[at + 2])) % PRIME);
  }
  return of(root);
}

export function holdsUnknown({ nodes }: Diagram<Bdd>, weights: Weights): boolean {
  for (let at = 4; at < nodes.length; at += 4) if (!weights.isKnown(2 * nodes[at])) return true;
  return false;
}
