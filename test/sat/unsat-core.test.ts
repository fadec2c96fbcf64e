import fc from "fast-check";
import { expect, test } from "vitest";
import { and, iff, implies, or, xor } from "../../src/logic/formula.js";
import { Statements } from "../../src/sat/unsat-core.js";
import { range } from "../support/oracle.ts";
import { clauses, formulas } from "../support/random.ts";
import { isSatisfiable, pigeonhole } from "./support.ts";

test("a clash is unsatisfiable, minimal, and the same whatever was asked before", () => {
  const base = fc.array(fc.oneof(clauses(6, 2), formulas(6)), { maxLength: 24, size: "max" });
  const questions = fc.array(fc.array(formulas(6), { maxLength: 3 }), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(base, questions, (all, asked) => {
      const statements = new Statements(6, all);
      for (const fixed of asked) {
        const fits = (indexes) => isSatisfiable(6, [...fixed, ...indexes.map((index) => all[index])]);
        const clash = statements.clash(fixed);
        expect(clash === null).toBe(fits(range(all.length)));
        if (clash === null) continue;
        expect(clash).toEqual(range(all.length).filter((index) => clash.includes(index)));
        expect(fits(clash)).toBe(false);
        for (const spared of clash) expect(fits(clash.filter((index) => index !== spared))).toBe(true);
        expect(new Statements(6, all).clash(fixed)).toEqual(clash);
      }
    }),
    { numRuns: 400 },
  );
});

test("a shared subformula does not drag in the statement that held it first", () => {
  const shared = xor([0, 2]);
  expect(new Statements(4, [iff(4, and([shared, 6])), iff(6, or([shared, 1]))]).clash([0, 2, 6])).toEqual([1]);
});

test("every clause of the pigeonhole principle is needed", () => {
  const { variables, clauses } = pigeonhole(5);
  expect(new Statements(variables, clauses.map(or)).clash([])).toEqual(range(clauses.length));
});

const x = (i) => 2 * i;
const rules = (n) => range(n).map((i) => implies(x(i), x(i + 1)));
const gates = (n, gate) => range(n).map((i) => iff(x(i), gate([x(n + 1 + i), x(i + 1)])));
const denials = (n) => range(n).map((i) => x(i) ^ 1);
const diamond = (i) => [implies(x(i), and([x(i + 1), x(i + 2)])), implies(and([x(i + 1), x(i + 2)]), x(i + 3))];

test.each([
  ["a chain of rules", 100_000, (n) => [rules(n), [x(0), x(n) ^ 1]]],
  ["a wide clause and its denials", 50_000, (n) => [[or(range(n).map(x)), ...denials(n)], []]],
  ["the denials of a fixed wide clause", 50_000, (n) => [denials(n), [or(range(n).map(x))]]],
  ["a deep tree of or gates", 10_000, (n) => [gates(n, or), [x(n), x(0) ^ 1]]],
  ["a deep tree of and gates", 10_000, (n) => [gates(n, and), [x(n) ^ 1, x(0)]]],
  ["rules with two conclusions", 10_000, (n) => [range(n).flatMap((i) => diamond(3 * i)), [x(0), x(3 * n) ^ 1]]],
  [
    "rules that share a premise",
    20_000,
    (n) => [
      [x(n + 1), ...rules(n).map((rule) => implies(x(n + 1), rule))],
      [x(0), x(n) ^ 1],
    ],
  ],
])("%s, %i long, is needed whole", (_name, n, shape) => {
  const [all, fixed] = shape(n);
  expect(new Statements(3 * n + 1, all).clash(fixed)).toEqual(range(all.length));
});

test("a cancelled question can be asked again", () => {
  let cancel = true;
  const statements = new Statements(5001, rules(5000), () => {
    if (cancel) throw new Error("cancelled");
  });
  expect(() => statements.clash([x(10), x(13) ^ 1])).toThrow("cancelled");
  cancel = false;
  expect(statements.clash([x(10), x(13) ^ 1])).toEqual([10, 11, 12]);
});
