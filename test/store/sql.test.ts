import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import fc from "fast-check";
import { expect, test } from "vitest";
import { MIGRATIONS } from "../../migrations/index.js";
import { or } from "../../src/logic/formula.js";
import { fromSigned, toSigned } from "../../src/logic/literal.js";
import { FORMAT_VERSION } from "../../src/store/connection.js";
import { APPLICATION_ID } from "../../src/store/files.js";
import { CompiledFile } from "../../src/store/reader.js";
import { LOOKUPS } from "../../src/store/row-index.js";
import { adder, groups } from "../support/generate.ts";
import { canonical, Oracle, range } from "../support/oracle.ts";
import { bases, basesWithChoices, kbOf, literals, VARIABLES } from "../support/random.ts";
import { expectClose, hasProgram, ROOT, sandbox, select, setsOf, using } from "../support/sandbox.ts";
import { tuned } from "../support/tune.ts";

const box = sandbox();
const split = (text) => (text === "true" ? [] : text.split(" & "));

test("every statement of a clause query searches an index and scans nothing", async () => {
  const database = await box.compile(adder(2));
  for (const sql of Object.values(LOOKUPS)) {
    const plan = select(database, `EXPLAIN QUERY PLAN ${sql}`, ...sql.match(/\?/g).map(() => 1)).map(
      (row) => row.detail,
    );
    expect(plan).toContainEqual(
      expect.stringMatching(
        /^SEARCH implicate USING (COVERING )?INDEX implicate_by_head|^SEARCH implicate_literal USING PRIMARY KEY/,
      ),
    );
    expect(plan).not.toContainEqual(expect.stringMatching(/SCAN implicate|TEMP B-TREE/));
  }
});

test.each([
  ["the index on heads", { postingsPerLiteral: 0, uncachedLookups: Infinity }],
  ["the index by literal", { postingsPerLiteral: 1e6, leastLiteralsByLiteral: 0, uncachedLookups: Infinity }],
  ["the cache", { uncachedLookups: 0 }],
  ["a cache that is too small", { uncachedLookups: 0, cachedRowsPerLiteral: 60, cachedBytes: 30_000 }],
])("%s finds exactly the rows whose heads are within a clause", async (_, lookup) => {
  const base = new CompiledFile(await box.compile(adder(2)));
  const rows = base.db.prepare("SELECT head, tail FROM implicate WHERE head <> '[]'").all();
  const ids = base.db.prepare("SELECT id FROM symbol WHERE NOT is_assumption ORDER BY id").pluck().all();
  const property = fc.property(fc.subarray(ids, { minLength: 1 }), fc.nat(), (chosen, signs) => {
    const signed = chosen.map((id, i) => ((signs >> i) & 1 ? -id : id));
    const within = rows.filter(({ head }) => JSON.parse(head).every((literal) => signed.includes(literal)));
    const found = base.index.tailsWithin(signed.map(fromSigned), Infinity);
    expect(found.map((tail) => JSON.stringify(tail.map(toSigned))).sort()).toEqual(
      within.map(({ tail }) => tail).sort(),
    );
    if (within.length > 0) expect(base.index.tailsWithin(signed.map(fromSigned), within.length - 1)).toBeNull();
  });
  await tuned({ lookup }, () => fc.assert(property));
  base.close();
});

test("the sets that contain a literal come from the index by literal, and without it from the rest", async () => {
  const database = await box.compile(groups(4, 6), { keep: ["top"] });
  const ask = () =>
    using(database, (base) => base.query("top", { fields: ["supports"], containing: "e0_0", limit: 0 }));
  expect(await ask()).toMatchObject({ supports: { count: "216" }, via: "index" });
  const db = new Database(database);
  db.exec("DELETE FROM implicate_literal WHERE implicate_id = 1");
  expect((await ask()).supports.count).toBe("215");
  db.exec("DROP TABLE implicate_literal").close();
  expect(await ask()).toMatchObject({ supports: { count: "216" }, via: "index" });
});

