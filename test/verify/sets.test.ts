import fc from "fast-check";
import { expect, test } from "vitest";
import { or } from "../../src/logic/formula.js";
import { normalise } from "../../src/logic/literal.js";
import { identity } from "../../src/logic/permutation.js";
import { byFingerprint, byListing, byRebuilding } from "../../src/verify/compare.js";
import { sampleOf } from "../../src/verify/sample.js";
import { checkSource } from "../../src/verify/source.js";
import { canonical, literalSets, range } from "../support/oracle.ts";
import { solutionOf } from "./support.ts";

const SYMBOLS = range(12).map((v) => ({ name: `x${v}` }));
const within = (a, b) => a.every((literal) => b.includes(literal));
const orders = fc.shuffledSubarray(range(12), { minLength: 12 }).map((order) => Int32Array.from(order));
const clauses = fc
  .array(fc.nat(23), { minLength: 1, maxLength: 5 })
  .map(normalise)
  .filter((clause) => clause !== null);
const sets = fc
  .uniqueArray(clauses, { selector: String, maxLength: 30, size: "max" })
  .map((all) => all.filter((clause) => !all.some((other) => other !== clause && within(other, clause))));

test("each comparison tells equal sets from unequal ones, across orders", () => {
  fc.assert(
    fc.property(sets, orders, orders, fc.nat(2), (set, one, other, change) => {
      // The same set, one clause fewer, or as many clauses with one altered.
      const altered = set.slice(0, 1).map((clause) => clause.map((literal) => literal ^ 1));
      const changed = [set, set.slice(1), [...altered, ...set.slice(1)]][change];
      const isSame = String(canonical(set)) === String(canonical(changed));
      const [stored, fresh] = [solutionOf(changed, one), solutionOf(set, other)];
      const exact = [byRebuilding(stored, fresh, 2 ** 30), byListing(stored, fresh)];
      for (const result of [...exact, byFingerprint(stored, fresh)]) expect(result.isSame).toBe(isSame);
      if (change === 1) for (const result of exact) expect(result.missing).toEqual(set.slice(0, 1));
    }),
  );
});

test("rebuilding gives up when it runs out of memory", () => {
  const large = range(2000).map((n) => range(12).map((v) => 2 * v + (((n * n * 31 + n * 7) >> v) & 1)));
  expect(byRebuilding(solutionOf(large, identity(12)), solutionOf(large, identity(12).reverse()), 1)).toBeUndefined();
});

test("the search for a subsuming implicate agrees with a scan", () => {
  fc.assert(
    fc.property(sets, orders, fc.array(clauses), (set, order, source) => {
      const statements = source.map((clause) => ({ formula: or(clause) }));
      const model = { symbols: SYMBOLS, statements, field: new Uint8Array(24).fill(1), bounds: {} };
      const unsubsumed = source.filter((clause) => !set.some((implicate) => within(implicate, clause)));
      expect(checkSource(model, { main: solutionOf(set, order), labels: [] }).faultCount).toBe(unsubsumed.length);
    }),
  );
});

test("a sample is seeded, has no repeats, and is uniform over a lopsided diagram", () => {
  const all = literalSets(range(8)).filter((set) => set.length === 4);
  const solution = solutionOf(all, identity(8));
  const draw = (seed) => sampleOf(solution, 1e9, seed).clauses;
  expect(draw(1)).toEqual(draw(1));
  expect(draw(1)).not.toEqual(draw(2));
  expect(new Set(canonical(draw(1))).size).toBe(100);
  const drawn = range(50).flatMap(draw);
  for (const literal of range(16)) {
    expect(drawn.filter((clause) => clause.includes(literal)).length / drawn.length).toBeCloseTo(0.25, 1);
  }
  expect(canonical(sampleOf(solution, 8, 1).clauses)).toEqual(canonical(all));
});
