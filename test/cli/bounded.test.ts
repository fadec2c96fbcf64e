/** Bounded files and search, through the built command. */
import { once } from "node:events";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { beforeAll, expect, test } from "vitest";
import { ONE, ZERO } from "../../src/diagram/bdd.js";
import { extract } from "../../src/diagram/diagram.js";
import { NodeTable } from "../../src/diagram/node-table.js";
import { writeLabels } from "../../src/store/label-diagrams.js";
import { random3Cnf } from "../support/generate.ts";
import { canonical } from "../support/oracle.ts";
import { expectClose, ROOT, sandbox, select, setsOf, storedClauses, using } from "../support/sandbox.ts";

const box = sandbox();
cpSync(join(ROOT, "data"), box.folder, { recursive: true });
const compiled = (file, database, ...flags) => box.json(["compile", file, "-o", database, ...flags]);
const rowsOf = (database, where = "true") =>
  select(box.path(database), `SELECT head, tail, probability FROM implicate WHERE ${where} ORDER BY id`);
const linesOf = ({ stdout }) => stdout.trim().split("\n");

beforeAll(async () => {
  await compiled("network.kb", "whole.db");
  await compiled("network.kb", "short.db", "--max-head", "1", "--max-order", "2");
  await compiled("network.kb", "none.db", "--max-head", "0");
});

test.each([
  ["--max-head", "-1"],
  ["--max-order", "1.5"],
  ["--cut-off", "2"],
  ["--cut-off", "often"],
])("%s %s is refused by name", async (flag, value) => {
  const { status, stderr } = await box.command(["compile", "alarm.kb", flag, value]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(flag)]);
  expect(existsSync(box.path("alarm.db"))).toBe(false);
});

test("the rows are those of the whole base that lie within the bounds", async () => {
  expect(rowsOf("short.db")).toEqual(
    rowsOf("whole.db", "json_array_length(head) <= 1 AND json_array_length(tail) <= 2"),
  );
  expect(await compiled("network.kb", "likely.db", "--cut-off", "0.8")).toMatchObject({ cutOff: 0.8, maxHead: null });
  expect(rowsOf("likely.db")).toEqual(rowsOf("whole.db", "probability >= 0.8"));
  expect(rowsOf("likely.db").length).toBeLessThan(rowsOf("whole.db").length);
});

test("info, table base, the views and the index show a bounded file", async () => {
  const database = box.path("short.db");
  expect(await box.json(["info", "short.db"])).toMatchObject({ maxHead: 1, maxOrder: 2, cutOff: null, format: 3 });
  expect((await box.command(["info", "short.db"])).stdout).toContain("within --max-head 1 --max-order 2");
  expect(select(database, "SELECT max_head, max_order, cut_off FROM base")).toEqual([
    { max_head: 1, max_order: 2, cut_off: null },
  ]);
  expect(select(database, "SELECT assumptions FROM supports WHERE literal = 'at_t' ORDER BY 1")).toEqual([
    { assumptions: "link_sa & link_at" },
    { assumptions: "link_sb & link_bt" },
  ]);
  expect(
    select(database, "SELECT 1 FROM implicate_literal JOIN symbol ON literal = id WHERE name = 'at_t'"),
  ).toHaveLength(2);
});

