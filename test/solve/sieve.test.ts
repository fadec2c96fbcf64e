import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readModel } from "../../src/formats/read.js";
import { or } from "../../src/logic/formula.js";
import { problemOf } from "../../src/solve/problem.js";
import { sieve } from "../../src/solve/sieve.js";
import { pigeonhole } from "../sat/support.ts";
import { expectedRows } from "../support/corpus.ts";
import { canonical, Oracle, range } from "../support/oracle.ts";
import { clauses, formulas, literals } from "../support/random.ts";
import { CORPUS } from "../support/sandbox.ts";
import { tuned } from "../support/tune.ts";

function run(problem, maxLength) {
  const steps = sieve(problem, problem.field, maxLength);
  const progress = [];
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return { implicates: step.value, progress };
    progress.push(step.value);
  }
}

const everything = (variables) => new Uint8Array(2 * variables).fill(1);

test.each([
  ["as tuned", {}],
  ["with no models kept and a pause at every step", { sieveSlice: 1, randomModels: 0, modelBytes: 0 }],
  ["with no wishes and constant forgetting", { guidedConflicts: 0, reduceConflicts: 1, reduceGrowth: 1 }],
])("gives the enumerated prime implicates within the bounds, %s", (_, sat) => {
  const base = fc.array(fc.oneof(clauses(6, 2), clauses(6, 3), formulas(6)), { maxLength: 9 });
  // Spreads the variables over several words of a bit set.
  const spread = (f) => (typeof f === "number" ? 22 * (f >> 1) + (f & 1) : { ...f, operands: f.operands.map(spread) });
  const property = fc.property(base, fc.array(literals(6), { maxLength: 4 }), (all, hidden) => {
    const field = everything(66);
    for (const literal of hidden) field[spread(literal)] = 0;
    const primes = new Oracle(range(6), all).primeImplicates().map((clause) => clause.map(spread));
    for (const maxLength of [0, 1, 2, 3, 4, Number.POSITIVE_INFINITY]) {
      const { implicates, progress } = run(problemOf(all.map(spread), field), maxLength);
      const wanted = primes.filter((clause) => clause.length <= maxLength && clause.every((l) => field[l] === 1));
      expect(canonical(implicates)).toEqual(canonical(wanted));
      expect(implicates).toEqual(implicates.map((clause) => clause.toSorted((a, b) => a - b)));
      expect(progress.every(({ done, total }, i) => done <= total && done >= (progress[i - 1]?.done ?? 0))).toBe(true);
    }
  });
  return tuned({ sat }, () => fc.assert(property, { numRuns: 100 }));
});

test("yields inside one hard call to the solver", () => {
  const hard = pigeonhole(7);
  const { implicates, progress } = run(problemOf(hard.clauses.map(or), everything(hard.variables)), 0);
  expect(implicates).toEqual([[]]);
  expect(progress.length).toBeGreaterThan(2);
});

test.skipIf(!CORPUS)("gives the known counts of the corpus", async () => {
  const light = expectedRows(CORPUS, "large-cnf").filter(([file]) => /satlib|BusyBox|FreeBSD/.test(file));
  expect(light).toHaveLength(5);
  for (const [file, ...counts] of light) {
    const { model } = await readModel([{ file, bytes: readFileSync(join(CORPUS, file)) }], {});
    const all = model.statements.map(({ formula }) => formula);
    const { implicates } = run(problemOf(all, model.field), 2);
    expect([1, 2].map((n) => implicates.filter(({ length }) => length === n).length)).toEqual(counts.map(Number));
  }
});
