/** Lookups with no cache: by the index on heads, by the index by literal, and as the base chooses. */
import { join } from "node:path";
import { fromSigned } from "../../src/logic/literal.js";
import { CompiledFile } from "../../src/store/reader.js";
import { TUNABLES } from "../../src/tunables.js";
import { groups, randomInts, rules } from "../support/generate.ts";
import { range } from "../support/oracle.ts";
import { BUILD, CORPUS, check, compileOnce, mean, median, ONLY, row, table, whole, write } from "./harness.ts";

const SECONDS_A_WAY = 0.1;
const { lookup } = TUNABLES;
const WAYS = [
  { postingsPerLiteral: -1, postingsPerRow: -1 },
  { postingsPerLiteral: 1e9, postingsPerRow: 1e9, leastLiteralsByLiteral: 0 },
  { ...lookup },
];

/** Median µs of each way on the same questions. They do not take turns: a long read would empty SQLite's page cache. */
function compare(next, ask, what) {
  const questions = range(300).map(next);
  let reference = null;
  return WAYS.map((way) => {
    Object.assign(lookup, way, { uncachedLookups: Infinity });
    const [times, answers] = [[], []];
    const end = performance.now() + 1000 * SECONDS_A_WAY;
    for (const question of questions) {
      const start = performance.now();
      if (start > end && times.length >= 5) break;
      const tails = ask(question);
      times.push(1000 * (performance.now() - start));
      answers.push(tails.map(String).sort().join(" "));
    }
    reference ??= answers;
    check(
      answers.slice(0, reference.length).every((answer, i) => answer === reference[i]),
      what,
    );
    return whole(median(times));
  });
}

/** The quarters of the symbols with the fewest and with the most entries, each as its commoner literal. */
function byEntries(base, areAssumptions) {
  const counts = base.db.prepare("SELECT literal, count(*) FROM implicate_literal GROUP BY 1 ORDER BY 2").raw().all();
  const own = counts.filter(([literal]) => base.symbols[Math.abs(literal) - 1].assumption === areAssumptions);
  const sorted = [...new Map(own.map((entry) => [Math.abs(entry[0]), entry])).values()].sort((a, b) => a[1] - b[1]);
  const quarter = Math.max(6, sorted.length >> 2);
  return Object.entries({ rare: sorted.slice(0, quarter), common: sorted.slice(-quarter) }).filter(
    ([, some]) => some.length > 0,
  );
}

export function indexes() {
  if (BUILD !== process.cwd()) return console.log("\nThe section `indexes` measures only the source of this checkout.");
  const inputs = [
    write("rules.kb", rules(20_000)),
    write("groups.kb", groups(3, 30)),
    ...(CORPUS
      ? [
          "cnf/feature-models/BusyBox-Knueppel2017-1.18.0.dimacs",
          "cnf/feature-models/axTLS-Berger2013.dimacs",
          "circuits/74283.bench",
        ]
      : []
    ).map((file) => join(CORPUS, file)),
  ];
  const saved = { ...lookup };
  const columns = ["entries a literal", "by heads µs", "by literal µs", "as chosen µs"];
  table("Rows from SQLite, with no cache", "base", "question", "literals", ...columns);
  for (const file of inputs.filter((file) => ONLY.test(file))) {
    const { database } = compileOnce(file);
    const base = new CompiledFile(database, database);
    const below = randomInts(4);
    const pick = (some) => fromSigned(some[below(some.length)][0]);
    const show = (question, kind, some, next, ask) =>
      row(file.split("/").at(-1), question, kind, whole(mean(some.map(([, n]) => n))), ...compare(next, ask, file));
    base.hold();
    for (const [kind, some] of byEntries(base, false))
      for (const size of [2, 4, 12, 40].filter((size) => size <= some.length)) {
        const clause = () => {
          const literals = new Set();
          while (literals.size < size) literals.add(pick(some));
          return [...literals].sort((a, b) => a - b);
        };
        show(`a clause of ${size}`, kind, some, clause, (literals) => base.index.tailsWithin(literals, Infinity));
      }
    const heads = base.db.prepare("SELECT head FROM implicate").pluck().all();
    for (const [kind, some] of byEntries(base, true).slice(-1)) {
      const next = () => [JSON.parse(heads[below(heads.length)]).map(fromSigned), pick(some)];
      show("`--containing`", kind, some, next, ([head, literal]) => base.index.tailsHolding(head, literal, Infinity));
    }
    base.release();
    base.close();
  }
  Object.assign(lookup, saved);
}
