import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, normalize } from "node:path";
import { expect, test } from "vitest";
import { topologicalOrder } from "../src/formats/topological-order.js";
import { QUESTION_NAMES } from "../src/questions/index.js";
import { ROOT, sandbox } from "./support/sandbox.ts";

const box = sandbox();
const read = (file) => readFileSync(join(ROOT, file), "utf8");
const LAYERS = [
  ...read("docs/architecture.md")
    .split("\n## ")[0]
    .matchAll(/^\| `(\w+)` +\|/gm),
].map((match) => match[1]);
const FILES = readdirSync(join(ROOT, "src"), { recursive: true }).filter(
  (file) => /\.tsx?$/.test(file) && file !== "index.ts",
);
const importsOf = (file) => [...read(`src/${file}`).matchAll(/(?:from |import\()"([^"]+)"/g)].map((match) => match[1]);
const folderOf = (file) => (file.includes("/") ? file.split("/")[0] : "");

test("imports follow the table of the architecture page", () => {
  expect([...new Set(FILES.map(folderOf))].filter(Boolean).sort()).toEqual(LAYERS.toSorted());
  for (const file of FILES) {
    const own = folderOf(file);
    for (const target of importsOf(file)) {
      if (/^(kysely|better-sqlite3)$/.test(target)) expect(own, `${file} imports ${target}`).toBe("store");
      if (/^(bullmq|ioredis)$/.test(target)) expect(own, `${file} imports ${target}`).toBe("queue");
      if (!target.startsWith(".")) continue;
      const other = folderOf(normalize(join(dirname(file), target)));
      expect(LAYERS.indexOf(other), `${file} imports ${target}`).toBeLessThanOrEqual(LAYERS.indexOf(own));
      if (own === "sat" || own === "resolution") expect([own, "logic", ""]).toContain(other);
    }
  }
});

/** Type-only and dynamic imports count too. */
function importCycles(files) {
  const targets = (file) =>
    importsOf(file)
      .filter((target) => target.startsWith("."))
      .map((target) => join(dirname(file), target).replace(/\.js$/, ".ts"));
  const cycles = [];
  topologicalOrder(new Map(files.map((file) => [file, targets(file)])), (cycle) => cycles.push(cycle.join(" -> ")));
  return cycles;
}

test("src/formats has no import cycle", () => {
  expect(importCycles(FILES.filter((file) => folderOf(file) === "formats"))).toEqual([]);
});

test("every link in the docs leads to a file, and the README lists every page", () => {
  const pages = readdirSync(join(ROOT, "docs")).map((page) => `docs/${page}`);
  for (const page of ["README.md", ...pages.filter((page) => page.endsWith(".md"))]) {
    for (const [, target] of read(page).matchAll(/\]\((?!https:)([^)#]+)[^)]*\)/g)) {
      expect(existsSync(join(ROOT, dirname(page), target)), `${page}: ${target}`).toBe(true);
    }
  }
  for (const page of pages) expect(read("README.md")).toContain(`(${page})`);
});

test("every command's help has an example", async () => {
  const commands = [
    ...box
      .run(["--help"])
      .stdout.split("Options:")[0]
      .matchAll(/^ {2}implicate (\w+)/gm),
  ].map((match) => match[1]);
  expect(commands).toEqual(expect.arrayContaining(["compile", ...QUESTION_NAMES, "worker"]));
  for (const command of commands)
    expect((await box.command([command, "--help"])).stdout).toMatch(new RegExp(`Examples:\\n +implicate ${command} `));
});