test("an export has the bounded implicates, and warns that they say less", async () => {
  const { stdout, stderr } = await box.command(["export", "short.db", "--format", "kb"]);
  const clauses = linesOf({ stdout }).filter((line) => !/^(#|assume )/.test(line));
  expect(canonical(clauses.map((line) => line.split(" | ")))).toEqual(storedClauses(box.path("short.db")));
  expect(stderr).toContain("only the implicates within --max-head 1 --max-order 2");
});

test("--update compiles again when a bound or --partial changes", async () => {
  const isSkipped = async (flags) =>
    (await compiled("alarm.kb", "updated.db", "--update", ...flags.split(" "))).skipped === true;
  const runs = [
    "--max-head 1",
    "--max-head 1",
    "--max-order 1",
    "--cut-off 1",
    "--cut-off 1 --partial",
    "--cut-off 1 --partial",
  ];
  expect(await Promise.all(runs.map(isSkipped))).toEqual([false, true, false, false, false, true]);
});

test("text and CSV say that a list is incomplete, and the degree stays exact", async () => {
  const { stdout } = await box.command(["query", "short.db", "at_t"]);
  expect(stdout).toMatch(/support +0\.97848 .*: at least 2\n.*list incomplete/s);
  const csv = await box.command(
    ["query", "short.db", "--batch", "-", "--csv", "--fields", "support,supports"],
    "at_t\n",
  );
  expect(linesOf(csv)[1]).toMatch(/,0\.97848,2,"[^"]*\(list incomplete\)"/);
  expect((await box.command(["query", "short.db", "at_t", "--via", "search"])).stdout).not.toMatch(
    /at least|incomplete/,
  );
});

test("an interval is never shown as a degree", async () => {
  await compiled("network.kb", "rough.db", "--keep", "at_t", "--max-order", "2");
  // The loosest pair of BDDs, as if there had been no time for better ones.
  const db = new Database(box.path("rough.db"));
  const { literal } = db.prepare("DELETE FROM label_diagram RETURNING literal").get();
  const [lower, upper] = [ZERO, ONE].map((f) => extract(new NodeTable(), f));
  writeLabels(db, [{ literal: 2 * (literal - 1), bdds: { order: new Int32Array(0), lower, upper } }]);
  db.close();
  expect((await box.json(["query", "rough.db", "at_t", "--fields", "support"])).support).toBe(0.97848);
  const args = ["query", "rough.db", "--fields", "support", "--via", "index"];
  const { support, bounds, notes } = await box.json([...args, "at_t"]);
  expect([support, bounds.lower <= 0.97848, bounds.upper >= 0.97848, notes.length]).toEqual([null, true, true, 1]);
  expect((await box.command([...args, "at_t"])).stdout).toMatch(/support +unknown .*\n +bounds +\S+ to \S+ /);
  expect(linesOf(await box.command([...args, "--batch", "-", "--csv"], "at_t\n"))[1]).toMatch(
    /^1,,"at_t","between \S+ and \S+",/,
  );
});

test("a batch and HTTP search for what the file lacks, and agree with the whole base", async () => {
  const hypotheses = ["at_t", "at_a | at_b", "at_a & at_b"];
  const child = box.start(["serve", "none.db", "--port", "0", "--json", "--timeout", "1000"]);
  const { url } = JSON.parse((await once(child.stdout, "data"))[0]);
  const body = hypotheses.join("\n");
  const served = await (await fetch(`${url}/batch`, { method: "POST", body })).text();
  const batch = await box.command(["query", "none.db", "--batch", "-"], body);
  expect(served).toBe(batch.stdout);
  const answers = linesOf(batch).map((line) => JSON.parse(line));
  expect(await (await fetch(`${url}/query?hypothesis=at_t`)).json()).toEqual(answers[0]);
  await using(box.path("whole.db"), async (base) => {
    for (const [i, hypothesis] of hypotheses.entries()) {
      const { support, supports } = await base.query(hypothesis);
      expect(answers[i]).toMatchObject({ supports, via: "search" });
      expect(answers[i].supports.complete).toBeUndefined();
      expectClose(answers[i].support, support);
    }
  });
  const diagnosis = await (await fetch(`${url}/diagnose?given=!at_t&smallest=true&fields=diagnoses`)).json();
  expect(Object.keys(diagnosis).sort()).toEqual(["diagnoses", "via"]);
  expect(setsOf(diagnosis.diagnoses)).toEqual(
    canonical([
      ["!link_sa", "!link_sb"],
      ["!link_at", "!link_bt"],
    ]),
  );
  expect((await fetch(`${url}/query?hypothesis=at_t&via=index`)).status).toBe(400);
});

test.each([
  ["diagnose", "posteriors"],
  ["conflicts", "contradictions"],
])("%s --fields %s gives that alone, the same by search", async (command, field) => {
  const ask = (database) => box.json([command, database, "--given", "!at_t", "--fields", field]);
  const whole = await ask("whole.db");
  expect(Object.keys(whole)).toEqual([field]);
  expect(await ask("none.db")).toEqual({ ...whole, via: "search" });
  const { status, stderr } = await box.command([command, "whole.db", "--fields", "supports"]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(field)]);
});

/** Too few clauses to clash, and far too many to compile. */
const TANGLE = random3Cnf(200, 400, 1);
box.write("tangle.cnf", TANGLE);

test("a compile that meets a limit names the flags that would give a result", async () => {
  box.write("guarded.cnf", `c p weight 1 0.5 0\nc p weight -1 0.5 0\n${TANGLE}`);
  for (const [file, advice] of [
    ["tangle.cnf", "--max-head 2"],
    ["guarded.cnf", "--max-head 0"],
  ]) {
    const { status, stderr } = await box.command(["compile", file, "--max-memory", "1", "--workers", "1"]);
    expect([status, stderr]).toEqual([3, expect.stringMatching(`${advice}.*--partial`)]);
  }
});

test("--partial settles for bounds, and the flags in its warning repeat the result", async () => {
  const partial = await compiled("tangle.cnf", "partial.db", "--partial", "--timeout", "3");
  const [, flags] = /holds what (--.*) gives/.exec(partial.warnings[0].message);
  expect(flags).toBe(`--max-head ${partial.maxHead}`);
  await compiled("tangle.cnf", "repeated.db", ...flags.split(" "));
  expect(rowsOf("repeated.db")).toEqual(rowsOf("partial.db"));
  expect((await box.json(["verify", "partial.db"])).ok).toBe(true);
});

test("--partial leaves an easy base whole, with no warning", async () => {
  expect(await compiled("network.kb", "easy.db", "--partial")).toMatchObject({
    maxHead: null,
    maxOrder: null,
    warnings: [],
  });
  expect(rowsOf("easy.db")).toEqual(rowsOf("whole.db"));
});
