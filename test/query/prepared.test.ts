/** The fast path for plain clauses, against the general route. */
import { renameSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ClauseReader, NOT_PLAIN } from "../../src/dispatch/clauses/clause-reader.js";
import { PlainClauses, Verdict } from "../../src/dispatch/clauses/plain-clauses.js";
import { parseFormula } from "../../src/formats/kb/formula.js";
import { add } from "../../src/index.js";
import { asClause } from "../../src/logic/formula.js";
import { toSigned } from "../../src/logic/literal.js";
import { printLiteral } from "../../src/logic/print.js";
import { OpenBase } from "../../src/query/open-base.js";
import { CompiledFile } from "../../src/store/reader.js";
import { NOT_CACHED } from "../../src/store/row-cache.js";
import { adder, ruleQuery, rules } from "../support/generate.ts";
import { range } from "../support/oracle.ts";
import { bases, basesWithChoices, kbOf, literals, VARIABLES } from "../support/random.ts";
import { sandbox, using } from "../support/sandbox.ts";
import { tuned } from "../support/tune.ts";

const box = sandbox();
const withFewer = (keeps) => (base) => ({
  ...base,
  symbols: base.symbols.map((symbol, v) => (keeps(v) ? symbol : { ...symbol, assumption: false, probability: null })),
});
const anyBases = fc.oneof(
  bases,
  basesWithChoices,
  bases.map(withFewer(() => false)),
  bases.map(withFewer((v) => v < 3)),
);
const clause = (maxLength) => fc.array(literals(VARIABLES), { minLength: 1, maxLength });
const compiles = fc.constantFrom(
  {},
  {},
  {},
  { maxRows: 0 },
  { maxHead: 2 },
  { maxHead: 1 },
  { maxOrder: 1 },
  { hide: ["*c"] },
);
const options = fc.record(
  {
    fields: fc.subarray(["support", "plausibility", "conflict", "supports", "quasiSupports", "evidence"], {
      minLength: 3,
    }),
    via: fc.constantFrom("auto", "auto", "diagram", "index"),
    limit: fc.nat(3),
    maxSize: fc.nat(2),
  },
  { requiredKeys: [] },
);

function outcome(ask) {
  try {
    return { ...ask(), hypothesis: "" };
  } catch ({ code, message }) {
    return { code, message };
  }
}

test("by text and by numbers, the fast path equals the general route, field for field", async () => {
  const verdicts = new Set();
  const property = fc.asyncProperty(
    anyBases,
    compiles,
    options,
    fc.option(clause(2), { nil: [], freq: 2 }),
    fc.array(clause(3), { minLength: 12, maxLength: 12 }),
    async (base, how, asked, given, clauses) => {
      const database = await box.compile(kbOf(base), how);
      const spell = (some) => some.map((literal) => printLiteral(literal, base.symbols));
      const all = { ...asked, given: spell(given) };
      await using(database, (open) => {
        const prepared = open.prepare(all);
        for (const own of clauses) {
          const text = spell(own).join(" | ");
          // Brackets make it no plain clause.
          const general = outcome(() => prepared.ask(`(${text})`));
          expect(outcome(() => prepared.ask(text))).toEqual(general);
          expect(outcome(() => prepared.askAll(Int32Array.of(...own.map(toSigned), 0))[0])).toEqual(general);
        }
      });
      const stored = new CompiledFile(database);
      outcome(() => {
        const plain = PlainClauses.for(new OpenBase(stored), all);
        for (const own of plain ? clauses : []) verdicts.add(plain.classify(Int32Array.from(own), own.length));
      });
      stored.close();
    },
  );
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 300) });
  expect([...verdicts].sort()).toEqual(Object.values(Verdict));
});

test("so it does on long clauses with many supports, while diagrams are collected and caches emptied", async () => {
  const database = await box.compile(adder(3), {
    keep: ["a*", "!a*", "b*", "!b*", "s*", "!s*", "c0", "!c0", "c3", "!c3"],
  });
  const names = ["c0", "c3", ...range(3).flatMap((i) => [`a${i}`, `b${i}`, `s${i}`])];
  const signed = (chosen, signs) => chosen.map((name, i) => ((signs >> i) & 1 ? `!${name}` : name));
  await tuned({ lookup: { uncollectedNodes: 200, cachedConjunctions: 20, maxRows: 60 } }, () =>
    using(database, (open) => {
      for (const given of [[], ["a0", "b0", "!c0", "s0"]]) {
        const prepared = open.prepare({ given, limit: 5, fields: ["support", "plausibility", "conflict", "supports"] });
        const free = names.filter((name) => given.length === 0 || !name.endsWith("0"));
        fc.assert(
          fc.property(fc.subarray(free, { minLength: free.length - 3 }), fc.nat(2047), (chosen, signs) => {
            const text = signed(chosen, signs).join(" | ");
            expect({ ...prepared.ask(text), hypothesis: "" }).toEqual({ ...prepared.ask(`(${text})`), hypothesis: "" });
          }),
        );
      }
    }),
  );
});

