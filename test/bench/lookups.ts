/** Queries in one process. The clauses of a round are distinct, and no answer is cached. */
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { isDeepStrictEqual } from "node:util";
import Database from "better-sqlite3";
import { adder, ruleQuery, rules } from "../support/generate.ts";
import { range } from "../support/oracle.ts";
import { clausesOver, packed, shuffled } from "./clauses.ts";
import {
  BASELINE,
  CORPUS,
  check,
  compileOnce,
  library,
  mean,
  median,
  ONLY,
  once,
  path,
  RUNS,
  row,
  table,
  whole,
  write,
} from "./harness.ts";

const ROUND = 2000;
const WARM_UP = 300;

function rulesBase(size) {
  const { database } = compileOnce(write("rules.kb", rules(size)));
  return { database, texts: shuffled(range(size)).map((n) => ruleQuery(size, n)) };
}

function adderBase() {
  const { database } = compileOnce(CORPUS ? join(CORPUS, "cnf/classic/adder.cnf") : write("adder.kb", adder(2)));
  return { database, texts: clausesOver(database, 2, 4, 100_000).texts };
}

function microseconds(work) {
  const start = performance.now();
  work();
  return (1000 * (performance.now() - start)) / ROUND;
}

export async function prepared() {
  const { open } = await library();
  const ways = ["`ask` by numbers", "`ask` by text", "`askAll`"];
  table(
    "A prepared question beside one SQLite lookup by primary key, both warm",
    "base",
    "rows",
    "fields",
    "bare lookup µs",
    ...ways.flatMap((way) => [`${way} µs`, "in lookups"]),
  );
  for (const [name, make] of [
    ["adder", adderBase],
    ["rules", () => rulesBase(100_000)],
  ].filter(([name]) => ONLY.test(name))) {
    const { database, texts } = make();
    const db = new Database(database, { readonly: true });
    const rows = db.prepare("SELECT count(*) FROM implicate").pluck().get();
    const point = db.prepare("SELECT * FROM implicate WHERE id = ?");
    const ids = shuffled(range(texts.length)).map((i) => 1 + (i % rows));
    const base = await open(database);
    for (const field of ["support", "supports"]) {
      const question = await base.prepare({ fields: [field] });
      const numbers = texts.map((text) => text.split(" | ").map((literal) => question.literal(literal)));
      const rounds = Math.floor(texts.length / ROUND);
      // The ways take turns, so that they meet the same noise. The first pass over the clauses is not counted.
      const samples = range(rounds * (1 + RUNS)).map((round) => {
        // Each way has a part of its own, so that none finds the processor's cache filled by another.
        const part = (all, way) => all.slice(((round + 7 * way) % rounds) * ROUND).slice(0, ROUND);
        const [keys, clauses, lines, many] = [part(ids, 0), part(numbers, 0), part(texts, 1), packed(part(numbers, 2))];
        const each = (items, ask) =>
          microseconds(() => {
            for (const item of items) ask(item);
          });
        return [
          each(keys, (id) => point.get(id)),
          each(clauses, (clause) => question.ask(clause)),
          each(lines, (line) => question.ask(line)),
          microseconds(() => question.askAll(many)),
        ];
      });
      for (const [i, answer] of question.askAll(packed(numbers.slice(0, 200))).entries()) {
        const general = await base.query(`(${texts[i]})`, { fields: [field] });
        const answers = [answer, question.ask(numbers[i]), question.ask(texts[i])];
        check(
          answers.every((own) => isDeepStrictEqual(own[field], general[field])),
          texts[i],
        );
      }
      const [bare, ...ours] = range(4).map((way) => median(samples.slice(rounds).map((sample) => sample[way])));
      row(name, whole(rows), field, bare.toFixed(2), ...ours.flatMap((t) => [t.toFixed(2), (t / bare).toFixed(2)]));
    }
    db.close();
    await base.close();
  }
}

/** Sums taken in another order may differ in their last digits. */
function agree(a, b) {
  if (typeof a === "number" && typeof b === "number") return Math.abs(a - b) <= 1e-12 * Math.abs(b);
  if (typeof a !== "object" || a === null || b === null || b === undefined) return a === b;
  return Object.keys({ ...a, ...b }).every((key) => key === "via" || agree(a[key], b[key]));
}

export async function previous() {
  if (!BASELINE) return console.log("\nThe section `previous` needs IMPLICATE_BASELINE, the folder of another build.");
  const file = CORPUS ? join(CORPUS, "circuits/74283.bench") : write("adder.kb", adder(4));
  // Each build reads a file of its own making.
  check(
    once([
      process.execPath,
      join(BASELINE, "dist/lib/implicate.cjs"),
      "compile",
      file,
      "-o",
      path("earlier.db"),
      "--force",
    ]).finished,
    "the earlier build",
  );
  const { database } = compileOnce(file);
  const [earlier, current] = [await import(pathToFileURL(join(BASELINE, "dist/lib/index.js")).href), await library()];
  table(
    `\`query()\` on ${CORPUS ? "74283" : "an adder"}, beside an earlier build`,
    "literals",
    "fields",
    "clauses",
    ...["median", "mean"].flatMap((average) => [`earlier ${average} µs`, "now", "times as fast"]),
  );
  for (const [least, most, name, fields] of [
    [12, 14, "supports", ["supports"]],
    [12, 14, "with degrees", ["supports", "support", "plausibility", "conflict"]],
    [2, 4, "all", undefined],
  ].filter(([, , name]) => ONLY.test(name))) {
    const { texts } = clausesOver(database, least, most, 6000 * RUNS);
    const bases = [await earlier.open(path("earlier.db")), await current.open(database)];
    const times = [[], []];
    // The builds take turns, so that they meet the same noise.
    for (let from = 0; from < texts.length; from += WARM_UP) {
      const answers = [[], []];
      for (const [side, base] of bases.entries())
        for (const text of texts.slice(from, from + WARM_UP)) {
          const start = performance.now();
          answers[side].push(await base.query(text, { fields }));
          if (from > 0) times[side].push(1000 * (performance.now() - start));
        }
      check(agree(...answers), `the answers from clause ${from} on, ${name}`);
    }
    const figures = [median, mean].flatMap((average) => {
      const [before, now] = times.map(average);
      return [whole(before), whole(now), (before / now).toFixed(1)];
    });
    row(`${least}–${most}`, name, whole(times[0].length), ...figures);
    for (const base of bases) await base.close();
  }
}
