import { execFileSync } from "node:child_process";
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { expect, test } from "vitest";
import { answerTops, OUT_OF_REACH } from "../../src/compile/top-answers.js";
import { localResources } from "../../src/pool/resources.js";
import { CompiledFile } from "../../src/store/reader.js";
import { expectClose, hasProgram, ROOT, sandbox, select } from "../support/sandbox.ts";

const box = sandbox();

const event = (name, p) => `<define-basic-event name="${name}"><float value="${p}"/></define-basic-event>`;
const TREE = `<opsa-mef><define-fault-tree name="t">
  <define-gate name="top"><or><basic-event name="e10"/><gate name="both"/></or></define-gate>
  <define-gate name="both"><and><basic-event name="e100"/><basic-event name="b"/></and></define-gate>
  ${event("e10", 0.1)}${event("e100", 0.2)}${event("b", 0.3)}
</define-fault-tree></opsa-mef>`;

const tree = (options = {}) => box.compile(TREE, options, "tree.xml");
const values = (database, query) => select(database, query).map((row) => Object.values(row).join("|"));
const CUT_SETS = "SELECT group_concat(event) FROM cut_set JOIN cut_set_event ON cut_set_id = id GROUP BY id";

function edit(database, sql) {
  const db = new Database(database);
  db.exec(sql);
  db.close();
}

const topsCheck = async (database) =>
  JSON.parse((await box.command(["verify", database, "--json"])).stdout).checks.find(({ name }) => name === "tops");

test("a compile stores a top's probability, cut sets and importance", async () => {
  const database = await tree();
  const [top] = select(database, "SELECT * FROM top_event");
  expectClose(top.probability, 0.154);
  expect(top).toMatchObject({ lower: top.probability, upper: top.probability, cut_sets: "2", cut_sets_stored: 2 });
  expect(values(database, CUT_SETS)).toEqual(["e10", "b,e100"]);
  const birnbaum = values(database, "SELECT assumption, round(birnbaum, 9) FROM importance");
  expect(birnbaum).toEqual(["b|0.18", "e10|0.94", "e100|0.27"]);
  expect((await topsCheck(database)).status).toBe("passed");
  edit(
    database,
    "UPDATE top_event SET upper = 1; UPDATE cut_set SET size = 9 WHERE id = 1; DELETE FROM importance WHERE assumption = 'b'",
  );
  expect(await topsCheck(database)).toMatchObject({ status: "failed", faultCount: 3 });
});

test("no rows means no answers, and no time leaves them out by name", async () => {
  const database = await tree({ maxRows: 0 });
  expect(values(database, "SELECT name FROM top_event")).toEqual([]);
  const file = new CompiledFile(database);
  const { rows, leftOut } = answerTops(file, localResources(2 ** 28, 0));
  file.close();
  expect(rows.top_event).toMatchObject([{ name: "top", probability: null, cut_sets: null, cut_sets_stored: 0 }]);
  expect(leftOut).toEqual(
    ["probability", "cut sets", "importance"].map((part) => ({ top: "top", part, reason: OUT_OF_REACH })),
  );
});

test("facts keep the limit and the answers true, and a user's values follow their rows", async () => {
  const limited = await tree({ maxCutSets: 1 });
  await box.json(["add", limited, "b"]);
  expect(values(limited, "SELECT cut_sets_stored FROM top_event")).toEqual(["1"]);

  const database = await box.compile(TREE, {}, "other.xml");
  edit(
    database,
    `ALTER TABLE cut_set ADD note TEXT; ALTER TABLE top_event ADD note TEXT; ALTER TABLE importance ADD note TEXT;
    UPDATE cut_set SET note = 'pair' WHERE size = 2; UPDATE top_event SET note = 'mine';
    UPDATE importance SET note = 'watch' WHERE assumption = 'b'`,
  );
  await box.json(["add", database, "!e10"]);
  expect(values(database, "SELECT round(probability, 9), note FROM top_event")).toEqual(["0.06|mine"]);
  expect(values(database, "SELECT id, size, note FROM cut_set")).toEqual(["1|2|pair"]);
  expect(values(database, "SELECT assumption FROM importance WHERE note = 'watch'")).toEqual(["b"]);
  await box.json(["retract", database, "!e10"]);
  expect(values(database, "SELECT id, size, note FROM cut_set")).toEqual(["1|1|", "2|2|pair"]);
});

test("a total has its probability and importance", async () => {
  const database = box.path("fire.db");
  await box.json(["compile", join(ROOT, "data/fire.xml"), "-o", database, "--total", "Lost=*Lost"]);
  expectClose(select(database, "SELECT probability FROM top_event WHERE name = 'Lost'")[0].probability, 0.02098);
  expect(values(database, "SELECT assumption FROM importance WHERE top = 'Lost'")).not.toEqual([]);
  expect((await topsCheck(database)).status).toBe("passed");
});

test.each([1, 2])("a file of format %i gets the tables when it is next written", async (format) => {
  const database = box.path(`format-${format}.db`);
  copyFileSync(join(ROOT, `test/fixtures/format-${format}.db`), database);
  await box.json(["add", database, "true"]);
  expect(values(database, "SELECT name FROM top_event")).toEqual(
    values(database, "SELECT value FROM base, json_each(top)"),
  );
});

test.skipIf(!hasProgram("sqlite3"))("the views of literals, in the shell", async () => {
  const database = await box.compile('assume a 0.5\nassume b 0.5\nassume c 0.5\n!c\nroot\nx -> "y z"\na & !b -> w\n');
  const shell = (query) => execFileSync("sqlite3", [database, query], { encoding: "utf8" }).trim().split("\n").sort();
  expect(shell("SELECT * FROM forced_literals")).toEqual(["!c", "root"]);
  expect(shell("SELECT * FROM implications")).toEqual(['!"y z"|!x', 'x|"y z"']);
  expect(shell("SELECT literal, assumption FROM support_literals")).toEqual(["w|!b", "w|a"]);
});
