import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { hasProgram, ROOT, sandbox, storedClauses } from "../support/sandbox.ts";

const box = sandbox();

beforeAll(async () => {
  await box.json(["compile", join(ROOT, "data/alarm.kb"), "-o", "alarm.db"]);
});

test("a batch reports a bad file and finishes the others", async () => {
  box.write("models/a.kb", "x -> y");
  box.write("models/bad.kb", "x\ny & & z");
  box.write("models/deep/a.CNF", "p cnf 2 1\n1 2 0");
  box.write("models/notes.txt", "not a model");
  const { status, stdout, stderr } = await box.command([
    "compile",
    "models",
    "missing.kb",
    "--out-dir",
    "out",
    "--json",
  ]);
  expect(status).toBe(2);
  expect(stderr).toMatch(/models\/bad.kb:2:5: .*\n {4}y & & z\n {8}\^/);
  expect(stderr).toContain("missing.kb: no such file");
  expect(stderr).toContain("2 compiled, 2 failed");
  expect(stdout.trim().split("\n")).toHaveLength(4);
  expect(readdirSync(box.path("out"), { recursive: true }).sort()).toEqual(["a.db", "deep", "deep/a.db"]);
});

test("two files of a batch never share a database", async () => {
  const { status, stderr } = await box.command([
    "compile",
    box.write("twin.kb", "a"),
    box.write("twin.cnf", "p cnf 1 1\n1 0"),
  ]);
  expect([status, storedClauses(box.path("twin.db"))]).toEqual([2, ["a"]]);
  expect(stderr).toContain("would both be compiled");
});

test("-o makes one base of several files", async () => {
  await box.json(["compile", box.write("one.kb", "a -> b"), box.write("two.kb", "b -> c"), "-o", "both.db"]);
  expect(storedClauses(box.path("both.db"))).toEqual(["!a b", "!a c", "!b c"]);
});

