/** Sets of faults, importance, orders and choices, against enumeration. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { and, not, or } from "../../src/logic/formula.js";
import { printFormula, printLiteral } from "../../src/logic/print.js";
import { groups } from "../support/generate.ts";
import { Oracle, range } from "../support/oracle.ts";
import { expectAtLeast, expectFamily } from "../support/promises.ts";
import { bases, basesWithChoices, clauses, formulas, kbOf, literals, VARIABLES } from "../support/random.ts";
import { expectClose, sandbox, select, setsOf, using } from "../support/sandbox.ts";
import { tuned } from "../support/tune.ts";

const box = sandbox();
const questions = fc.record({
  hypothesis: fc.oneof(literals(VARIABLES), clauses(VARIABLES, 1), formulas(VARIABLES)),
  given: fc.array(fc.oneof(literals(VARIABLES), formulas(VARIABLES, 1)), { maxLength: 2 }),
});

/** Runs `check` on consistent random questions, with the library's options for the evidence. */
function forAll(arbitrary, check, { numRuns = 60, compile = fc.constant({}) } = {}) {
  const property = fc.asyncProperty(
    arbitrary,
    compile,
    fc.array(questions, { minLength: 3, maxLength: 3 }),
    async (base, how, asked) =>
      using(await box.compile(kbOf(base), how), async (open) => {
        for (const { hypothesis, given } of asked) {
          const oracle = new Oracle(base.symbols, [...base.formulas, ...given]);
          const text = printFormula(hypothesis, base.symbols);
          const options = { given: given.map((formula) => printFormula(formula, base.symbols)), limit: Infinity };
          if (oracle.models.length > 0) await check({ open, oracle, hypothesis, text, options });
          else await expect(open.query(text, options)).rejects.toMatchObject({ code: "inconsistent" });
        }
      }),
  );
  return fc.assert(property, { numRuns: Number(process.env.RUNS ?? numRuns) });
}

function faultsOf({ symbols, choices, assumptions }) {
  const normal = choices.map((values) => values.toSorted((a, b) => symbols[b].probability - symbols[a].probability)[0]);
  return assumptions
    .filter((v) => !normal.includes(v))
    .map((v) => 2 * v + (symbols[v].choice || symbols[v].probability < 0.5 ? 0 : 1));
}

const anyBases = fc.oneof(bases, basesWithChoices);
const anyBounds = fc.constantFrom({}, {}, { maxHead: 0 }, { maxHead: 1 }, { maxHead: 1, maxOrder: 1 });

const expectWhole = (family, expected, oracle) => expectFamily(family, expected, oracle);

async function checkFaults({ open, oracle, hypothesis, text, options }, expectSets = expectWhole) {
  const faults = faultsOf(oracle);
  const proves = (x) => oracle.proves(x, hypothesis);
  const supports = oracle.faultSets(faults, (x) => oracle.isConsistent(x) && proves(x));
  const answer = await open.query(text, { ...options, faults: true });
  // The solver finds the least sets under which the hypothesis can hold, and keeps those under which it must.
  const possible = oracle.faultSets(faults, (x) => !oracle.proves(x, not(hypothesis))).map(String);
  const due = supports.filter((set) => possible.includes(String(set)));
  expectSets(answer.supports, supports, oracle, due);
  expectSets(answer.quasiSupports, oracle.faultSets(faults, proves), oracle);
  const short = await open.query(text, { ...options, faults: true, maxSize: 1, fields: ["supports"] });
  expectSets(
    short.supports,
    supports.filter((set) => set.length <= 1),
    oracle,
  );
  const { contradictions } = await open.conflicts({ ...options, faults: true });
  expectSets(
    contradictions,
    oracle.faultSets(faults, (x) => !oracle.isConsistent(x)),
    oracle,
  );
  const diagnoses = oracle.faultSets(faults, oracle.isConsistent);
  const least = Math.min(...diagnoses.map((set) => set.length));
  expect(setsOf((await open.diagnose({ ...options, faults: true })).diagnoses)).toEqual(oracle.named(diagnoses));
  const smallest = await open.diagnose({ ...options, faults: true, smallest: true });
  expect(setsOf(smallest.diagnoses)).toEqual(oracle.named(diagnoses.filter((set) => set.length === least)));
  return answer.supports.complete;
}

test("sets of faults equal enumeration", () =>
  forAll(anyBases, async (question) => expect(await checkFaults(question)).toBeUndefined(), { compile: anyBounds }));

test("with no BDD, the solver's sets of faults are right, and complete unless they say otherwise", async () => {
  const seen = new Set();
  const check = (question) =>
    tuned({ search: { rivals: -1 } }, async () => seen.add(await checkFaults(question, expectAtLeast)));
  await forAll(anyBases, (question) => check({ ...question, options: { ...question.options, via: "search" } }), {
    numRuns: 30,
  });
  expect(seen).toEqual(new Set([undefined, false]));
});