/** Bases whose contradictions mostly name a value, so that several of them together can force another. */
const basesWithForcedValues = basesWithChoices.chain((base) => {
  const values = range(VARIABLES).filter((v) => base.symbols[v].choice);
  const denial = fc
    .tuple(fc.constantFrom(...values), fc.array(literals(VARIABLES), { minLength: 1, maxLength: 2 }))
    .map(([value, rest]) => or([2 * value + 1, ...rest]));
  const symbols = base.symbols.map((s) => (s.assumption ? s : { ...s, assumption: true, probability: 0.3 }));
  return fc.array(denial, { minLength: 3, maxLength: 7 }).map((formulas) => ({ symbols, formulas }));
});
const anyBases = fc.oneof(bases, basesWithChoices, basesWithForcedValues, basesWithForcedValues);

/** Each row of the views is a set of the enumeration's, once and in the symbols' order. A whole file has them all. */
async function checkViews(base, options) {
  const oracle = new Oracle(base.symbols, base.formulas);
  const database = await box.compile(kbOf(base), options);
  const check = (rows, sets) => {
    const byText = new Map(sets.map((set) => [oracle.spell(set).join(" & ") || "true", set]));
    for (const row of rows) {
      expect([...byText.keys()], row.literal).toContain(row.assumptions);
      const set = byText.get(row.assumptions);
      byText.delete(row.assumptions);
      expect(row.size).toBe(set.length);
      expectClose(row.probability, oracle.prior(set));
    }
    if (!options) expect([...byText.keys()]).toEqual([]);
  };
  const setsIn = (rows) => canonical(rows.map((row) => split(row.assumptions)));
  const contradictions = select(database, "SELECT * FROM contradictions");
  check(contradictions, oracle.contradictions());

  const isValue = (literal) => base.symbols[literal >> 1].choice !== undefined;
  const isAssumption = (literal) => base.symbols[literal >> 1].assumption;
  const choicesIn = (clause) => clause.filter(isValue).map((literal) => base.symbols[literal >> 1].choice);
  const implicates = oracle
    .primeImplicates()
    .filter((clause) => clause.every((literal) => literal & 1 || !isValue(literal)))
    .filter((clause) => new Set(choicesIn(clause)).size === choicesIn(clause).length)
    .map((clause) => oracle.spell(clause.toSorted((a, b) => isAssumption(b) - isAssumption(a))).join(" | ") || "false");
  const clauses = select(database, "SELECT clause FROM prime_implicates").map((row) => row.clause);
  expect(clauses.toSorted()).toEqual(implicates.filter((clause) => !options || clauses.includes(clause)).sort());

  const supports = select(database, "SELECT * FROM supports");
  await using(database, async (opened) => {
    for (const literal of range(2 * VARIABLES)) {
      const [text] = oracle.spell([literal]);
      const rows = supports.filter((row) => row.literal === text);
      check(rows, oracle.supports(literal));
      if (options || oracle.models.length === 0) continue;
      const answer = await opened.query(text, { fields: ["supports"], limit: Infinity });
      expect(setsIn(rows)).toEqual(setsOf(answer.supports));
    }
    if (!options && oracle.models.length > 0)
      expect(setsIn(contradictions)).toEqual(setsOf((await opened.conflicts({ limit: Infinity })).contradictions));
  });
}

test("the views of a whole file hold the lists of the library and of enumeration", async () => {
  await fc.assert(
    fc.asyncProperty(anyBases, (base) => checkViews(base)),
    { numRuns: 120 },
  );
});

test("the views of a bounded file have no false row", async () => {
  const bounds = fc.record(
    {
      maxHead: fc.nat(2),
      maxOrder: fc.nat(3),
      cutOff: fc.constantFrom(0, 0.01, 0.05, 0.1, 0.25, 0.3, 0.5, 1),
      maxRows: fc.nat(6),
      keep: fc.constantFrom(["d*"], ["!*"], ["f*", "!c*"]),
    },
    { requiredKeys: [] },
  );
  await fc.assert(fc.asyncProperty(anyBases, bounds, checkViews), { numRuns: 200 });
});

