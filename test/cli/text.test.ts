/** Names that mean something to a terminal, SQL, JavaScript, Graphviz or a spreadsheet pass through as text. */
import { spawnSync } from "node:child_process";
import { beforeAll, expect, test } from "vitest";
import { jsonLiteral, quote, quoteName } from "../../src/logic/names.js";
import { hasProgram, sandbox, select } from "../support/sandbox.ts";

const NAMES = [
  'say "hi"',
  "it's",
  "'); DROP TABLE symbol; --",
  "back\\slash\\",
  "\u001b[31mred\u0007\u009b",
  "two\nlines\r\t",
  "nul\0inside",
  "\u202eright\u2066to\u2028left",
  "__proto__",
  "constructor",
  "=1+1",
  "!bang",
  '"!quoted"',
  "-minus",
  "a,b*",
  " a | b & c ",
  "<b>&amp;\\N</b>",
  "# 0",
  "12",
];
const goalOf = (name) => `${name}?`;
const ACTIVE = /(?![\n\r])[\p{Cc}\u2028-\u202e\u2066-\u2069]|\r(?!\n)/u;
const SOURCE = [
  ...NAMES.flatMap((name) => [`assume ${quote(name)} 0.25`, `${quote(name)} -> ${quote(goalOf(name))}`]),
  `${NAMES.map((name) => quote(goalOf(name))).join(" & ")} -> top`,
].join("\n");
const LITERALS = NAMES.map((name) => jsonLiteral(name, false)).sort();

const box = sandbox();

async function run(args, { input, status = 0 } = {}) {
  const result = await box.command(args, input);
  expect(result.status, result.stderr).toBe(status);
  expect(result.stdout + result.stderr).not.toMatch(ACTIVE);
  return result;
}

const json = async (...args) => JSON.parse((await run([...args, "--json"])).stdout);
const lines = (text) => text.split("\n").slice(0, -1);
const implicates = async (database) =>
  lines((await run(["export", database, "--json"])).stdout)
    .map((line) => JSON.stringify(JSON.parse(line).literals.sort()))
    .sort();

function expectSpelt(text, names = NAMES) {
  for (const name of names) expect(text).toContain(quoteName(name));
}

// All the implicates would be 2^19, so the goals serve one at a time.
const KEEP = ["--keep", "top,!top"];

beforeAll(async () => {
  await run(["compile", box.write("all.kb", SOURCE), ...KEEP]);
  await run(["compile", box.write("rules.kb", SOURCE.slice(0, SOURCE.lastIndexOf("\n")))]);
});

test("text", async () => {
  expectSpelt((await run(["query", "all.db", "top"])).stdout);
  expectSpelt((await run(["query", "all.db", "top", "--fields", "support", "--sensitivity"])).stdout);
  expectSpelt((await run(["explain", "all.db", "top"])).stdout);
  expectSpelt((await run(["conflicts", "all.db", "--given", "!top"])).stdout);
  expectSpelt((await run(["diagnose", "all.db"])).stdout);
});

test("JSON, with posteriors and sensitivities", async () => {
  const { supports, sensitivity } = await json("query", "all.db", "top", "--sensitivity");
  expect(supports.items[0].literals.sort()).toEqual(LITERALS);
  expect(sensitivity.map(({ assumption }) => assumption).sort()).toEqual(NAMES.toSorted());
  const { steps } = (await json("explain", "all.db", "top")).supports.items[0];
  expect(steps.flatMap((step) => step.uses)).toEqual(expect.arrayContaining(LITERALS));
  expect(new Map(Object.entries((await json("diagnose", "all.db")).posteriors))).toEqual(
    new Map(NAMES.map((name) => [name, 0.25])),
  );
});

test("batches, as JSON and CSV", async () => {
  const input = NAMES.map((name) => JSON.stringify({ id: name, hypothesis: quote(goalOf(name)) })).join("\n");
  const batch = ["query", "rules.db", "--batch", "-", "--fields", "supports"];
  const answers = lines((await run(batch, { input })).stdout).map((line) => JSON.parse(line));
  expect(answers.map(({ id, supports }) => [id, supports.items[0].literals])).toEqual(
    NAMES.map((name) => [name, [jsonLiteral(name, false)]]),
  );
  const rows = lines((await run([...batch, "--csv"], { input })).stdout).slice(1);
  expect(rows).toHaveLength(NAMES.length);
  for (const [i, row] of rows.entries()) {
    const cells = [...row.matchAll(/(?:^|,)(?:"((?:[^"]|"")*)"|([^,"\r]*))/g)].map(
      ([, quoted, bare]) => quoted?.replaceAll('""', '"') ?? bare,
    );
    expect(cells.slice(2)).toEqual([quote(goalOf(NAMES[i])), "1", quoteName(NAMES[i]), ""]);
    expect(cells[1]).not.toMatch(/^\s*[=+@-]/);
  }
});

