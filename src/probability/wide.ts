/**
 * Numbers of about 31 digits with an exponent that cannot underflow: (high + low) · 2^(256 · scale).
 *
 * The scale keeps Theorem 1 right when the evidence has probability 1e-2400. The second double (Dekker's
 * double-length arithmetic) absorbs rounding, so the double that is reported does not depend on the variable order.
 * Operations change the number in place: a pass over a million nodes allocates nothing.
 */
import { assert, CHECKS_CONTRACTS } from "../assert.js";

const UNIT = 2 ** 256;
const LARGE = 2 ** 128;
const SMALL = 2 ** -128;
const SPLITTER = 2 ** 27 + 1;

export class Wide {
  // Starting from a fraction makes V8 keep these fields as doubles.
  high = 0.5;
  low = 0.5;
  scale = 0;

  constructor(value = 0) {
    this.#set(value, 0, 0);
  }

  /** A whole number of any size. */
  static whole(value: bigint): Wide {
    const scale = Math.max((value.toString(16).length >> 6) - 1, 0);
    const leading = value >> BigInt(256 * scale);
    const high = Number(leading);
    const wide = new Wide(high).add(new Wide(Number(leading - BigInt(high))));
    wide.scale += scale;
    return wide;
  }

  /** digits / 10^places. */
  static fraction(digits: bigint, places: number): Wide {
    const wide = Wide.whole(digits);
    for (let left = places; left > 0; left -= 22) wide.divide(new Wide(Number(`1e${Math.min(left, 22)}`)));
    return wide;
  }

  get isZero(): boolean {
    return this.high === 0;
  }

  copy(): Wide {
    return new Wide().assign(this);
  }

  assign(other: Wide): this {
    this.high = other.high;
    this.low = other.low;
    this.scale = other.scale;
    return this;
  }

  /** Reads the `index`th number of an array that holds three doubles for each. */
  load(from: ArrayLike<number>, index: number): this {
    this.high = from[3 * index];
    this.low = from[3 * index + 1];
    this.scale = from[3 * index + 2] | 0;
    return this;
  }

  store(to: Float64Array, index: number): void {
    to[3 * index] = this.high;
    to[3 * index + 1] = this.low;
    to[3 * index + 2] = this.scale;
  }

  negate(): this {
    this.high = -this.high;
    this.low = -this.low;
    return this;
  }

  add(other: Wide): this {
    if (other.high === 0) return this;
    const gap = this.scale - other.scale;
    if (this.high === 0 || gap < -1) return this.assign(other);
    if (gap > 1) return this;
    const mine = gap < 0 ? 1 / UNIT : 1;
    const theirs = gap > 0 ? 1 / UNIT : 1;
    const a = this.high * mine;
    const b = other.high * theirs;
    const sum = a + b;
    const part = sum - a;
    const error = a - (sum - part) + (b - part) + (this.low * mine + other.low * theirs);
    return this.#set(sum, error, gap < 0 ? other.scale : this.scale);
  }

  subtract(other: Wide): this {
    return other === this ? this.#set(0, 0, 0) : this.negate().add(other).negate();
  }

  multiply(other: Wide): this {
    const product = this.high * other.high;
    const error = productError(this.high, other.high, product) + (this.high * other.low + this.low * other.high);
    return this.#set(product, error, this.scale + other.scale);
  }

  divide(other: Wide): this {
    const first = this.high / other.high;
    const product = first * other.high;
    const remainder = this.high - product - productError(first, other.high, product) + this.low - first * other.low;
    return this.#set(first, remainder / other.high, this.scale - other.scale);
  }

  /** The nearest double. */
  toNumber(): number {
    let value = this.high + 0;
    for (let scale = Math.max(this.scale, -6); scale < 0; scale++) value /= UNIT;
    for (let scale = Math.min(this.scale, 6); scale > 0; scale--) value *= UNIT;
    return value;
  }

  /** In 15 digits, however small it is. It must not be above 1. */
  toDecimal(): string {
    if (CHECKS_CONTRACTS) assert(this.toNumber() <= 1 + 1e-9, "only a probability is printed in decimal");
    const scaled = this.copy();
    let exponent = 0;
    for (; !scaled.isZero && scaled.toNumber() < 1e-200; exponent -= 110)
      for (let i = 0; i < 5; i++) scaled.multiply(new Wide(1e22));
    const rounded = Number(scaled.toNumber().toPrecision(15));
    if (exponent === 0) return String(rounded);
    const [digits, power] = rounded.toExponential().split("e");
    return `${digits}e${Number(power) + exponent}`;
  }

  #set(sum: number, error: number, scale: number): this {
    this.high = sum + error;
    this.low = error - (this.high - sum);
    this.scale = scale;
    const size = Math.abs(this.high);
    return (size < SMALL && size !== 0) || size > LARGE ? this.#rescale(size < SMALL ? 1 : -1) : this;
  }

  #rescale(direction: number): this {
    const factor = direction > 0 ? UNIT : 1 / UNIT;
    return this.#set(this.high * factor, this.low * factor, this.scale - direction);
  }
}

/** What rounding lost in `product = a * b`. */
function productError(a: number, b: number, product: number): number {
  const a1 = SPLITTER * a - (SPLITTER * a - a);
  const b1 = SPLITTER * b - (SPLITTER * b - b);
  return a1 * b1 - product + a1 * (b - b1) + (a - a1) * b1 + (a - a1) * (b - b1);
}