test("importance and sensitivity equal enumeration", () =>
  forAll(
    anyBases,
    async ({ open, oracle, hypothesis, text, options }) => {
      const { importance, support } = await open.importance(text, options);
      if (oracle.support(hypothesis) === null) return expect(importance).toBeNull();
      expectClose(support, oracle.support(hypothesis));
      expect(importance).toHaveLength(oracle.assumptions.length);
      const { sensitivity } = await open.query(text, { ...options, sensitivity: true });
      for (const v of oracle.assumptions) {
        const { name, probability, choice } = oracle.symbols[v];
        // The other values of a choice keep their proportions.
        const at = (p) => {
          const moved = (s, w) =>
            w === v ? p : choice && s.choice === choice ? (s.probability * (1 - p)) / (1 - probability) : s.probability;
          const changed = oracle.symbols.map((s, w) => ({ ...s, probability: moved(s, w) }));
          return new Oracle(changed, oracle.formulas).support(hypothesis);
        };
        const [whole, ifTrue, ifFalse] = [support, at(1), at(0)];
        const over = (a, b) => (a === null || b === null || b === 0 ? null : a / b);
        const birnbaum = ifTrue === null || ifFalse === null ? null : ifTrue - ifFalse;
        const proved = oracle.mass((x) => oracle.isConsistent(x) && oracle.proves(x, hypothesis));
        const expected = {
          birnbaum,
          criticality: birnbaum === null ? null : over(birnbaum * probability, whole),
          diagnostic: over(
            oracle.mass((x) => x.includes(2 * v) && oracle.isConsistent(x) && oracle.proves(x, hypothesis)),
            proved,
          ),
          raw: over(ifTrue, whole),
          rrw: over(whole, ifFalse),
        };
        const row = importance.find(({ assumption }) => assumption === name);
        for (const [measure, value] of Object.entries(expected)) {
          if (value === null) expect(row[measure], measure).toBeNull();
          else expect(Math.abs(row[measure] - value), measure).toBeLessThan(1e-9 * (1 + Math.abs(value)));
        }
        const slope = (at(probability + 1e-7) - at(probability - 1e-7)) / 2e-7;
        const { derivative } = sensitivity.find(({ assumption }) => assumption === name);
        expect(Math.abs(derivative - slope)).toBeLessThan(1e-4 * (1 + Math.abs(slope)));
      }
    },
    { numRuns: 30 },
  ));

test("orders, containing and evidence equal enumeration", () =>
  forAll(
    anyBases,
    async ({ open, oracle, hypothesis, text, options }) => {
      const supports = oracle.supports(hypothesis);
      const { orders, evidence } = await open.query(text, { ...options, fields: ["orders", "evidence"] });
      const counts = range(VARIABLES + 1).map((size) => [
        size,
        String(supports.filter((set) => set.length === size).length),
      ]);
      expect(orders).toEqual(Object.fromEntries(counts.filter(([, count]) => count !== "0")));
      expectClose(Number(evidence), oracle.mass(oracle.isConsistent));
      for (const literal of oracle.assumptions.flatMap((v) => [2 * v, 2 * v + 1])) {
        const answer = await open.query(text, {
          ...options,
          containing: printLiteral(literal, oracle.symbols),
          fields: ["supports"],
        });
        expect(setsOf(answer.supports)).toEqual(oracle.named(supports.filter((set) => set.includes(literal))));
      }
    },
    { numRuns: 40 },
  ));

test("orders past 2^53 and evidence below the least double are exact", async () => {
  await box.ask(groups(40, 3), async (open) => {
    expect((await open.query("top", { fields: ["orders"] })).orders).toEqual({ 40: String(3n ** 40n) });
  });
  const names = range(110).map((i) => `a${i}`);
  await box.ask(names.map((name) => `assume ${name} 2e-10`).join("\n"), async (open) => {
    const { evidence } = await open.conflicts({ given: names, fields: ["evidence"] });
    expect(evidence).toBe("1.29807421463371e-1067");
  });
});

test("a basic event and a part that is not ok are faults however probable", async () => {
  await box.ask("assume ok_pump 0.2\nassume rain 0.2\nassume sun 0.5\n!ok_pump & rain & !sun -> wet", async (open) => {
    expect(setsOf((await open.query("wet", { faults: true })).supports)).toEqual(["!ok_pump !sun rain"]);
  });
  const tree = `<opsa-mef><define-fault-tree name="t">
    <define-gate name="top"><and><basic-event name="a"/><not><basic-event name="b"/></not></and></define-gate>
    <define-basic-event name="a"><float value="0.9"/></define-basic-event>
    <define-basic-event name="b"><float value="0.9"/></define-basic-event></define-fault-tree></opsa-mef>`;
  await using(await box.compile(tree, {}, "tree.xml"), async (open) => {
    expect((await open.query("top", { faults: true })).supports.items).toEqual([{ literals: ["a"], probability: 0.9 }]);
  });
});

