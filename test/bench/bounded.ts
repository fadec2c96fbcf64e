/** Public models that do not compile whole: within bounds, by search, and with `--partial`. */
import { basename, extname, join } from "node:path";
import { expectedRows, scenariosOf } from "../support/corpus.ts";
import { canonical } from "../support/oracle.ts";
import {
  CORPUS,
  check,
  compileOnce,
  IMPLICATE,
  median,
  megabytes,
  ONLY,
  once,
  repeated,
  row,
  seconds,
  TIMEOUT,
  table,
} from "./harness.ts";

const CIRCUITS = ["74181", "c432", "c499", "c880", "c1355", "c1908", "c2670", "c3540", "c5315", "c6288", "c7552"];
const TREES = ["cea9601", "das9701", "nus9601"];
const nameOf = (file) => basename(file, extname(file));

export function bounded() {
  if (!CORPUS) return;
  table("Clause sets with --max-head 2", "input", "prime implicates", "s", "MB");
  for (const [file, units, pairs] of expectedRows(CORPUS, "large-cnf").filter(([file]) => ONLY.test(file))) {
    const result = repeated(() => compileOnce(join(CORPUS, file), ["--max-head", "2"]));
    check(!result.finished || Number(result.primeImplicates) === Number(units) + Number(pairs), file);
    row(nameOf(file), result.primeImplicates ?? "", seconds(result), megabytes(result));
  }
}

function diagnoseOnce(database, { id, given, smallestDiagnoses }) {
  const flags = ["--smallest", "--all", "--fields", "diagnoses", "--json", "--timeout", String(TIMEOUT)];
  const result = once([...IMPLICATE, "diagnose", database, "--given", given, ...flags], { timeout: TIMEOUT + 5 });
  const family = result.finished ? JSON.parse(result.stdout).diagnoses : undefined;
  if (family === undefined || family.complete === false) return { ...result, isRight: false };
  const found = canonical(family.items.map((item) => item.literals));
  const isRight = String(found) === String(canonical(smallestDiagnoses));
  check(isRight, id);
  return { ...result, isRight };
}

export function diagnosis() {
  if (!CORPUS) return;
  const title = "Smallest diagnoses with --max-head 0, one process for each scenario";
  table(title, "circuit", "compile s", "scenarios right", "median s", "worst s");
  for (const name of CIRCUITS.filter((name) => ONLY.test(name))) {
    const compiled = repeated(() => compileOnce(join(CORPUS, `iscas85/${name}.bench`), ["--max-head", "0"]));
    if (!compiled.finished) {
      row(name, seconds(compiled), "", "", "");
      continue;
    }
    const results = scenariosOf(CORPUS, name, "iscas85").map((scenario) => diagnoseOnce(compiled.database, scenario));
    const times = results.map((result) => result.seconds);
    const right = `${results.filter((result) => result.isRight).length} of ${results.length}`;
    row(name, seconds(compiled), right, median(times).toFixed(2), Math.max(...times).toFixed(2));
  }
}

/** The top event's degree or interval, which must agree with the known probability to its six digits. */
function topDegree({ database, top }, known) {
  if (top.length === 0) return "";
  const asked = once([...IMPLICATE, "query", database, top[0], "--fields", "support", "--json"], { timeout: 90 });
  if (!asked.finished) return "not finished";
  const { support, bounds: { lower, upper } = { lower: support, upper: support } } = JSON.parse(asked.stdout);
  check(Number.isNaN(known) || (lower <= known * (1 + 1e-5) && upper >= known * (1 - 1e-5)), `the degree of ${top[0]}`);
  return support?.toPrecision(6) ?? `${lower.toPrecision(3)} to ${upper.toPrecision(3)}`;
}

function verdict({ database }, file) {
  const result = once([...IMPLICATE, "verify", database, "--json"]);
  if (result.stdout === "") return "not finished";
  const { ok, checks } = JSON.parse(result.stdout);
  check(ok, `verify of ${file}`);
  const open = checks.filter(({ name, status }) => status !== "passed" && name !== "complete");
  return open.map(({ name, status }) => `${name} ${status}`).join(", ") || `passed in ${seconds(result)} s`;
}

export function partial() {
  if (!CORPUS) return;
  const inputs = [
    ...expectedRows(CORPUS, "fault-trees")
      .filter(([file]) => TREES.includes(nameOf(file)))
      .map(([file, , probability]) => [`fault-trees/${file}`, probability]),
    ...expectedRows(CORPUS, "large-cnf").map(([file]) => [file]),
    ...CIRCUITS.map((name) => [`iscas85/${name}.bench`]),
  ];
  table("With --partial, one run", "input", "bounds reached", "prime implicates", "s", "MB", "top event", "verify");
  for (const [file, probability] of inputs.filter(([file]) => ONLY.test(file))) {
    const result = compileOnce(join(CORPUS, file), ["--partial"]);
    const reached = Object.entries({ head: result.maxHead, order: result.maxOrder })
      .flatMap(([name, bound]) => (typeof bound === "number" ? `${name} ${bound}` : []))
      .join(", ");
    const cost = [seconds(result), megabytes(result)];
    if (!result.finished) row(nameOf(file), "", "", ...cost, "", "");
    else
      row(
        nameOf(file),
        reached || "whole",
        result.primeImplicates,
        ...cost,
        topDegree(result, Number(probability)),
        verdict(result, file),
      );
  }
}
