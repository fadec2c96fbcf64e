import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { expect, test } from "vitest";
import { add, retract, verify } from "../../src/index.js";
import { emptyFile } from "../../src/store/migrate.js";
import { expectClose, ROOT, sandbox, select, setsOf, using } from "../support/sandbox.ts";

const box = sandbox();
/** data/alarm.kb with the fact `!alarm` added, as format 1 wrote it. It is never made again. */
const FORMAT_1 = join(ROOT, "test/fixtures/format-1.db");

function copy(name, change = "") {
  copyFileSync(FORMAT_1, box.path(name));
  new Database(box.path(name)).exec(change).close();
  return box.path(name);
}

test("a file of format 1 opens, answers on every route, and takes facts", async () => {
  const database = copy("one.db");
  await using(database, async (base) => {
    expect(await base.info()).toMatchObject({ primeImplicates: "3", facts: ["!alarm"], statements: 4 });
    for (const via of ["index", "diagram", "resolution"]) {
      const { support, supports } = await base.query("!burglary", { via });
      expectClose(support, 0.9405 / 0.9905);
      expect(setsOf(supports)).toEqual(["a1"]);
    }
    expect(select(database, "SELECT * FROM contradictions")).toEqual([
      { assumptions: "a1 & a2", size: 2, probability: 0.0095 },
    ]);
    await retract(database, "!alarm");
    await add(database, "alarm");
    expect((await base.query("burglary")).support).toBe(0.99);
  });
});

test("reading leaves a file of format 1 unchanged, and a fact migrates it with the user's tables", async () => {
  const database = copy("notes.db", "CREATE TABLE notes (note); INSERT INTO notes VALUES ('mine')");
  const before = readFileSync(database);
  await using(database, async (base) => {
    expect(await base.info()).toMatchObject({ format: 1, maxHead: null, maxOrder: null, cutOff: null });
    expect(setsOf((await base.query("!burglary", { via: "search" })).supports)).toEqual(["a1"]);
  });
  expect(readFileSync(database).equals(before)).toBe(true);
  expect(await add(database, "!burglary")).toMatchObject({ format: 3, maxHead: null, facts: ["!alarm", "!burglary"] });
  expect(select(database, "SELECT * FROM notes")).toEqual([{ note: "mine" }]);
  expect((await verify(database, { full: true })).ok).toBe(true);
});

test.each([1, 2, 3])(
  "the migrations give format %i the header and the schema that its release wrote",
  async (format) => {
    const migrated = box.write(`empty-${format}.db`, await emptyFile(format));
    const released = join(ROOT, `test/fixtures/format-${format}.db`);
    for (const query of [
      "SELECT type, name, sql FROM sqlite_schema ORDER BY name",
      "SELECT * FROM pragma_user_version, pragma_application_id, pragma_page_size, pragma_journal_mode",
    ])
      expect(select(migrated, query)).toEqual(select(released, query));
  },
);

test("a file that is not ours, is cut short or is newer is refused by name", async () => {
  const whole = readFileSync(FORMAT_1);
  new Database(box.path("theirs.db")).exec("CREATE TABLE precious (x)").close();
  box.write("a.kb", "a");
  for (const [file, message, isOurs] of [
    [box.path("theirs.db"), "not an implicate database", false],
    [
      box.write("text.db", "some text, long enough to pass for a header ".repeat(9)),
      "not an implicate database",
      false,
    ],
    [box.write("half.db", whole.subarray(0, whole.length / 2)), "damaged or cut short", true],
    [box.write("nearly.db", whole.subarray(0, whole.length - 1)), "damaged or cut short", true],
    [copy("dropped.db", "DROP TABLE symbol"), "damaged", true],
    [copy("newer.db", "PRAGMA user_version = 99"), "format 99", true],
  ]) {
    const before = readFileSync(file);
    for (const args of [
      ["query", file, "alarm"],
      ["add", file, "alarm"],
    ]) {
      expect(await box.command(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    }
    expect(readFileSync(file).equals(before)).toBe(true);
    expect((await box.command(["compile", "a.kb", "-o", file, "--force"])).status, file).toBe(isOurs ? 0 : 2);
    expect(readFileSync(file).equals(before)).toBe(!isOurs);
  }
});

test("a file that has lost the column of a bound is damaged, and does not pass for a whole one", async () => {
  const database = await box.compile("a -> b\nb -> c", { maxHead: 1 });
  new Database(database).exec("ALTER TABLE base RENAME COLUMN max_head TO gone").close();
  await expect(using(database, (base) => base.info())).rejects.toThrow(/damaged.*max_head/);
});

test("a bounded file of format 2 opens with its choices, descriptions and BDDs", async () => {
  // data/modem.kb with --max-head 1 --max-order 1, as format 2 first wrote it. It is never made again.
  const database = box.path("two.db");
  copyFileSync(join(ROOT, "test/fixtures/format-2.db"), database);
  expect((await verify(database, { full: true })).ok).toBe(true);
  await using(database, async (base) => {
    expect(await base.info()).toMatchObject({ maxHead: 1, maxOrder: 1 });
    const online = await base.query("online");
    expectClose(online.support, 0.9 * 0.95 * 0.96 * 0.98);
    expect(online.via).not.toBe("search");
    expect(online.supports).toMatchObject({ count: "0", complete: false });
    const dark = await base.query("!power_light");
    expect(setsOf(dark.supports)).toEqual(["modem.dead"]);
    expect(dark.descriptions).toEqual({ "modem.dead": "the box on the wall" });
    await add(database, "!sync_light & power_light & dial_tone");
    expect((await base.query("modem.hung")).support).toBe(1);
    expect(await base.info()).toMatchObject({ format: 3 });
  });
  expect((await verify(database, { full: true })).ok).toBe(true);
});

test("a plant of format 3 opens with its totals, cut sets and expressions, and takes facts", async () => {
  // data/fire.xml and data/cooling.xml with --frequency Fire=0.02 --total 'Loss=*Lost', as format 3 first wrote them.
  // It is never made again.
  const database = box.path("three.db");
  copyFileSync(join(ROOT, "test/fixtures/format-3.db"), database);
  expect((await verify(database, { full: true })).ok).toBe(true);
  await using(database, async (base) => {
    expect(await base.info()).toMatchObject({ format: 3, missionTime: 8760 });
    expectClose((await base.query("Loss")).frequency, 0.02 * (1 - 0.999 * 0.98));
    expect((await base.query("NoCooling")).support).toBeCloseTo(0.00339584, 8);
    // At time 0 only the valves, whose probability is constant, can have failed.
    expectClose((await base.query("NoCooling", { missionTime: 0 })).support, 0.003 ** 2);
    expect(setsOf((await base.query("BuildingLost", { faults: true })).supports)).toEqual(["Detector Pump", "Power"]);
    await add(database, "!Power");
    expectClose((await base.query("Loss")).frequency, 0.02 * 0.02);
  });
  expect((await verify(database, { full: true })).ok).toBe(true);
});
