/** Degrees and counts by search, on a file that stores no implicates. Each time is for the compile and the question. */
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { seededRandom } from "../../src/elimination/order.ts";
import { rowsOf, scenariosOf } from "../support/corpus.ts";
import { bayesianFormula, bayesianKb, networkKb } from "../support/networks.ts";
import { asWritten, disguisedBench, disguisedDimacs, disguisedKb } from "./disguise.ts";
import {
  CORPUS,
  check,
  compileOnce,
  IMPLICATE,
  megabytes,
  ONLY,
  once,
  repeated,
  row,
  seconds,
  TIMEOUT,
  table,
  write,
} from "./harness.ts";

const ALL_MARGINALS = ["alarm.bif.gz", "hepar2.bif.gz", "andes.bif.gz"];
const SEED = 1;

const wanted = (file) => rowsOf(CORPUS, file).filter(([name]) => ONLY.test(name));
const read = (...path) => {
  const bytes = readFileSync(join(CORPUS, ...path));
  return String(path.at(-1).endsWith(".gz") ? gunzipSync(bytes) : bytes);
};
/** The corpus has at least ten digits. */
const isClose = (value, known) => Math.abs(value - known) <= 1e-9 * known;
const cells = (result) => [seconds(result), megabytes(result)];

/** `pick` reads the value from the reply. A reply that has none counts as not finished. */
function measured(file, [command, ...args], pick, isRight, what) {
  return repeated(() => {
    const compiled = compileOnce(file, ["--max-head", "0", "--max-order", "0"]);
    if (!compiled.finished) return compiled;
    const flags = ["--json", "--timeout", String(TIMEOUT)];
    const asked = once([...IMPLICATE, command, compiled.database, ...args, ...flags], { timeout: TIMEOUT + 5 });
    const value = asked.finished ? (pick(JSON.parse(asked.stdout)) ?? null) : null;
    check(value === null || isRight(value), `${what}: ${value}`);
    return {
      finished: value !== null,
      seconds: compiled.seconds + asked.seconds,
      cpuSeconds: compiled.cpuSeconds + asked.cpuSeconds,
      megabytes: Math.max(compiled.megabytes, asked.megabytes),
    };
  });
}

const degree = (file, args, field, known, what) =>
  measured(
    file,
    [...args, "--fields", field],
    (reply) => reply[field],
    (value) => isClose(value, known),
    what,
  );

function networks({ title, kb }) {
  table(`Networks${title}`, "network", "nodes", "two-terminal s", "MB", "all-terminal s", "MB");
  for (const [name, source, target, two, all] of wanted("networks/expected.tsv")) {
    const { text, nodes } = networkKb(read("networks", name), source);
    const base = kb(text);
    const file = write("network.kb", base.text);
    const support = (formula, known) =>
      Number.isNaN(Number(known))
        ? ["no known value", ""]
        : cells(degree(file, ["query", base.rename(formula)], "support", known, name));
    row(basename(name, ".csv"), nodes.length, ...support(`"n ${target}"`, two), ...support(nodes.join(" & "), all));
  }
}

function bayesian({ title, kb }) {
  table(`Bayesian networks${title}`, "network", "asked", "observed", "s", "MB", "all marginals s", "times one");
  for (const [name, query, evidence, known] of wanted("bayesian/expected.tsv")) {
    const base = kb(bayesianKb(read("bayesian", name)));
    const file = write("bayesian.kb", base.text);
    const formula = (text) => base.rename(bayesianFormula(text));
    const given = evidence === "-" ? [] : ["--given", formula(evidence)];
    const isEvidence = query === "P(evidence)";
    const one = isEvidence
      ? degree(file, ["conflicts", ...given], "evidence", known, `${name}, ${query}`)
      : degree(file, ["query", formula(query), ...given], "support", known, `${name}, ${query}`);
    const unquoted = (literal) => literal.replaceAll('"', "");
    const marginal = ({ implied, complete }) =>
      complete === false || implied.some(({ support }) => support === null)
        ? null
        : (implied.find(({ literal }) => unquoted(literal) === unquoted(formula(query)))?.support ?? 0);
    const all =
      ALL_MARGINALS.includes(name) && !isEvidence
        ? measured(
            file,
            ["implied", "--all", ...given],
            marginal,
            (value) => isClose(value, known),
            `${name}, all marginals`,
          )
        : undefined;
    row(
      basename(name, ".bif.gz"),
      isEvidence ? "evidence" : "a marginal",
      evidence === "-" ? 0 : evidence.split(" & ").length,
      ...cells(one),
      all ? seconds(all) : "",
      all?.finished && one.finished ? (all.seconds / one.seconds).toFixed(1) : "",
    );
  }
}

function counts({ title, dimacs }) {
  table(`Weighted counts${title}`, "input", "s", "MB");
  for (const [name, , , known] of wanted("weighted-counts/expected.tsv")) {
    const file = write("weighted.cnf", dimacs(read("weighted-counts", name)).text);
    row(basename(name, ".cnf.gz"), ...cells(degree(file, ["conflicts"], "evidence", known, name)));
  }
  table(`Model counts${title}`, "input", "s", "MB");
  for (const [name, known] of wanted("model-counts.tsv")) {
    const file = write("features.cnf", dimacs(read(name)).text);
    const result = measured(
      file,
      ["count"],
      ({ count }) => count,
      (count) => count === known,
      name,
    );
    row(basename(name, ".dimacs"), ...cells(result));
  }
}

function circuits({ title, bench }) {
  table(`Circuits under an observation${title}`, "scenario", "asked", "s", "MB");
  for (const [id, what, known] of wanted("iscas85/degrees.tsv")) {
    const [name] = id.split(".");
    const base = bench(read("iscas85", `${name}.bench`));
    const { given } = scenariosOf(CORPUS, name, "iscas85").find((scenario) => scenario.id === id);
    const gate = /^posterior of ok_(.*)/.exec(what)?.[1];
    const result = measured(
      write("circuit.bench", base.text),
      ["diagnose", "--given", base.rename(given), "--fields", gate ? "posteriors" : "evidence"],
      (reply) => (gate ? reply.posteriors[`ok_${base.rename(gate)}`] : reply.evidence),
      (value) => isClose(value, known),
      `${id}, ${what}`,
    );
    row(id, gate ? "posteriors" : "evidence", ...cells(result));
  }
}

function section(form) {
  if (CORPUS) for (const part of [networks, bayesian, counts, circuits]) part(form);
}

export const elimination = () => section({ title: "", kb: asWritten, dimacs: asWritten, bench: asWritten });

/** Each input is shuffled from the same seed, so `--only` does not change it. */
export const shuffled = () =>
  section({
    title: ", with lines shuffled and names replaced",
    kb: (text) => disguisedKb(text, seededRandom(SEED)),
    dimacs: (text) => disguisedDimacs(text, seededRandom(SEED)),
    bench: (text) => disguisedBench(text, seededRandom(SEED)),
  });