test("a database is replaced only with --force, and only by a whole one", async () => {
  await box.json(["compile", box.write("f.kb", "a")]);
  box.write("f.kb", "b");
  expect(await box.command(["compile", "f.kb"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--force"),
  });
  box.write("broken.kb", "(");
  expect((await box.command(["compile", "broken.kb", "-o", "f.db", "--force"])).status).toBe(2);
  expect(storedClauses(box.path("f.db"))).toEqual(["a"]);
  await box.json(["compile", "f.kb", "--force"]);
  expect(storedClauses(box.path("f.db"))).toEqual(["b"]);
  expect((await box.command(["compile", "f.kb", "-o", "f.kb", "--force"])).status).toBe(2);
  expect(readFileSync(box.path("f.kb"), "utf8")).toBe("b");
});

test("an inconsistent base compiles with a warning, and a query of it exits 4", async () => {
  const { status, stdout, stderr } = await box.command(["compile", box.write("no.kb", "a\n!a"), "--json"]);
  expect([status, JSON.parse(stdout).consistent]).toEqual([0, false]);
  expect(stderr).toMatch(/^warning: /);
  expect((await box.command(["query", "no.db", "a"])).status).toBe(4);
});

test("a formula stays text, whatever it looks like", async () => {
  await box.json(["compile", box.write("n.kb", 'assume 007 0.5\n007 -> !7 & !h & help & "a b" & 1e3')]);
  for (const hypothesis of ["-7", "-h", "help", '"a b"', "1e3", '"a b" & "help"']) {
    expect(await box.json(["query", "n.db", hypothesis])).toMatchObject({ hypothesis, support: 0.5 });
  }
  expect((await box.json(["query", "n.db", "--all", "true"])).support).toBe(1);
  expect((await box.json(["query", "n.db", "--given", "-7", '--given="a b"', "007"])).hypothesis).toBe("007");
});

test("mistakes exit 2 and say what is wrong", async () => {
  for (const [args, message] of [
    [["query", "alarm.db", "burglery"], "burglary"],
    [["query", "alarm.db", "alarm", "--limit", "x"], "--limit"],
    [["query", "alarm.db", "alarm", "--limit", "-1"], "--limit"],
    [["query", "alarm.db", "alarm", "--limt", "1"], "limt; did you mean --limit?"],
    [["query", "alarm.db", "alarm", "--max-order=1"], "argument: max-order; --max-order is a flag of compile ("],
    [["query", "alarm.db", "alarm", "--per-set"], "--per-set needs --csv"],
    [["query", "alarm.db", "alarm", "--csv", "--json"], "--csv and --json exclude each other"],
    [["query", "alarm.db", "alarm", "--given"], "--given needs a value"],
    [["implied", "alarm.db", "--given", "alarm,a1"], '"and" is "&"'],
    [["implied", "alarm.db", "alarm"], 'the form is "implicate implied <database>"'],
    [["implied", "alarm.db", "--via", "rows"], "--via must be one of auto, "],
    [["importance", "alarm.db"], 'missing; the form is "implicate importance <database> <hypothesis>"'],
    [["query", "alarm.db", "alarm", "--fields", "suport"], "suport"],
    [["query", "alarm.db"], "hypothesis"],
    [["info", "nothing.db"], "no such file"],
    [["export", join(ROOT, "data/alarm.kb")], "not an implicate database"],
    [["query", "alarm.db", "alarm", "--limit", ""], "after --limit is empty"],
    [["compile", "a.kb", "--mission-time="], "is empty"],
    [["compile", "a.kb", "--out-dir", "a", "--out-dir", "b"], "more than once"],
    [["compile", "a.kb", "-f"], "Unknown argument: f"],
    [["query", "alarm.db", "--batch", "."], "it is a folder"],
    [[], "command"],
    [["alarm.db"], 'Unknown argument: alarm.db; a command comes first: try "implicate info alarm.db"'],
    [["a.kb", "alarm", "--given", "alarm"], 'try "implicate info a.kb"'],
    [["."], 'try "implicate compile ."'],
    [["quer", "alarm.db"], "Did you mean query?"],
  ]) {
    expect(await box.command(args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  }
  expect(existsSync(box.path("nothing.db"))).toBe(false);
});

test("diagnose gives the tests alone", async () => {
  const asked = ["diagnose", "alarm.db", "--tests", "alarm", "--fields", "tests"];
  expect(Object.keys(await box.json(asked))).toEqual(["tests"]);
  expect((await box.command([...asked, "--csv"])).stdout).toContain("proposition,information");
});

test("a query batch keeps its order and goes on after a bad line", async () => {
  const lines = [
    "alarm",
    "",
    '{"id": "x", "hypothesis": "burglary", "given": "alarm"}',
    "alrm",
    '{"id": 1, "hypothesis": "a1", "given": "alarm & !alarm"}',
    "{",
  ];
  const { status, stdout } = await box.command(
    ["query", "alarm.db", "--batch", "-", "--fields", "support"],
    lines.join("\n"),
  );
  expect(status).toBe(2);
  expect(
    stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  ).toMatchObject([
    { hypothesis: "alarm", support: 0.0095 },
    { id: "x", support: 0.99 },
    { line: 4, error: { code: "unknown-name" } },
    { id: 1, line: 5, error: { code: "inconsistent" } },
    { line: 6, error: { code: "syntax" } },
  ]);
});

test.each([
  ["kb", "1000"],
  ["kb", "0"],
  ["dimacs", "1000"],
  ["dimacs", "0"],
])("an export as %s, with --max-rows %s, compiles to the same base", async (format, maxRows) => {
  await box.json(["compile", join(ROOT, "data/witnesses.kb"), "-o", "all.db", "--force"]);
  await box.json(["compile", join(ROOT, "data/witnesses.kb"), "-o", "w.db", "--force", "--max-rows", maxRows]);
  await box.json([
    "compile",
    box.write(`again.${format}`, (await box.command(["export", "w.db", "--format", format])).stdout),
    "--force",
  ]);
  expect(storedClauses(box.path("again.db"))).toEqual(storedClauses(box.path("all.db")));
});

test.skipIf(!hasProgram("dot"))("Graphviz shows a name as it is, however odd or long", async () => {
  const name = String.raw`"a\"b\\N&amp;<i>"`;
  await box.json(["compile", box.write("odd.kb", `assume ${name} 0.5\n${name} -> ${"h".repeat(20_000)}`)]);
  const { stdout } = await box.command(["explain", "odd.db", "h".repeat(20_000), "--dot"]);
  const drawn = JSON.parse(execFileSync("dot", ["-Tjson"], { input: stdout, encoding: "utf8", maxBuffer: 2 ** 26 }));
  expect(drawn.objects.flatMap((object) => object._ldraw_).map((operation) => operation?.text)).toContain(name);
});
