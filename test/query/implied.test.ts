/** Consequences and next tests, against enumeration. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { compile, compileEach, load } from "../../src/index.js";
import { printFormula, printLiteral } from "../../src/logic/print.js";
import { Oracle, range } from "../support/oracle.ts";
import { bases, basesWithChoices, formulas, kbOf, literals, VARIABLES } from "../support/random.ts";
import { CORPUS, expectClose, sandbox, using } from "../support/sandbox.ts";

const box = sandbox();
const certain = bases.map((base) => ({
  ...base,
  symbols: base.symbols.map(({ name }) => ({ name, assumption: false })),
}));
const evidence = fc.oneof(
  fc.array(literals(VARIABLES), { maxLength: 3 }),
  fc.array(formulas(VARIABLES, 1), { maxLength: 1 }),
);
const compiles = fc.constantFrom(
  {},
  {},
  { maxRows: 0 },
  { maxHead: 0 },
  { maxHead: 1 },
  { maxHead: 2 },
  { maxOrder: 1 },
);

function forAll(check) {
  const routes = fc.constantFrom("auto", "auto", "auto", "search", "resolution");
  const property = fc.asyncProperty(
    fc.oneof(bases, basesWithChoices, certain),
    compiles,
    evidence,
    routes,
    async (base, how, given, via) => {
      const oracle = new Oracle(base.symbols, [...base.formulas, ...given]);
      const options = { given: given.map((formula) => printFormula(formula, base.symbols)), via, limit: Infinity };
      const propositions = range(VARIABLES).filter((v) => !base.symbols[v].assumption);
      await using(await box.compile(kbOf(base), how), async (open) => {
        if (oracle.models.length === 0)
          await expect(open.implied(options)).rejects.toMatchObject({ code: "inconsistent" });
        else if (oracle.mass(oracle.isConsistent) > 0 && propositions.length > 0)
          await check(open, oracle, propositions, options);
      });
    },
  );
  return fc.assert(property, { numRuns: Number(process.env.RUNS ?? 150) });
}

test("implied gives every literal with any support, the greatest first", () =>
  forAll(async (open, oracle, propositions, options) => {
    const expected = propositions.flatMap((v) => [2 * v, 2 * v + 1]).filter((literal) => oracle.support(literal) > 0);
    const { implied, count } = await open.implied(options);
    expect([count, implied.length]).toEqual([expected.length, expected.length]);
    for (const literal of expected)
      expectClose(
        implied.find((row) => row.literal === printLiteral(literal, oracle.symbols)).support,
        oracle.support(literal),
      );
    expect(implied).toEqual(implied.toSorted((a, b) => b.support - a.support));
  }));

test("a test's information is the entropy that the assumptions are expected to lose", () =>
  forAll(async (open, oracle, propositions, options) => {
    const entropy = (masses) => {
      const whole = masses.reduce((a, b) => a + b);
      return masses.reduce((sum, mass) => sum - (mass > 0 ? (mass / whole) * Math.log2(mass / whole) : 0), 0);
    };
    const cases = oracle.configurations.filter(oracle.isConsistent);
    const { tests } = await open.diagnose({ ...options, tests: "*", fields: [] });
    expect(tests).toHaveLength(propositions.length);
    for (const v of propositions) {
      const after = [2 * v, 2 * v + 1].map((seen) => {
        const masses = cases.map(
          (x) => oracle.prior(x) * (oracle.proves(x, seen) ? 1 : oracle.proves(x, seen ^ 1) ? 0 : 0.5),
        );
        return (masses.reduce((a, b) => a + b) / oracle.mass(oracle.isConsistent)) * entropy(masses);
      });
      const { information } = tests.find(({ proposition }) => proposition === oracle.symbols[v].name);
      expect(information).toBeCloseTo(entropy(cases.map((x) => oracle.prior(x))) - after[0] - after[1], 10);
    }
    expect(tests).toEqual(tests.toSorted((a, b) => b.information - a.information));
  }));

test("implied keeps to the field, tests reach hidden propositions, and a wrong name is refused", () =>
  box.ask(
    "assume a 0.9\na -> inner\ninner -> out",
    async (open) => {
      expect((await open.implied()).implied).toEqual([{ literal: "out", support: 0.9 }]);
      expect(await open.diagnose({ tests: "inner", fields: [] })).toMatchObject({
        tests: [{ proved: 0.9, refuted: 0 }],
        via: "search",
      });
      for (const tests of ["a", "x*", "iner"]) await expect(open.diagnose({ tests })).rejects.toThrow(/`tests`/);
    },
    { hide: ["inner"] },
  ));

test.each([
  [{}, "auto"],
  [{}, "search"],
  [{}, "resolution"],
  [{ maxHead: 0 }, "auto"],
])("evidence of probability 0 leaves every degree undefined: %j by %s", (how, via) =>
  box.ask(
    "assume a 0\nassume b 0.5\np -> a\nb -> q",
    async (open) => {
      const { implied, notes } = await open.implied({ given: "p", via });
      expect(implied).toEqual(["p", "!p", "q", "!q"].map((literal) => ({ literal, support: null })));
      expect(notes).toEqual((await open.query("q", { given: "p", via })).notes);
      expect((await open.diagnose({ given: "p", via, tests: "*", fields: [] })).tests).toEqual(
        ["p", "q"].map((proposition) => ({ proposition, information: null, proved: null, refuted: null })),
      );
    },
    how,
  ),
);

test.skipIf(!CORPUS).each([
  ["cnf/feature-models/uClibc-Knueppel2017.dimacs", {}, 44, 31],
  ["cnf/feature-models/BusyBox-Knueppel2017-1.18.0.dimacs", {}, 23, 18],
  ["cnf/feature-models/automotive01-Kowal2016.dimacs", { maxHead: 1 }, 100, 195],
  ["large-cnf/FreeBSD-AlHajjaji2019-8.0.0.dimacs", { maxHead: 0 }, 4, 38],
])("%s has its published core and dead features", async (file, options, core, dead) => {
  const base = await load(join(CORPUS, file), options);
  const { implied } = await base.implied({ limit: Infinity });
  await base.close();
  expect(
    [false, true].map((isDead) => implied.filter(({ literal }) => literal.startsWith("!") === isDead).length),
  ).toEqual([core, dead]);
});

test("sources may be text, and load leaves no file behind", async () => {
  const stage = (i) => ({ name: `stage${i}.kb`, text: `assume ok${i} 0.5\nok${i} & é${i} -> é${i + 1}` });
  const base = await load([...range(3).map(stage), box.write("start.kb", "é0\nassume spare")]);
  expect((await base.query("é3")).support).toBe(0.125);
  expect(base.warnings).toMatchObject([{ line: 2 }]);
  const { database } = await base.info();
  await base.close();
  expect(existsSync(database)).toBe(false);

  const xml =
    '<?xml version="1.0" encoding="ISO-8859-1"?><opsa-mef><define-fault-tree name="t"><define-gate name="é"><or><basic-event name="a"/></or></define-gate><define-basic-event name="a"/></define-fault-tree></opsa-mef>';
  expect((await compile({ name: "tree.xml", text: xml }, box.path("tree.db"))).top).toEqual(["é"]);
  expect(await compileEach(range(2).map(stage), { outDir: box.folder })).toMatchObject([
    { primeImplicates: "1" },
    { database: box.path("stage1.db") },
  ]);
  await expect(load({ name: "bad.kb", text: "a &" })).rejects.toThrow(/^bad.kb:1:/);
  await expect(load([stage(0), { ...stage(1), name: "stage0.kb" }])).rejects.toThrow(/two different sources/);
  await expect(load({ text: "a" })).rejects.toMatchObject({ code: "usage" });
});

test("the commands print implied and tests as text, JSON and CSV, whatever the names hold", () => {
  const source = 'assume a 0.5\nassume b 0.25\na <-> "x,*"\nb <-> "=y"\nb -> "-z"';
  expect(box.run(["compile", box.write("names.kb", source)]).status).toBe(0);
  const printed = (...args) => box.run([args[0], "names.db", ...args.slice(1)]).stdout;
  expect(JSON.parse(printed("implied", "--given", "b", "--limit", "2", "--json"))).toMatchObject({
    implied: [
      { literal: "=y", support: 1 },
      { literal: "-z", support: 1 },
    ],
    count: 4,
    cut: true,
  });
  expect(printed("implied", "--csv")).toContain('"\'=y",0.25,');
  const ranked = (...patterns) =>
    JSON.parse(printed("diagnose", ...patterns.flatMap((p) => ["--tests", p]), "--json")).tests.map(
      (t) => t.proposition,
    );
  expect(ranked("*")).toEqual(["x,*", "=y", "-z"]);
  expect(ranked('"x,*"')).toEqual(["x,*"]);
  expect(ranked("-z", "=*")).toEqual(["=y", "-z"]);
  expect(printed("diagnose", "--tests", "*")).toMatch(/\n +1 +0\.5 +0\.5 +"x,\*"\n/);
  expect(printed("diagnose", "--tests", "*", "--csv")).toContain('"x,*",1,0.5,0.5,');
});

test("the option all lists every item, as the flag does", async () => {
  const text = range(25).map((i) => `assume a${i} 0.5\na${i} -> p${i} & top`);
  const base = await load({ name: "many.kb", text: text.join("\n") });
  try {
    expect((await base.implied({ all: false })).implied).toHaveLength(20);
    expect((await base.implied({ all: true })).implied).toHaveLength(26);
    expect((await base.importance("top", { all: true })).importance).toHaveLength(25);
    expect(base.prepare({ all: true }).ask("top").supports.items).toHaveLength(25);
    await expect(base.query("top", { all: true, limit: 1 })).rejects.toThrow("exclude each other");
    await expect(base.query("top", { all: "no" })).rejects.toThrow("true or false");
  } finally {
    await base.close();
  }
});
