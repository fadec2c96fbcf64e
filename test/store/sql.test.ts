import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import fc from "fast-check";
import { expect, test } from "vitest";
import { MIGRATIONS } from "../../migrations/index.js";
import { fromSigned, toSigned } from "../../src/logic/literal.js";
import { FORMAT_VERSION } from "../../src/store/connection.js";
import { APPLICATION_ID } from "../../src/store/files.js";
import { StoredBase } from "../../src/store/reader.js";
import { LOOKUPS } from "../../src/store/row-index.js";
import { adder, groups } from "../support/generate.ts";
import { canonical, Oracle, range } from "../support/oracle.ts";
import { bases, kbOf, literals, VARIABLES } from "../support/random.ts";
import { expectClose, hasProgram, ROOT, sandbox, select, using } from "../support/sandbox.ts";
import { tuned } from "../support/tune.ts";

const box = sandbox();
const split = (text) => (text === "true" ? [] : text.split(" & "));

test("every statement of a clause query searches an index and scans nothing", async () => {
  const database = await box.compile(adder(2));
  for (const query of Object.values(LOOKUPS)) {
    const { sql } = query.compile();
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
  const base = new StoredBase(await box.compile(adder(2)));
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

test("the views hold the contradictions and each literal's supports", async () => {
  await fc.assert(
    fc.asyncProperty(bases, async (base) => {
      const oracle = new Oracle(base.symbols, base.formulas);
      const database = await box.compile(kbOf(base));
      const same = (rows, sets) => {
        expect(canonical(rows.map((row) => split(row.assumptions)))).toEqual(oracle.named(sets));
        for (const row of rows) {
          const set = sets.find((set) => oracle.named([set])[0] === canonical([split(row.assumptions)])[0]);
          expect(row.size).toBe(set.length);
          expectClose(row.probability, oracle.prior(set));
        }
      };
      same(select(database, "SELECT * FROM contradictions"), oracle.contradictions());
      const supports = select(database, "SELECT * FROM supports");
      for (const literal of range(2 * VARIABLES)) {
        same(
          supports.filter((row) => row.literal === oracle.spell([literal])[0]),
          oracle.supports(literal),
        );
      }
    }),
    { numRuns: 80 },
  );
});

test("the file says whose it is and which format it has", async () => {
  const database = await box.compile("a");
  expect(select(database, "PRAGMA application_id")).toEqual([{ application_id: APPLICATION_ID }]);
  expect(select(database, "PRAGMA user_version")).toEqual([{ user_version: FORMAT_VERSION }]);
  expect(Object.keys(MIGRATIONS)).toHaveLength(FORMAT_VERSION);
});

test.skipIf(!hasProgram("sqlite3"))("the sqlite3 shell reads every view as the library does", async () => {
  const database = await box.compile(`${adder(1)}\nfact a0 & b0 & !c1\nassume "it's" 0.5\n"it's" -> "k=0"`);
  const views = select(database, "SELECT name FROM sqlite_schema WHERE type = 'view'").map((row) => row.name);
  expect(views).toEqual(["prime_implicates", "contradictions", "supports"]);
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
