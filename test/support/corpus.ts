import { readFileSync } from "node:fs";
import { join } from "node:path";

const linesOf = (...path) =>
  readFileSync(join(...path), "utf8")
    .trim()
    .split("\n");

/** The rows of a table, without its header. */
export const rowsOf = (...path) =>
  linesOf(...path)
    .slice(1)
    .map((line) => line.split("\t"));

export const expectedRows = (corpus, folder) => rowsOf(corpus, folder, "expected.tsv");

export const scenariosOf = (corpus, circuit, folder = "circuits") =>
  linesOf(corpus, folder, `${circuit}.scenarios.jsonl`).map((line) => JSON.parse(line));
