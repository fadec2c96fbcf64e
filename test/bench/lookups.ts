/** Queries in one process. The clauses of a round are distinct, and no answer is cached. */
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import Database from "better-sqlite3";
import { adder, ruleQuery, rules } from "../support/generate.ts";
import { range } from "../support/oracle.ts";
import { clausesOver, packed, shuffled } from "./clauses.ts";
import { CORPUS, check, compileOnce, library, median, ONLY, RUNS, row, table, whole, write } from "./harness.ts";

const ROUND = 2000;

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
