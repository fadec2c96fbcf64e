import fc from "fast-check";
import { expect, test } from "vitest";
import { decimalOf } from "../../src/probability/decimal.js";
import { Weights } from "../../src/probability/weights.js";
import { Wide } from "../../src/probability/wide.js";
import { agrees, fractionOfWide } from "./support.js";

const digits = fc.oneof(fc.bigInt(0n, 10n ** 40n), fc.bigInt(0n, 10n ** 700n));
const places = fc.oneof(fc.nat(120), fc.nat(2500));
const wides = fc.tuple(digits, places).map((decimal) => Wide.fraction(...decimal));
const runs = { numRuns: 500 };

test("a decimal of any length keeps 29 digits", () => {
  fc.assert(
    fc.property(digits, places, fc.constantFrom(1n, -1n), (n, p, sign) =>
      agrees(fractionOfWide(Wide.fraction(sign * n, p)), [sign * n, 10n ** BigInt(p)], 29),
    ),
    runs,
  );
});

test.each([
  ["add", ([a, b], [c, d]) => [a * d + c * b, b * d]],
  ["multiply", ([a, b], [c, d]) => [a * c, b * d]],
  ["divide", ([a, b], [c, d]) => [a * d, b * c]],
])("%s keeps 30 digits", (operation, exact) => {
  fc.assert(
    fc.property(wides, wides, (x, y) => {
      fc.pre(operation !== "divide" || !y.isZero);
      return agrees(fractionOfWide(x.copy()[operation](y)), exact(fractionOfWide(x), fractionOfWide(y)), 30);
    }),
    runs,
  );
});

test("subtract errs by less than the 30th digit of its operands", () => {
  fc.assert(
    fc.property(wides, wides, (x, y) => {
      const sum = x.copy().add(y);
      const [[a, b], [c, d]] = [sum.copy().subtract(y), y].map(fractionOfWide);
      return agrees([a * d + c * b, b * d], fractionOfWide(sum), 30);
    }),
    runs,
  );
});

test("a number may be its own operand", () => {
  const results = ["add", "subtract", "multiply", "divide"].map((operation) => {
    const x = new Wide(3);
    return x[operation](x).toNumber();
  });
  expect(results).toEqual([6, 0, 9, 1]);
});

test("a number survives an array", () => {
  fc.assert(
    fc.property(wides, (x) => {
      const array = new Float64Array(6);
      x.store(array, 1);
      expect(new Wide().load(array, 1)).toEqual(x);
    }),
  );
});

test("numbers beyond a double's range become zero and infinity", () => {
  expect(Wide.fraction(1n, 2400).isZero).toBe(false);
  expect(Wide.fraction(1n, 2400).toNumber()).toBe(0);
  expect(Wide.whole(10n ** 2400n).toNumber()).toBe(Number.POSITIVE_INFINITY);
});

test("a weight is the decimal that was written, and its negation is the rest of 1", () => {
  const probabilities = fc.oneof(fc.double({ min: 0, max: 1, noNaN: true }), fc.constantFrom(0, 1, 0.999999, 1e-20));
  fc.assert(
    fc.property(probabilities, (probability) => {
      const weights = new Weights([probability]);
      const decimal = decimalOf(probability);
      const whole = 10n ** BigInt(decimal.places);
      expect(weights.of(0).toNumber()).toBe(probability);
      expect(agrees(fractionOfWide(weights.of(0)), [decimal.digits, whole], 29)).toBe(true);
      expect(agrees(fractionOfWide(weights.of(1)), [whole - decimal.digits, whole], 29)).toBe(true);
    }),
    runs,
  );
});
