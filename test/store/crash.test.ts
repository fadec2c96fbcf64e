/** Real processes that are killed, starved of disk, or run side by side. */
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import Database from "better-sqlite3";
import { beforeAll, describe, expect, test } from "vitest";
import { compileSources } from "../../src/compile/compile.js";
import { add } from "../../src/index.js";
import { Pool } from "../../src/pool/pool.js";
import { adder } from "../support/generate.ts";
import { range } from "../support/oracle.ts";
import { COMMAND, sandbox, select, using } from "../support/sandbox.ts";
import { until } from "../support/until.ts";

const box = sandbox();
const SOURCE = `${adder(3)}\nspare | !spare\nfact !a0`;
const COMMANDS = {
  compile: (database) => ["compile", "new.kb", "-o", database, "--force"],
  add: (database) => ["add", database, "spare -> b1"],
  retract: (database) => ["retract", database, "!a0"],
};

/** Everything that a whole file says. */
const stateOf = (database) =>
  JSON.stringify(
    [
      "PRAGMA integrity_check",
      "SELECT prime_implicates, rows FROM base",
      "SELECT formula FROM statement",
      "SELECT count(*), total(id * size) FROM implicate",
      "SELECT count(*), total(literal * implicate_id) FROM implicate_literal",
    ].map((query) => select(database, query)),
  );

let original = "";
beforeAll(async () => {
  original = await box.compile(SOURCE);
  box.write("new.kb", adder(3));
});

function freshCopy(folder) {
  mkdirSync(box.path(folder), { recursive: true });
  copyFileSync(original, box.path(`${folder}/base.db`));
  return box.path(`${folder}/base.db`);
}

const temporaries = (folder) => readdirSync(box.path(folder)).filter((name) => name !== "base.db");

describe.each(Object.keys(COMMANDS))("%s", (name) => {
  test.each(["SIGKILL", "SIGINT"])("leaves the old file or the new one after %s at each stage", async (signal) => {
    const folder = `${name}-${signal}`;
    const command = COMMANDS[name](box.path(`${folder}/base.db`));
    const database = freshCopy(folder);
    expect(box.run(command).status).toBe(0);
    const states = [stateOf(original), stateOf(database)];
    expect(states[0]).not.toBe(states[1]);
    const { size } = statSync(database);
    // By the size of the temporary file: it is renamed, full, begun or just created.
    for (const stage of [Number.POSITIVE_INFINITY, size, 1, 0]) {
      const { ino } = statSync(freshCopy(folder));
      const stale = temporaries(folder);
      const isReached = (file) =>
        file.endsWith("-tmp") &&
        !stale.includes(file) &&
        statSync(box.path(`${folder}/${file}`), { throwIfNoEntry: false })?.size >= stage;
      const child = box.start(command);
      const exit = once(child, "exit");
      await until(
        () => child.exitCode !== null || statSync(database).ino !== ino || temporaries(folder).some(isReached),
      );
      child.kill(signal);
      const [code, killer] = await exit;
      expect(code === 0 ? [states[1]] : code === 130 ? [states[0]] : states).toContain(stateOf(database));
      expect([0, 130, signal]).toContain(code ?? killer);
      if (signal === "SIGINT") expect(temporaries(folder)).toEqual([]);
    }
    freshCopy(folder);
    expect(box.run(command).status).toBe(0);
    expect(temporaries(folder)).toEqual([]);
  });

  test("changes nothing when a write fails", () => {
    const database = freshCopy(`${name}-full`);
    const { status, stderr } = spawnSync(
      "bash",
      ["-c", 'ulimit -f 200; exec "$@"', "bash", process.execPath, COMMAND, ...COMMANDS[name](database)],
      { cwd: box.folder, encoding: "utf8" },
    );
    expect([status, stderr]).toEqual([2, expect.stringContaining(`cannot write ${database}`)]);
    expect(readFileSync(database).equals(readFileSync(original))).toBe(true);
    expect(temporaries(`${name}-full`)).toEqual([]);
  });
});

test("a worker that dies leaves the old file", async () => {
  const database = freshCopy("dead");
  const pool = new Pool("compile", 1);
  const onProgress = ({ phase }) => phase === "writing" && pool.close();
  await expect(
    compileSources(pool, [{ file: "a.kb", bytes: Buffer.from(adder(16)) }], database, { force: true, onProgress }),
  ).rejects.toMatchObject({ code: "internal" });
  expect([stateOf(database), temporaries("dead")]).toEqual([stateOf(original), []]);
});

test("writers side by side lose no fact, and a reader never sees a mixture", async () => {
  const facts = range(8).map((i) => `seen${i}`);
  const database = await box.compile(facts.map((fact, i) => `assume a${i} 0.5\na${i} & ${fact} -> h`).join("\n"));
  const processes = facts.slice(0, 6).map((fact) => once(box.start(["add", database, fact]), "exit"));
  const threads = facts.slice(6).map((fact) => add(database, fact));
  let isWriting = true;
  const done = Promise.all([...processes, ...threads]).finally(() => {
    isWriting = false;
  });
  await using(database, async (base) => {
    for (let seen = 0; isWriting; await nextTurn()) {
      const { support, supports } = await base.query("h");
      expect(support).toBe(1 - 0.5 ** supports.items.length);
      expect(supports.items.length).toBeGreaterThanOrEqual(seen);
      seen = supports.items.length;
    }
    expect((await done).slice(0, 6)).toEqual(range(6).map(() => [0, null]));
    expect((await base.info()).facts.toSorted()).toEqual(facts);
  });
});

test("of two compilations to one new path, only one succeeds", async () => {
  const sources = [{ file: "a.kb", bytes: Buffer.from("a") }];
  const outcomes = await Promise.allSettled(
    range(2).map(() => compileSources(box.pool, sources, box.path("once.db"), {})),
  );
  expect(outcomes.map(({ reason }) => reason?.code).sort()).toEqual(["exists", undefined]);
});

test("a finished file is one file that needs no journal, even if a user turned on WAL", async () => {
  const database = freshCopy("wal");
  const db = new Database(database);
  db.pragma("journal_mode = WAL");
  db.close();
  const { mode } = statSync(database);
  await add(database, "spare");
  expect([temporaries("wal"), readFileSync(database)[18], statSync(database).mode]).toEqual([[], 1, mode]);
});

test("a batch finishes even if its output is closed", async () => {
  for (const i of range(20)) box.write(`piped/${i}.kb`, "a");
  const child = box.start(["compile", "piped"]);
  child.stdout.destroy();
  expect(await once(child, "exit")).toEqual([0, null]);
  expect(range(20).every((i) => existsSync(box.path(`piped/${i}.db`)))).toBe(true);
});

test("a writer waits for a lock no longer than its timeout, and a question that has been answered holds none", async () => {
  const database = freshCopy("locked");
  const other = new Database(database, { timeout: 0 });
  await using(database, async (base) => {
    await base.query("s0", { given: "c3", via: "resolution", signal: new AbortController().signal });
    other.exec("CREATE TABLE mine (x)");
    await base.query("s0", { given: "c3" });
    other.exec("INSERT INTO mine VALUES (1); BEGIN IMMEDIATE");
  });
  await expect(add(database, "spare", { timeout: 0.2 })).rejects.toThrow(/waiting for another writer/);
  other.close();
});