test("with choices, every question on every route equals enumeration over the values", () =>
  forAll(
    basesWithChoices,
    async ({ open, oracle, hypothesis, text, options: common }) => {
      const { maxHead, maxOrder } = await open.info();
      for (const via of maxHead === null ? ["auto", "index", "diagram", "resolution", "search"] : ["auto"]) {
        const options = { ...common, via };
        const answer = await open.query(text, options);
        expectFamily(answer.supports, oracle.supports(hypothesis), oracle, { maxOrder });
        expectFamily(answer.quasiSupports, oracle.quasiSupports(hypothesis), oracle, { maxOrder });
        expectFamily(
          (await open.query(text, { ...options, fields: ["supports"] })).supports,
          oracle.supports(hypothesis),
          oracle,
          { maxOrder },
        );
        expectClose(answer.support, oracle.support(hypothesis));
        expectClose(answer.plausibility, oracle.plausibility(hypothesis));
        expectClose(answer.conflict, oracle.conflict());
        expectFamily((await open.conflicts(options)).contradictions, oracle.contradictions(), oracle, { maxOrder });
        expectFamily((await open.explain(text, options)).supports, oracle.supports(hypothesis), oracle, { maxOrder });
        const { diagnoses, posteriors } = await open.diagnose(options);
        expectFamily(diagnoses, oracle.diagnoses(), oracle);
        for (const v of oracle.assumptions)
          expectClose(
            posteriors[oracle.symbols[v].name],
            oracle.posterior((x) => x.includes(2 * v)),
          );
      }
      if (maxOrder !== null) return;
      for (const degreeMethod of ["abraham", "heidtmann"])
        expectClose((await open.query(text, { ...common, degreeMethod })).support, oracle.support(hypothesis));
    },
    { compile: anyBounds },
  ));

const SKY = "choose sky: sun 0.5, rain 0.3, snow 0.2\nsky.rain | sky.snow -> wet";

test("another probability for a value leaves the others their proportions", () =>
  box.ask(SKY, async (open) => {
    expectClose((await open.query("sky.rain", { probabilities: { "sky.sun": 0.9 } })).support, 0.06);
    expectClose((await open.query("wet", { probabilities: { "sky.sun": 0.1, "sky.rain": 0.2 } })).support, 0.9);
    await expect(open.query("wet", { probabilities: { "sky.sun": 0.9, "sky.rain": 0.2 } })).rejects.toThrow(/sum to 1/);
  }));

test("the SQL views speak of a choice's values", async () => {
  const database = await box.compile(SKY);
  expect(select(database, "SELECT * FROM contradictions")).toEqual([]);
  const supports = (literal) =>
    select(database, "SELECT assumptions, probability FROM supports WHERE literal = ? ORDER BY 1", literal);
  const wet = [
    { assumptions: "sky.rain", probability: 0.3 },
    { assumptions: "sky.snow", probability: 0.2 },
  ];
  expect([supports("wet"), supports("!sky.sun"), supports("sky.rain")]).toEqual([wet, wet, [wet[0]]]);
});

test.each([{ smallest: true }, { maxSize: 2 }])("a searched diagnosis names only the value that holds: %j", (options) =>
  box.ask("choose k: x 0.5, y 0.3, z 0.2\nassume ok 0.9\nseen -> k.y\nok -> !seen", async (open) => {
    for (const via of ["auto", "search"]) {
      const { diagnoses } = await open.diagnose({ ...options, given: "seen", via });
      expect(diagnoses.items.map(({ literals }) => literals)).toEqual([["k.y", "!ok"]]);
    }
  }),
);

test("the Fussell-Vesely measure equals enumeration", () =>
  forAll(
    anyBases,
    async ({ open, oracle, hypothesis, text, options }) => {
      const { importance, support } = await open.importance(text, { ...options, fussellVesely: true });
      const sets = oracle.faultSets(faultsOf(oracle), (x) => oracle.isConsistent(x) && oracle.proves(x, hypothesis));
      for (const { assumption, fussellVesely } of importance ?? []) {
        const holding = sets.filter((set) => set.some((literal) => oracle.symbols[literal >> 1].name === assumption));
        expectClose(fussellVesely, support ? oracle.support(or(holding.map((set) => and(set)))) / support : null, 1e-9);
      }
    },
    { numRuns: 20, compile: anyBounds },
  ));