const DIE = "choose die: low 0.5, mid 0.3, high 0.2\nassume u 0.4\nassume v 0.1\n";
test.each([
  ["one other value", "choose s: on 0.7, off 0.3\nassume u 0.4\ns.off -> u", {}, "s.on", { "!u": 0.6, "s.on": 0.7 }],
  ["a fact", `${DIE}fact !die.mid & !die.high`, {}, "die.low", { true: 1 }],
  ["two rules", `${DIE}u -> !die.mid\nv -> !die.high`, {}, "die.low", { "u & v": 0.04, "die.low": 0.5 }],
  ["rules at odds", `${DIE}u -> !die.mid\nv -> !die.high\n!u | !v`, {}, "die.low", { "die.low": 0.5 }],
  ["a rule past the cut-off", `${DIE}!v`, { cutOff: 0.15 }, "v", {}],
  ["a bound that hides nothing", `${DIE}!v`, { cutOff: 0.15, maxOrder: 1 }, "u", { u: 0.4 }],
  ["no order at all", `${DIE}!v`, { maxOrder: 0 }, "!v", {}],
  ["no probability", "assume u\nassume v 0.5\nu -> v", {}, "v", { u: null, v: 0.5 }],
  ["a probability near 1", "assume u 0.999999999999", {}, "!u", { "!u": 1e-12 }],
  ["a fixed value", "choose s: on 0.7, off 0.3, lost 0\n!s.off", { fixCertain: true }, "s.on", { true: 1 }],
])("a literal's supports in SQL, with %s", async (_, text, options, literal, expected) => {
  const rows = select(await box.compile(text, options), "SELECT * FROM supports WHERE literal = ?", literal);
  expect(rows.map((row) => row.assumptions).sort()).toEqual(Object.keys(expected).sort());
  for (const row of rows) expectClose(row.probability, expected[row.assumptions]);
});

test("one literal's supports are read through indexes", async () => {
  const plan = select(await box.compile(adder(1)), "EXPLAIN QUERY PLAN SELECT * FROM supports WHERE literal = 'c1'");
  const details = plan.map((row) => row.detail);
  expect(details).toContainEqual(expect.stringMatching(/^SEARCH x USING PRIMARY KEY \(literal=\? AND implicate_id<\?/));
  expect(details).not.toContainEqual(expect.stringMatching(/^SCAN [ixz]\b|^MATERIALIZE (support|contradiction)/));
});

test("the file says whose it is and which format it has", async () => {
  const database = await box.compile("a");
  expect(select(database, "PRAGMA application_id")).toEqual([{ application_id: APPLICATION_ID }]);
  expect(select(database, "PRAGMA user_version")).toEqual([{ user_version: FORMAT_VERSION }]);
  expect(Object.keys(MIGRATIONS)).toHaveLength(FORMAT_VERSION);
});

test.skipIf(!hasProgram("sqlite3"))("the sqlite3 shell reads every view as the library does", async () => {
  const database = await box.compile(
    `${adder(1)}\nfact a0 & b0 & !c1\nassume "it's" 0.5\n"it's" -> "k=0"\n${DIE}u -> !die.mid\nv -> !die.high\nrain -> wet`,
  );
  const views = select(database, "SELECT name FROM sqlite_schema WHERE type = 'view'").map((row) => row.name);
  expect(views).toEqual([
    "prime_implicates",
    "contradictions",
    "supports",
    "forced_literals",
    "implications",
    "support_literals",
  ]);
  for (const view of views) {
    const shell = JSON.parse(
      execFileSync("sqlite3", ["-json", database, `SELECT * FROM ${view}`], { encoding: "utf8" }),
    );
    const rows = select(database, `SELECT * FROM ${view}`);
    expect(shell).toEqual(
      rows.map((row) => ("probability" in row ? { ...row, probability: expect.closeTo(row.probability, 14) } : row)),
    );
  }
});

test("the manual's query for Theorem 6 gives the minimal quasi-supports", async () => {
  const [, recipe] = /```sql theorem6.sql\n(.*?)```/s.exec(readFileSync(join(ROOT, "docs/sql.md"), "utf8"));
  await fc.assert(
    fc.asyncProperty(bases, fc.array(literals(VARIABLES), { minLength: 1, maxLength: 4 }), async (base, clause) => {
      const oracle = new Oracle(base.symbols, base.formulas);
      const values = clause.map((literal) => `('${base.symbols[literal >> 1].name}', ${literal & 1 ? -1 : 1})`);
      const rows = select(await box.compile(kbOf(base)), recipe.replace(/VALUES .*\),\n/, `VALUES ${values}),\n`));
      const expected = oracle.quasiSupports({ kind: "or", operands: clause });
      expect(canonical(rows.map((row) => split(row.quasi_support)))).toEqual(oracle.named(expected));
    }),
  );
});