test("DOT", async () => {
  const { stdout } = await run(["explain", "all.db", "top", "--dot"]);
  const labels = [...stdout.matchAll(/label="((?:[^"\\]|\\.)*)"/g)].map(([, label]) =>
    label.replace(/\\(.)/g, "$1").replaceAll("&amp;", "&"),
  );
  expectSpelt(labels.join("\n"));
  expect(stdout.replace(/"(?:[^"\\\n]|\\.)*"/g, "")).toMatch(/^[\w\s{}[\]=+>-]*$/);
  if (hasProgram("dot")) expect(spawnSync("dot", ["-Tsvg"], { input: stdout }).status).toBe(0);
});

test.each([
  ["kb", "back.kb"],
  ["dimacs", "back.cnf"],
])("an export as %s compiles to the same base", async (format, file) => {
  box.write(file, (await run(["export", "rules.db", "--format", format])).stdout);
  await run(["compile", file, "--force"]);
  expect(await implicates("back.db")).toEqual(await implicates("rules.db"));
  expect(Object.keys((await json("diagnose", "back.db")).posteriors).sort()).toEqual(NAMES.toSorted());
});

test("SQL", () => {
  const column = (query) => select(box.path("all.db"), query).map((row) => Object.values(row)[0]);
  expect(column("SELECT name FROM symbol")).toEqual(expect.arrayContaining(NAMES));
  for (const query of [
    "SELECT clause FROM prime_implicates",
    "SELECT assumptions FROM supports WHERE literal = 'top'",
  ]) {
    const text = column(query).join("\n");
    expectSpelt(text);
    expect(text).not.toMatch(ACTIVE);
  }
});

test("errors and warnings", async () => {
  const twins = NAMES.filter((name) => name !== name.toUpperCase()).map((name) => [name, name.toUpperCase()]);
  const warned = (await run(["compile", box.write("twins.kb", twins.flat().map(quote).join("\n"))])).stderr;
  for (const name of twins.flat()) expect(warned).toContain(quote(name));
  const unknown = NAMES.map((name) => quote(`${name}??`)).join("\n");
  const answers = lines((await run(["query", "rules.db", "--batch", "-"], { input: unknown, status: 2 })).stdout);
  for (const [i, line] of answers.entries()) expect(JSON.parse(line).error.message).toContain(quote(goalOf(NAMES[i])));
  const goals = NAMES.map(goalOf);
  expectSpelt((await run(["query", "all.db", goals.map(quote).join(" | ")], { status: 2 })).stderr, goals);
  await run(["compile", box.write("\u001b[2J.kb", "\u001b[31m \u202e &")], { status: 2 });
  await run(["query", "all.db", "\u001b[31m\u202e"], { status: 2 });
});

test("facts", async () => {
  await run(["compile", "rules.kb", "-o", "facts.db"]);
  const facts = NAMES.map((name) => quoteName(goalOf(name)));
  await run(["add", "facts.db", ...facts]);
  expect((await json("info", "facts.db")).facts).toEqual(facts);
  expectSpelt((await run(["info", "facts.db"])).stdout, NAMES.map(goalOf));
  expectSpelt((await run(["add", "facts.db", `!(${facts.join(" & ")})`], { status: 4 })).stderr, NAMES.map(goalOf));
  expect((await json("retract", "facts.db", ...facts)).facts).toEqual([]);
});

test("--probability", async () => {
  const flags = NAMES.flatMap((name) => ["--probability", `${quote(name)}=0.5`]);
  expect((await json("query", "all.db", "top", ...flags)).support).toBe(0.5 ** NAMES.length);
  const bare = ["__proto__", "=1+1", "!bang"].flatMap((name) => ["--probability", `${name}=1`]);
  expect((await json("query", "all.db", "top", ...bare)).support).toBe(0.25 ** (NAMES.length - 3));
});

test("--keep and --hide", async () => {
  const list = NAMES.map((name) => quote(goalOf(name))).join(",");
  await run(["compile", "rules.kb", "-o", "kept.db", "--keep", list]);
  expect(await implicates("kept.db")).toEqual(await implicates("rules.db"));
  expect((await json("compile", "rules.kb", "-o", "hidden.db", "--hide", list)).primeImplicates).toBe("0");
});
