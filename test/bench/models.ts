/** Compile times on public models or, without the corpus, on generated ones. */
import { spawnSync } from "node:child_process";
import { basename, join } from "node:path";
import { expectedRows, scenariosOf } from "../support/corpus.ts";
import { chain, faultTree, groups } from "../support/generate.ts";
import { canonical } from "../support/oracle.ts";
import {
  CORPUS,
  check,
  compileOnce,
  IMPLICATE,
  library,
  megabytes,
  ONLY,
  once,
  repeated,
  row,
  seconds,
  table,
  write,
} from "./harness.ts";

const NO_ROWS = ["--max-rows", "0"];
const stoppedAt = (result) => /while [^;]*/.exec(result.stderr)?.[0] ?? "";
const isClose = (a, b) => Math.abs(a - b) <= 1e-5 * Math.abs(b);

export function cnf() {
  const inputs = CORPUS
    ? expectedRows(CORPUS, "cnf").map(([file, count]) => [join(CORPUS, "cnf", file), count])
    : [
        [write("chain.kb", chain(2000)), "2001000"],
        [write("groups.kb", groups(12, 10)), "1000000000000"],
      ];
  table("Clause sets, no rows", "input", "prime implicates", "method", "s", "MB");
  for (const [file, count] of inputs.filter(([file]) => ONLY.test(file))) {
    const result = repeated(() => compileOnce(file, NO_ROWS));
    check(!result.finished || count === "-" || result.primeImplicates === count, file);
    row(
      basename(file),
      result.primeImplicates ?? stoppedAt(result),
      result.method ?? "",
      seconds(result),
      megabytes(result),
    );
  }
}

function compileAndQuery(file, flags) {
  const compiled = compileOnce(file, flags);
  if (!compiled.finished) return compiled;
  const asked = once([...IMPLICATE, "query", compiled.database, compiled.top[0], "--json"]);
  const answer = asked.finished && JSON.parse(asked.stdout);
  return {
    ...asked,
    ...answer,
    method: compiled.method,
    seconds: compiled.seconds + asked.seconds,
    megabytes: Math.max(compiled.megabytes, asked.megabytes),
  };
}

/** SCRAM's report goes to a pipe, so that it pays for no disk. */
function scram(file) {
  const result = once(["scram", "--bdd", "--probability", "true", "-l", "1000", file], {
    filter: "grep -F '<sum-of-products'",
  });
  return {
    ...result,
    count: /products="(\d+)"/.exec(result.stdout)?.[1],
    probability: Number(/probability="([^"]+)"/.exec(result.stdout)?.[1]),
  };
}

export function trees() {
  const inputs = CORPUS
    ? expectedRows(CORPUS, "fault-trees")
        .filter(([file]) => file.startsWith("Aralia"))
        .map(([file, ...known]) => [join(CORPUS, "fault-trees", file), ...known])
    : [30, 45, 60].map((gates) => [write(`tree${gates}.xml`, faultTree(gates, gates)), "-", "-"]);
  const hasScram = spawnSync("scram", ["--version"]).status === 0;
  const sums = { trees: 0, ours: 0, withRows: 0, scram: 0 };
  table(
    "Fault trees: compile, then query the top event",
    "tree",
    "minimal supports",
    "method",
    "s",
    "MB",
    "s with rows",
    "SCRAM s",
    "SCRAM MB",
  );
  for (const [file, count, probability] of inputs.filter(([file]) => ONLY.test(file))) {
    const ours = repeated(() => compileAndQuery(file, NO_ROWS));
    const withRows = ours.finished ? repeated(() => compileAndQuery(file, [])) : ours;
    const theirs = hasScram ? repeated(() => scram(file)) : undefined;
    for (const { support, supports } of [ours, withRows].filter((result) => result.finished)) {
      check(
        (count === "-" || supports.count === count) && (probability === "-" || isClose(support, Number(probability))),
        file,
      );
      if (theirs?.finished)
        check(
          isClose(support, theirs.probability) && (CORPUS || supports.count === theirs.count),
          `${file} against SCRAM`,
        );
    }
    const peer = theirs ? [seconds(theirs), megabytes(theirs)] : ["not installed", ""];
    row(
      basename(file, ".xml"),
      ours.supports?.count ?? stoppedAt(ours),
      ours.method ?? "",
      seconds(ours),
      megabytes(ours),
      seconds(withRows),
      ...peer,
    );
    if (!ours.finished || !withRows.finished || !theirs?.finished) continue;
    sums.trees++;
    sums.ours += ours.seconds;
    sums.withRows += withRows.seconds;
    sums.scram += theirs.seconds;
  }
  row(
    `the ${sums.trees} that both finish`,
    "",
    "",
    sums.ours.toFixed(1),
    "",
    sums.withRows.toFixed(1),
    sums.scram.toFixed(1),
    "",
  );
}

export async function circuits() {
  if (!CORPUS) return;
  const { open } = await library();
  table("Netlists, inner wires hidden, no rows", "circuit", "implicates", "s", "MB", "scenarios", "ms a diagnosis");
  for (const name of ["74182", "74L85", "74283", "74181"].filter((name) => ONLY.test(name))) {
    const result = repeated(() => compileOnce(join(CORPUS, `circuits/${name}.bench`), NO_ROWS));
    const scenarios = result.finished ? scenariosOf(CORPUS, name) : [];
    const base = result.finished && (await open(result.database));
    const start = performance.now();
    for (const { id, given, smallestDiagnoses } of scenarios) {
      const { diagnoses } = await base.diagnose({ given, smallest: true, limit: Number.POSITIVE_INFINITY });
      check(
        String(canonical(diagnoses.items.map((item) => item.literals))) === String(canonical(smallestDiagnoses)),
        id,
      );
    }
    const each = base ? ((performance.now() - start) / scenarios.length).toFixed(1) : "";
    row(name, result.primeImplicates ?? stoppedAt(result), seconds(result), megabytes(result), scenarios.length, each);
    if (base) await base.close();
  }
}