test("whatever the reader takes for a clause, the parser does too", async () => {
  const stored = new CompiledFile(
    await box.compile('a | b.c | "x y" | "or" | "a." | é | "q\\"" | 7 | "a | b" | "-a" | abcd | abcdefgh'),
  );
  const reader = new ClauseReader(stored, 4);
  const pieces = fc.constantFrom(
    ...'a b.c "x y" "or" or a. "a." é e\u0301 7 -7 ! - ~ ¬ | | | || & . " # \t true ∨ "q\\""'.split(" "),
    " ",
    "\n",
    "a&a",
    "abcd",
    "abcdefgh",
    '"a | b"',
    '"x y"',
    " | ",
  );
  let read = 0;
  fc.assert(
    fc.property(fc.array(pieces, { maxLength: 6 }), (all) => {
      const text = all.join("");
      const length = reader.read(text);
      if (length === NOT_PLAIN) return;
      read++;
      expect([...reader.literals.subarray(0, length)]).toEqual(asClause(parseFormula(text, stored.names)));
    }),
    { numRuns: 8000 },
  );
  expect(read).toBeGreaterThan(200);
  stored.close();
});

test("a batch gives the same lines by the fast path", async () => {
  const database = await box.compile('a -> b\nb -> "c d"\n!é');
  const clauses = range(6).flatMap(() => ["!a | b", '  -a|"c d" ', "é", "a | b", "a | !a", "a |", "nothing"]);
  const lines = async (input) =>
    (await box.command(["query", database, "--batch", "-"], input.join("\n"))).stdout
      .trim()
      .split("\n")
      .map(JSON.parse);
  const general = await lines(clauses.map((text) => JSON.stringify({ hypothesis: text.trim() })).slice(0, 3));
  const short = await lines(clauses);
  expect(short.slice(-7, -4)).toEqual(general);
  expect(short.slice(-7).map((answer) => answer.error?.code ?? answer.plausibility + answer.support)).toEqual([
    2,
    2,
    0,
    1,
    2,
    "syntax",
    "unknown-name",
  ]);
});

test("a line of a batch may carry probabilities", async () => {
  const database = await box.compile("assume a 0.5\nassume b 0.5\na & b -> p");
  const input = [
    '{"hypothesis": "p", "probabilities": {"a": "10%"}}',
    "p",
    '{"hypothesis": "p", "probabilities": [1]}',
  ];
  const { stdout } = await box.command(["query", database, "--batch", "-", "--probability", "b=0.2"], input.join("\n"));
  expect(
    stdout
      .trim()
      .split("\n")
      .map(JSON.parse)
      .map((line) => line.error?.code ?? line.support),
  ).toEqual([0.02, 0.1, "usage"]);
});

test("the next question sees a file that was replaced, and no answer is shared with another", async () => {
  const database = await box.compile("a -> b");
  await using(database, async (open) => {
    const options = { fields: ["support", "supports"], given: [] };
    const prepared = open.prepare(options);
    options.given.push("!b");
    const b = prepared.literal("b");
    expect(prepared.ask([b])).toEqual({
      hypothesis: "b",
      support: 0,
      supports: { count: "0", items: [] },
      via: "index",
    });
    prepared.ask([b]).supports.items.push("mine");
    expect(prepared.ask([b]).supports.items).toEqual([]);
    await add(database, "a");
    expect(prepared.ask([b]).support).toBe(1);
    renameSync(await box.compile("a | !b"), database);
    expect(prepared.askAll([b, 0, -b, 1, 0, 0]).map(({ support }) => support)).toEqual([0, 1, 0]);
    for (const bad of [[3], [0], [1.5], undefined])
      expect(() => prepared.ask(bad)).toThrow(expect.objectContaining({ code: "usage" }));
    expect(() => prepared.askAll([1])).toThrow(/ended by 0/);
    await open.close();
    expect(() => prepared.ask("a")).toThrow(/closed/);
  });
});

test("the cache stops growing at its share of the memory, and SQLite answers for the rest", async () => {
  const stored = new CompiledFile(await box.compile(rules(900)));
  stored.index.limitCache(100_000);
  const clauses = range(900).map((n) =>
    asClause(parseFormula(ruleQuery(900, n), stored.names)).toSorted((a, b) => a - b),
  );
  const counts = clauses.map((own) => stored.index.cache.matching(Int32Array.from(own), 2, 10));
  expect(new Set(counts)).toEqual(new Set([1, NOT_CACHED]));
  expect(clauses.filter((own) => stored.index.tailsWithin(own, 10).length !== 1)).toEqual([]);
  stored.close();
});
