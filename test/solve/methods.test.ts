/** Bases too large to enumerate, where simplification, splitting, sifting and racing come into play. */

import fc from "fast-check";
import { expect, test } from "vitest";
import { Bdds } from "../../src/diagram/bdd.js";
import { ClauseSets } from "../../src/diagram/clause-sets.js";
import { clausesOf, extract } from "../../src/diagram/diagram.js";
import { clausesOfFormula } from "../../src/diagram/formula-clauses.js";
import { NodeTable } from "../../src/diagram/node-table.js";
import { BddSifting, ClauseSetSifting } from "../../src/diagram/swaps.js";
import { readModel } from "../../src/formats/read.js";
import { compile } from "../../src/index.js";
import { renumber } from "../../src/logic/literal.js";
import { identity, invert } from "../../src/logic/permutation.js";
import { printLiteral } from "../../src/logic/print.js";
import { localResources } from "../../src/pool/resources.js";
import { finish } from "../../src/schedule/scheduler.js";
import { Incremental } from "../../src/solve/incremental.js";
import { problemOf, taskOf } from "../../src/solve/problem.js";
import { planFor } from "../../src/solve/race/strategies.js";
import { solve } from "../../src/solve/solve.js";
import { runStrategy } from "../../src/solve/strategy-run.js";
import { TUNABLES } from "../../src/tunables.js";
import { circuitsOf } from "../support/circuits.ts";
import { faultTree, random3Cnf } from "../support/generate.ts";
import { canonical, range } from "../support/oracle.ts";
import { formulas, kbOf } from "../support/random.ts";
import { sandbox, select, storedClauses, using } from "../support/sandbox.ts";
import { tuned } from "../support/tune.ts";

const box = sandbox();
const circuits = circuitsOf(13, 11);

const listed = (diagram, order) =>
  Array.from(clausesOf(diagram), (clause) => clause.map((literal) => renumber(literal, order)));

/** Theorem 11 with no simplification and no order. */
function plainly({ formulas, field }) {
  const problem = problemOf(formulas, field);
  const table = new NodeTable();
  return listed(extract(table, new Incremental(table, problem).run()), identity(problem.variableCount));
}

test("simplifying, splitting and assembling change nothing, by either method", async () => {
  await fc.assert(
    fc.asyncProperty(circuits, fc.constantFrom("incremental", "direct"), async (base, method) => {
      const spell = (literals) => literals.map((literal) => printLiteral(literal, base.symbols));
      const keep = spell([...base.field.keys()].filter((literal) => base.field[literal]));
      expect(storedClauses(await box.compile(kbOf(base), { keep, method }))).toEqual(
        canonical(plainly(base).map(spell)),
      );
    }),
    { numRuns: 300 },
  );
});

test.each(Object.keys(TUNABLES.simplifications))("the implicates are the same without %s", (name) =>
  tuned({ simplifications: { [name]: false }, simplify: { minClausesForBackbone: 0 } }, () =>
    fc.assert(
      fc.property(circuits, (base) => {
        const task = taskOf({ ...base, bounds: {}, statements: base.formulas.map((formula) => ({ formula })) });
        const { diagram, order } = finish(solve(task, { method: "auto" }, localResources(2 ** 30)));
        expect(canonical(listed(diagram, order))).toEqual(canonical(plainly(base)));
      }),
      { numRuns: 40 },
    ),
  ),
);

/** Pauses at the first tick, and then after ever more of them. */
function withPauses(problem, strategy) {
  let ticks = 0;
  let pauses = 0;
  let work = null;
  const turns = runStrategy(problem, strategy, new NodeTable(), localResources(2 ** 30), (running) => {
    work = running;
    return ticks++ >= pauses;
  });
  for (; ; pauses++) {
    ticks = 0;
    const { done, value } = turns.next();
    if (done) return { ...value, pauses, work };
  }
}

