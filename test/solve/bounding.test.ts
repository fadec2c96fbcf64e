/** The two BDDs around a label's function, against enumeration. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { Bdds, complement, ONE, ZERO } from "../../src/diagram/bdd.js";
import { extract } from "../../src/diagram/diagram.js";
import { NodeTable } from "../../src/diagram/node-table.js";
import { chanceOf, roundDown } from "../../src/diagram/rounding.js";
import { readModel } from "../../src/formats/read.js";
import { cnfOf, cnfWith } from "../../src/logic/cnf.js";
import { localResources, now } from "../../src/pool/resources.js";
import { finish } from "../../src/schedule/scheduler.js";
import { boundingBdds } from "../../src/solve/labels/bounding.js";
import { labelTask } from "../../src/solve/labels/label.js";
import { exactBdd } from "../../src/solve/labels/one-label.js";
import { taskOf } from "../../src/solve/problem.js";
import { circuitsOf } from "../support/circuits.ts";
import { faultTree, randomInts } from "../support/generate.ts";
import { holds, range } from "../support/oracle.ts";
import { bases } from "../support/random.ts";
import { tuned } from "../support/tune.ts";

const AMPLE = localResources(2 ** 30);
const within = (maxNodes, task, maxProbes = 0) =>
  tuned({ bounded: { firstNodes: 1, maxNodes, maxProbes } }, () => boundingBdds(task, AMPLE));

function evaluate({ nodes, root }, order, isTrue) {
  let f = root;
  while (f > 1) f = nodes[(f & ~1) + (isTrue(order[nodes[f & ~1]]) ? 1 : 2)] ^ (f & 1);
  return f;
}

const sidesOf = ({ order, lower, upper = lower }, isTrue) => [lower, upper].map((f) => evaluate(f, order, isTrue));

/** Checks each budget, and gives how many of them left a gap. */
async function check({ symbols, formulas }, literal) {
  const field = new Uint8Array(2 * symbols.length).fill(1);
  const task = labelTask({ symbols, field, bounds: {}, cnf: cnfOf(symbols.length, formulas) }, literal);
  const worlds = range(2 ** symbols.length);
  const own = 1 << (literal >> 1);
  const kept = symbols.reduce((mask, { assumption }, v) => mask | (assumption << v), own);
  const expected = new Set();
  for (const world of worlds.filter((world) => formulas.every((formula) => holds(formula, world))))
    expected.add(world & kept).add(literal & 1 ? world & kept & ~own : (world & kept) | own);
  let gaps = 0;
  for (const [maxNodes, maxProbes] of [
    [1, 0],
    [3, 0],
    [8, 0],
    [1e6, 0],
    [0, 3],
    [1, 50],
  ]) {
    const found = await within(maxNodes, task, maxProbes);
    const wrong = worlds.filter((world) => {
      const [lower, upper] = sidesOf(found, (v) => (world >> v) & 1);
      return expected.has(world & kept) ? upper === 0 : lower === 1;
    });
    expect(wrong).toEqual([]);
    if (maxNodes === 1e6) expect(found.upper).toBeUndefined();
    if (found.upper !== undefined) gaps++;
  }
  return gaps;
}

const unknown = ({ symbols, formulas }) => ({
  formulas,
  symbols: symbols.map((symbol, v) => (v % 3 === 0 ? { ...symbol, probability: null } : symbol)),
});

test.each([
  ["random bases", fc.oneof(bases, bases.map(unknown))],
  ["circuits", circuitsOf(5, 6)],
])("the function lies between the two BDDs, which meet once the budget allows: %s", async (_, arbitrary) => {
  let gaps = 0;
  const property = fc.asyncProperty(arbitrary, fc.nat(3), fc.nat(1), async (base, nth, sign) => {
    const variable = range(base.symbols.length).findLast((v) => !base.symbols[v].assumption && nth-- <= 0);
    fc.pre(variable !== undefined);
    gaps += await check(base, 2 * variable + sign);
  });
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 150) });
  expect(gaps).toBeGreaterThan(10);
});

