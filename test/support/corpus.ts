import { readFileSync } from "node:fs";
import { join } from "node:path";

const linesOf = (...path) =>
  readFileSync(join(...path), "utf8")
    .trim()
    .split("\n");

export const expectedRows = (corpus, folder) =>
  linesOf(corpus, folder, "expected.tsv")
    .slice(1)
    .map((line) => line.split("\t"));

export const scenariosOf = (corpus, circuit, folder = "circuits") =>
  linesOf(corpus, folder, `${circuit}.scenarios.jsonl`).map((line) => JSON.parse(line));