test("every strategy gives the same implicates, however often it is paused", async () => {
  const pauses = [];
  const property = fc.property(circuits, (base) => {
    const problem = problemOf(base.formulas, base.field);
    fc.pre(problem.clauses.every((clause) => clause.length > 0));
    const expected = canonical(plainly(base));
    for (const strategy of planFor(problem, "auto").strategies) {
      const solved = withPauses(problem, strategy);
      pauses.push(solved.pauses);
      expect(canonical(listed(solved.diagram, solved.order))).toEqual(expected);
    }
  });
  await tuned({ table: { stepsPerTick: 2 }, sifting: { minNodes: 20 } }, () => fc.assert(property, { numRuns: 100 }));
  expect(pauses.filter((count) => count >= 3).length).toBeGreaterThan(0.9 * pauses.length);
});

test.each([
  ["function", BddSifting, (table, set) => new Bdds(table).ofClauses(set)],
  ["set of clauses", ClauseSetSifting, (_table, set) => set],
])("sifting keeps each %s and never adds nodes", (_what, Sifting, convert) => {
  fc.assert(
    fc.property(fc.array(formulas(10, 3), { minLength: 1, maxLength: 3 }), (all) => {
      const table = new NodeTable();
      const build = (levels) =>
        all.map((formula) => convert(table, clausesOfFormula(new ClauseSets(table), formula, levels)));
      const before = table.collect(build(identity(10)));
      const size = table.size;
      const { roots, order } = new Sifting(table, before, 10).run();
      expect(table.size).toBeLessThanOrEqual(size);
      expect(roots).toEqual(build(invert(order)));
    }),
    { numRuns: 300 },
  );
});

test("reordering on the way changes no implicate, however often it is paused", async () => {
  let reordered = 0;
  for (const text of range(6).flatMap((seed) => [faultTree(36, seed), random3Cnf(20, 40, seed)])) {
    const { model } = await readModel([{ file: "base", bytes: Buffer.from(text) }], {});
    const problem = problemOf(
      model.statements.map(({ formula }) => formula),
      model.field,
    );
    const results = planFor(problem, "auto").strategies.map((strategy) => {
      const solved = withPauses(problem, strategy);
      if (strategy.method === "incremental" && solved.work?.order.some((variable, level) => variable !== level))
        reordered++;
      return canonical(listed(solved.diagram, solved.order));
    });
    for (const result of results) expect(result).toEqual(results[0]);
  }
  expect(reordered).toBeGreaterThan(5);
});

test("rows and answers are identical for any number of workers and any method", async () => {
  const file = box.write("tree.xml", faultTree(60, 7));
  const seen = [];
  for (const options of [{ workers: 1 }, { workers: 3 }, { method: "direct" }, { method: "incremental" }]) {
    const { database } = await compile(file, box.path("tree.db"), { ...options, force: true, maxRows: 20_000 });
    const answer = await using(database, (base) => base.query("g0", { sensitivity: true }));
    seen.push({ answer, rows: select(database, "SELECT * FROM implicate") });
  }
  expect(seen[0].rows.length).toBeGreaterThan(100);
  for (const other of seen) expect(other).toEqual(seen[0]);
});

test("a time or memory limit ends with exit 3, how far it got and what to try", async () => {
  box.write("hard.cnf", random3Cnf(150, 350, 1));
  const late = await box.command(["compile", "hard.cnf", "--timeout", "0.5"]);
  expect(late).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(/timed out after 0.5 s while .*raise --timeout/),
  });
  const large = await box.command(["compile", "hard.cnf", "--max-memory", "4"]);
  expect(large.status).toBe(3);
  expect(large.stderr).toMatch(/while compiling, at step \d+ of \d+.*raise --max-memory.*--hide/);
});

test("--verbose logs the phases, their sizes and the winning strategy", async () => {
  box.write("logged.xml", faultTree(60, 7));
  const { stderr } = await box.command(["compile", "logged.xml", "--max-rows", "0", "--verbose"]);
  expect(stderr).toMatch(/read \d+ statements.*simplified \d+ clauses.*won by (direct|incremental).*assembled.*wrote/s);
});
