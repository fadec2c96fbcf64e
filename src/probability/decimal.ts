/** Exact decimals, for complements and for the alternating sums of Theorems 12 and 13, which cancel to any depth. */

import type { StepLimit } from "./step-limit.js";
import { Wide } from "./wide.js";

/** digits / 10^places. */
export interface Decimal {
  readonly digits: bigint;
  readonly places: number;
}

export const ZERO: Decimal = { digits: 0n, places: 0 };
export const ONE: Decimal = { digits: 1n, places: 0 };

/** A probability in the fewest digits that name its double. */
export function decimalOf(value: number): Decimal {
  const [mantissa, exponent] = value.toExponential().split("e");
  const digits = mantissa.replace(".", "");
  return { digits: BigInt(digits), places: digits.length - 1 - Number(exponent) };
}

/** The steps that it takes to multiply numbers of these many places. */
const stepsFor = (a: number, b: number): number => 12 + ((a + b) >> 5) + (a >> 5) * (b >> 5);

export function times(a: Decimal, b: Decimal, work: StepLimit): Decimal {
  work.spend(stepsFor(a.places, b.places));
  return { digits: a.digits * b.digits, places: a.places + b.places };
}

/** The digits of both numbers over one power of ten. */
export function align(a: Decimal, b: Decimal): readonly [bigint, bigint] {
  const power = 10n ** BigInt(Math.abs(a.places - b.places));
  return a.places < b.places ? [a.digits * power, b.digits] : [a.digits, b.digits * power];
}

export function plus(a: Decimal, b: Decimal): Decimal {
  const [left, right] = align(a, b);
  return { digits: left + right, places: Math.max(a.places, b.places) };
}

export const sum = (decimals: readonly Decimal[]): Decimal => decimals.reduce(plus, ZERO);

export const minus = (a: Decimal, b: Decimal): Decimal => plus(a, { digits: -b.digits, places: b.places });

/** a / b, cut off so many places after those of a. */
export const quotient = (a: Decimal, b: Decimal, more: number): Decimal => ({
  digits: (a.digits * 10n ** BigInt(b.places + more)) / b.digits,
  places: a.places + more,
});

export const isLess = (a: Decimal, b: Decimal): boolean => minus(a, b).digits < 0n;

export const toWide = ({ digits, places }: Decimal): Wide =>
  Wide.whole(digits).divide(Wide.whole(10n ** BigInt(places)));

/** A sum of many decimals. Those of equal length are added as they come, and the lengths are aligned once. */
export class DecimalSum {
  readonly #byPlaces = new Map<number, bigint>();

  add({ digits, places }: Decimal): void {
    this.#byPlaces.set(places, (this.#byPlaces.get(places) ?? 0n) + digits);
  }

  total(work: StepLimit): Decimal {
    let total = ZERO;
    for (const [places, digits] of [...this.#byPlaces].sort(([a], [b]) => a - b)) {
      work.spend(stepsFor(places, places - total.places));
      total = plus(total, { digits, places });
    }
    return total;
  }
}
