import { readFileSync } from "node:fs";
import Database from "better-sqlite3";
import fc from "fast-check";
import { expect, test } from "vitest";
import { amendWith } from "../../src/compile/facts.js";
import { add, retract } from "../../src/index.js";
import { printFormula } from "../../src/logic/print.js";
import { Oracle, range } from "../support/oracle.ts";
import { bases, formulas, kbOf, VARIABLES } from "../support/random.ts";
import { sandbox, select, storedClauses, using } from "../support/sandbox.ts";

const box = sandbox();
const rows = (database) => select(database, "SELECT * FROM implicate");
const kept = fc.subarray(range(2 * VARIABLES), { minLength: 1 });

test("a field gives the full set of implicates, filtered", async () => {
  await fc.assert(
    fc.asyncProperty(bases, kept, fc.boolean(), async (base, literals, hiding) => {
      const oracle = new Oracle(base.symbols, base.formulas);
      const hidden = literals.filter((l) => l % 2 === 0 && !base.symbols[l >> 1].assumption);
      const options = hiding ? { hide: oracle.spell(hidden) } : { keep: oracle.spell(literals) };
      const inField = (l) =>
        base.symbols[l >> 1].assumption || (hiding ? !hidden.includes(l & ~1) : literals.includes(l));
      const expected = oracle.primeImplicates().filter((clause) => clause.every(inField));
      expect(storedClauses(await box.compile(kbOf(base), options))).toEqual(oracle.named(expected));
    }),
    { numRuns: 250 },
  );
});

test("add gives what compiling everything gives, and retract undoes it", async () => {
  await fc.assert(
    fc.asyncProperty(
      bases,
      fc.array(formulas(VARIABLES), { minLength: 1, maxLength: 2 }),
      fc.option(kept, { freq: 2 }),
      async (base, facts, literals) => {
        const all = [...base.formulas, ...facts];
        const oracle = new Oracle(base.symbols, all);
        const options = { keep: oracle.spell(literals ?? []) };
        const texts = facts.map((fact) => printFormula(fact, base.symbols));
        const database = await box.compile(kbOf(base), options);
        const [original, bytes] = [rows(database), readFileSync(database)];
        if (oracle.models.length > 0) {
          await amendWith(box.pool, "add", database, texts, {});
          expect(rows(database)).toEqual(rows(await box.compile(kbOf({ ...base, formulas: all }), options)));
          await amendWith(box.pool, "retract", database, texts, {});
          expect(rows(database)).toEqual(original);
          return;
        }
        const error = await amendWith(box.pool, "add", database, texts, {}).catch((error) => error);
        expect(error.code).toBe("inconsistent");
        expect(readFileSync(database).equals(bytes)).toBe(true);
        const clash = error.diagnostics.map(({ file, line }) =>
          file === "(added)" ? facts[line - 1] : base.formulas[line - VARIABLES - 1],
        );
        expect(new Oracle(base.symbols, clash).models).toEqual([]);
        for (const drop of clash.keys())
          expect(new Oracle(base.symbols, clash.toSpliced(drop, 1)).models).not.toEqual([]);
      },
    ),
    { numRuns: 120 },
  );
});

test("retract finds a fact however it is spelt, and only a fact", async () => {
  const database = await box.compile("a -> b\nfact a | c");
  await expect(retract(database, "a -> b")).rejects.toMatchObject({ code: "usage" });
  expect((await add(database, ["c", "c"])).facts).toEqual(["a | c", "c", "c"]);
  expect((await retract(database, ["(c or a)", "c"])).facts).toEqual(["c"]);
});

test("add keeps the tables that a user has put in the file, and an open base sees the fact", async () => {
  const database = await box.compile("assume a 0.5\na & seen -> h");
  new Database(database)
    .exec("CREATE TABLE notes (id REFERENCES symbol ON DELETE CASCADE); INSERT INTO notes VALUES (1)")
    .close();
  await using(database, async (base) => {
    expect((await base.query("h")).support).toBe(0);
    await add(database, "seen");
    expect((await base.query("h")).support).toBe(0.5);
  });
  expect(select(database, "SELECT * FROM notes")).toEqual([{ id: 1 }]);
});

test("patterns: the more specific one decides, and a wrong name is an error", async () => {
  const text = "in1 -> mid\nmid -> out1\nmid -> out2";
  expect(storedClauses(await box.compile(text, { keep: ["*", "!*"], hide: ["m*d", "out2"] }))).toEqual(["!in1 out1"]);
  expect(storedClauses(await box.compile(text, { keep: ["out*", "!in1"], hide: ["*"] }))).toEqual([
    "!in1 out1",
    "!in1 out2",
  ]);
  await expect(box.compile(text, { keep: ["outt1"] })).rejects.toThrow(/did you mean "out1"/);
});

test("a question outside the field is refused with the --keep that allows it; resolution answers it", async () => {
  await box.ask(
    "assume a 0.5\na -> x\nx -> y",
    async (base) => {
      await expect(base.query("x")).rejects.toMatchObject({
        code: "outside-field",
        message: expect.stringContaining('`keep: ["y","x"]`'),
      });
      expect(await base.query("y")).toMatchObject({ support: 0.5, plausibility: null });
      expect(await base.query("x", { via: "resolution" })).toMatchObject({ support: 0.5, plausibility: 1 });
    },
    { keep: ["y"] },
  );
});

test("a fact that is hopeless in the stored variable order is added all the same", async () => {
  const assumed = ["x", "y"].flatMap((letter) => range(24).map((i) => `assume ${letter}${i} 0.5`));
  const database = await box.compile(assumed.join("\n"), { maxRows: 0 });
  const fact = range(24).map((i) => `x${i} & y${i}`);
  expect((await amendWith(box.pool, "add", database, fact.join(" | "), {})).primeImplicates).toBe(String(2 ** 24));
});
