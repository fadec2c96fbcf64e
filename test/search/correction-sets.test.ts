import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readModel } from "../../src/formats/read.js";
import { CnfBuilder } from "../../src/logic/cnf.js";
import { and, iff, implies, not, or, xor } from "../../src/logic/formula.js";
import { correctionSets } from "../../src/search/correction-sets.js";
import { pigeonhole } from "../sat/support.ts";
import { canonical, holds, range } from "../support/oracle.ts";
import { clauses, formulas, literals } from "../support/random.ts";
import { CORPUS } from "../support/sandbox.ts";
import { tuned } from "../support/tune.ts";

function cnfOf(variables, all) {
  const cnf = new CnfBuilder(variables);
  for (const formula of all) cnf.assert(formula);
  return cnf;
}

/** `possible` holds each qualifying set as a bit mask over the faults. */
function check(cnf, faults, costs, possible) {
  const masks = [...new Set(possible)];
  const wanted = masks
    .filter((mask) => !masks.some((other) => other !== mask && (other & mask) === other))
    .map((mask) => faults.filter((_, i) => (mask >> i) & 1));
  const costOf = (set) => set.reduce((sum, fault) => sum + costs[faults.indexOf(fault)], 0);
  const events = [...correctionSets(cnf, faults, costs, () => {})];
  expect(canonical(events.flatMap(({ set }) => (set ? [set] : [])))).toEqual(canonical(wanted));
  if (wanted.length === 0) expect(events).toEqual([]);
  events.forEach(({ set, doneUpTo }, i) => {
    const next = events[i + 1];
    if (set) expect(next.doneUpTo ?? costOf(next.set)).toBe(costOf(set));
    else if (next) expect(next.doneUpTo ?? costOf(next.set)).toBeGreaterThan(doneUpTo);
  });
}

const TUNINGS = [
  {},
  { maxExactCosts: 99, modelsBeforeCopy: 1 },
  { costDigits: 1, modelsBeforeCopy: 1, guidedConflicts: 0 },
];

const costsOf = (length) =>
  fc.oneof(
    ...[fc.constant(1), fc.nat(2), fc.integer({ min: 1, max: 9 }), fc.integer({ min: 0, max: 2 ** 49 })].map((cost) =>
      fc.array(cost, { minLength: length, maxLength: length }),
    ),
  );

test.each(TUNINGS)("random formulas: each minimal set once, cheapest first, with %j", (sat) => {
  const faults = [0, 3, 4, 6, 9, 10];
  const positives = fc.subarray([...faults, 12, 13, 14, 15], { minLength: 2, maxLength: 4 }).map(or);
  const base = fc.array(fc.oneof(positives, positives, clauses(8, 2), formulas(8)), { maxLength: 12, size: "max" });
  const property = fc.property(base, costsOf(6), (all, costs) => {
    const worlds = range(2 ** 8).filter((world) => all.every((formula) => holds(formula, world)));
    const maskOf = (world) => faults.reduce((mask, fault, i) => mask | (holds(fault, world) << i), 0);
    check(cnfOf(8, all), faults, costs, worlds.map(maskOf));
  });
  return tuned({ sat }, () => fc.assert(property, { numRuns: 300 }));
});

test.each(TUNINGS)("random circuits, partly observed: each minimal diagnosis once, with %j", (sat) => {
  const [inputs, gates] = [3, 8];
  const wires = inputs + gates;
  const kinds = [and, or, xor, (pins) => not(and(pins)), ([pin]) => not(pin), ([pin]) => pin];
  const gate = (i) =>
    fc
      .tuple(fc.constantFrom(...kinds), fc.array(fc.noBias(fc.nat(inputs + i - 1)), { minLength: 2, maxLength: 3 }))
      .map(([kind, pins]) => iff(2 * (inputs + i), kind(pins.map((pin) => 2 * pin))));
  const seen = fc.uniqueArray(fc.noBias(literals(wires)), { minLength: 4, maxLength: 8, selector: (l) => l >> 1 });
  const property = fc.property(
    fc.tuple(...range(gates).map(gate)),
    seen,
    costsOf(gates),
    (circuit, observed, costs) => {
      const faults = range(gates).map((i) => 2 * (wires + i) + 1);
      const guarded = circuit.map((formula, i) => implies(faults[i] ^ 1, formula));
      const worlds = range(2 ** wires).filter((world) => observed.every((literal) => holds(literal, world)));
      const maskOf = (world) => circuit.reduce((mask, formula, i) => mask | (!holds(formula, world) << i), 0);
      check(cnfOf(wires + gates, [...guarded, ...observed]), faults, costs, worlds.map(maskOf));
    },
  );
  return tuned({ sat }, () => fc.assert(property, { numRuns: 300 }));
});

test("says that no cheap set is left before it enumerates the dearer ones", () => {
  const groups = range(8).map((group) => range(10).map((i) => 2 * (10 * group + i)));
  const faults = groups.flat();
  const costs = faults.map(() => 1);
  const [first, second, third] = correctionSets(cnfOf(80, groups.map(or)), faults, costs, () => {});
  expect([first, second]).toEqual([{ doneUpTo: 0 }, { doneUpTo: 7 }]);
  expect(third.set).toHaveLength(8);
});

test("a tick that throws cancels the search", () => {
  const { variables, clauses } = pigeonhole(7);
  const cancel = () => {
    throw new Error("cancelled");
  };
  expect(() => correctionSets(cnfOf(variables, clauses.map(or)), [], [], cancel).next()).toThrow("cancelled");
});

test.skipIf(!CORPUS).each(["74181", "c432", "c499"])("gives the published smallest diagnoses of %s", async (name) => {
  const read = (ending) => readFileSync(join(CORPUS, "iscas85", name + ending));
  const { model } = await readModel([{ file: `${name}.bench`, bytes: read(".bench") }], {});
  const literalOf = (text) => 2 * model.symbols.findIndex((s) => s.name === text.replace("!", "")) + (text[0] === "!");
  const faults = model.symbols.flatMap(({ assumption }, v) => (assumption ? [2 * v + 1] : []));
  const costs = faults.map(() => 1);
  for (const line of String(read(".scenarios.jsonl")).trim().split("\n")) {
    const { given, smallestDiagnoses } = JSON.parse(line);
    const all = [...model.statements.map(({ formula }) => formula), ...given.split(" & ").map(literalOf)];
    const found = [];
    for (const { set } of correctionSets(cnfOf(model.symbols.length, all), faults, costs, () => {})) {
      if (set) found.push(set);
      else if (found.length > 0) break;
    }
    expect(canonical(found)).toEqual(canonical(smallestDiagnoses.map((set) => set.map(literalOf))));
  }
});
