/** Clause queries beside a SAT solver. MiniSat is timed for solving alone, and implicate as a whole process. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { expectedRows } from "../support/corpus.ts";
import { clausesOver, packed } from "./clauses.ts";
import {
  CORPUS,
  check,
  compileOnce,
  IMPLICATE,
  megabytes,
  ONLY,
  once,
  path,
  repeated,
  row,
  table,
  whole,
  write,
} from "./harness.ts";

const CLAUSES = 1_000_000;
const MINISAT_SECONDS = 2;

function solve(model, clauses) {
  const result = once([path("minisat"), model, clauses, String(MINISAT_SECONDS)]);
  const [seconds, cpuSeconds, answers] = result.stdout.split(" ");
  const each = (total) => Number(total) / answers.length;
  return { ...result, seconds: each(seconds), cpuSeconds: each(cpuSeconds), answers };
}

export function minisat() {
  if (!CORPUS) return;
  const flags = ["-O2", "-fpermissive", "-w", "test/bench/minisat.cc", "-lminisat", "-o", path("minisat")];
  if (spawnSync("g++", flags).status !== 0) return console.log("\nThe MiniSat section needs g++ and libminisat.");
  const inputs = [
    ...expectedRows(CORPUS, "cnf")
      .filter(([file]) => file.startsWith("feature-models/") || file === "classic/adder.cnf")
      .map(([file, count]) => [`cnf/${file}`, count !== "-"]),
    ...expectedRows(CORPUS, "large-cnf")
      .filter(([file]) => file.startsWith("large-cnf/"))
      .map(([file]) => [file, false]),
  ];
  table(
    `A million distinct clauses, or all that there are. MiniSat answers the first of them, for ${MINISAT_SECONDS} s`,
    "model",
    "variables",
    "compiled",
    "literals",
    "clauses",
    "MiniSat's clauses",
    "MiniSat µs",
    "implicate µs",
    "times as fast",
    "by CPU time",
    "MB",
  );
  for (const [file, isWhole] of inputs.filter(([file]) => ONLY.test(file))) {
    const model = join(CORPUS, file);
    const { database, finished } = compileOnce(model, isWhole ? [] : ["--max-head", "2"]);
    check(finished, `${file} did not compile`);
    if (!finished) continue;
    const { numbers, texts, variables } = clausesOver(database, 2, isWhole ? 4 : 2, CLAUSES);
    const [binary, batch] = [write("clauses.bin", packed(numbers)), write("clauses.txt", texts.join("\n"))];
    const theirs = repeated(() => solve(model, binary));
    const command = [...IMPLICATE, "query", database, "--batch", batch, "--fields", "support", "--workers", "1"];
    const ours = repeated(() => once(command, { output: path("answers.jsonl") }));
    const lines = readFileSync(path("answers.jsonl"), "utf8").split("\n");
    const agrees = (answer, i) => JSON.parse(lines[i]).support === Number(answer);
    check(ours.finished && lines.length === texts.length + 1 && [...theirs.answers].every(agrees), file);
    row(
      basename(file, extname(file)),
      whole(variables),
      isWhole ? "whole" : "`--max-head 2`",
      isWhole ? "2–4" : "2",
      whole(texts.length),
      whole(theirs.answers.length),
      (1e6 * theirs.seconds).toFixed(1),
      ((1e6 * ours.seconds) / texts.length).toFixed(2),
      ((theirs.seconds * texts.length) / ours.seconds).toFixed(1),
      ((theirs.cpuSeconds * texts.length) / ours.cpuSeconds).toFixed(1),
      megabytes(ours),
    );
  }
}