async function treeTask(gates, seed) {
  const { model } = await readModel([{ file: "tree.xml", bytes: Buffer.from(faultTree(gates, seed)) }], {});
  const top = 2 * model.symbols.findIndex(({ name }) => name === "g0");
  return labelTask({ ...taskOf(model), field: new Uint8Array(2 * model.symbols.length).fill(1) }, top);
}

/** Of the top event, by the upper BDD and by the lower. */
function chancesOfTop({ order, lower, upper = lower }, { symbols }) {
  const chances = Float64Array.from(order, (v) => symbols[v].probability ?? 0);
  return [upper, lower].map(({ nodes, root }) => chanceOf({ nodes, root: complement(root) }, chances));
}

test.each([1, 2, 3])("a larger budget closes in on a tree's top: seed %i", async (seed) => {
  const task = await treeTask(60, seed);
  const exact = finish(exactBdd(task, AMPLE));
  const [top] = chancesOfTop(exact, task);
  const below = randomInts(seed);
  const widths = [];
  for (const maxNodes of [4, 64, 1e6]) {
    const found = await within(maxNodes, task);
    for (const rarity of range(300)) {
      const world = task.symbols.map(() => below(2 + (rarity % 12)) === 0);
      const [[lower, upper], [value]] = [found, exact].map((own) => sidesOf(own, (v) => world[v]));
      expect(lower <= value && value <= upper).toBe(true);
    }
    const [least, most] = chancesOfTop(found, task);
    expect(least).toBeLessThanOrEqual(top * (1 + 1e-12));
    expect(most).toBeGreaterThanOrEqual(top * (1 - 1e-12));
    widths.push(most - least);
  }
  expect(widths[0]).toBeGreaterThan(widths[1]);
  expect(widths[1]).toBeGreaterThan(0);
  expect(widths[2]).toBe(0);
});

test("with no time or no memory there is still a pair", async () => {
  const task = await treeTask(100, 1);
  const late = boundingBdds(task, localResources(2 ** 30, now() - 1));
  expect([late.lower.root, late.upper.root]).toEqual([ZERO, ONE]);
  const [top] = chancesOfTop(finish(exactBdd(task, AMPLE)), task);
  for (const maxBytes of [0, 2 ** 17]) {
    const [least, most] = chancesOfTop(boundingBdds(task, localResources(maxBytes)), task);
    expect(least).toBeLessThanOrEqual(top * (1 + 1e-12));
    expect(most).toBeGreaterThanOrEqual(top * (1 - 1e-12));
  }
});

test("rounding keeps to the budget, and gives up the least probable cases", () => {
  const bdds = new Bdds(new NodeTable());
  const [likely, rare] = [0, 2].map((level) => bdds.and(bdds.literal(2 * level), bdds.literal(2 * level + 2)));
  const chances = Float64Array.of(0.5, 0.5, 0.01, 0.01);
  const f = bdds.or(likely, rare);
  expect([0, 2, 4].map((maxNodes) => roundDown(bdds, f, chances, maxNodes))).toEqual([ZERO, likely, f]);
  expect(chanceOf(extract(bdds.table, likely), chances)).toBe(0.25);
});

const CHAIN = ["INPUT(w0)", "INPUT(v)", "OUTPUT(w12)", ...range(12).map((i) => `w${i + 1} = NAND(w${i}, v)`)].join(
  "\n",
);

test("the solver finds the single faults that break a chain, which no small BDD has room for", async () => {
  const { model } = await readModel([{ file: "chain.bench", bytes: Buffer.from(CHAIN) }], {});
  const named = (name) => 2 * model.symbols.findIndex((symbol) => symbol.name === name);
  const whole = taskOf(model);
  const task = labelTask({ ...whole, cnf: cnfWith(whole.cnf, [named("w0"), named("v")]) }, named("w12"));
  const [top] = chancesOfTop(finish(exactBdd(task, AMPLE)), task);
  expect(top).toBeCloseTo(0.99 ** 12, 12);
  expect((await within(0, task)).upper).toBeDefined();
  for (const side of chancesOfTop(await within(0, task, 100), task)) expect(side).toBeCloseTo(top, 12);
});
