/** A path means the file that it names, and nothing that lies beside it. */
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import Database from "better-sqlite3";
import { beforeAll, describe, expect, test } from "vitest";
import { add, compile, open, retract, verify } from "../../src/index.js";
import { withWriteLock } from "../../src/store/lock.js";
import { COMMAND, sandbox, select, using } from "../support/sandbox.ts";

const box = sandbox();
const source = box.write("new.kb", "assume a 0.25\na -> h\nfact seen\nx | y | z");
const supportOf = (database) => using(database, async (base) => (await base.query("h")).support);
const list = (folder) => fs.readdirSync(box.path(folder)).sort();
const bases = { old: "", new: "" };
const journals = {};

beforeAll(async () => {
  bases.old = fs.readFileSync(await box.compile("assume a 0.5\na -> h"));
  bases.new = fs.readFileSync(await box.compile(fs.readFileSync(source)));
  // Copies of what a writer leaves if it is killed: a committed log, and the journal of a transaction half written.
  const change = "UPDATE symbol SET probability = 0.75 WHERE is_assumption";
  const spill = "CREATE TABLE big AS SELECT zeroblob(200000)";
  for (const [suffixes, statements] of [
    [["-wal", "-shm"], `PRAGMA journal_mode = WAL; ${change}`],
    [["-journal"], `PRAGMA cache_size = 1; BEGIN; ${change}; ${spill}`],
  ]) {
    const db = new Database(box.write(`killed${suffixes[0]}.db`, bases.old)).exec(statements);
    for (const suffix of suffixes) journals[suffix] = fs.readFileSync(db.name + suffix);
    db.close();
  }
});

function leave(name, suffixes) {
  for (const suffix of suffixes) box.write(name + suffix, journals[suffix]);
}

describe.each([[["-wal", "-shm"]], [["-wal"]], [["-shm"]], [["-journal"]]])("an orphaned %s", (suffixes) => {
  test.each(["deleted", "emptied", "cut short", "linked"])(
    "does not reach a file compiled over one %s",
    async (how) => {
      const folder = `${how}${suffixes.join("")}`;
      leave(`${folder}/s.db`, suffixes);
      let path = box.path(`${folder}/s.db`);
      if (how !== "deleted") fs.writeFileSync(path, how === "cut short" ? bases.old.subarray(0, 5000) : "");
      if (how === "linked") {
        fs.symlinkSync(path, box.path(`${folder}.db`));
        path = box.path(`${folder}.db`);
      }
      await compile(source, path, { force: how !== "deleted", workers: 1 });
      expect(list(folder)).toEqual(["s.db"]);
      expect(await supportOf(path)).toBe(0.25);
    },
  );
});

test.each([
  ["query", async () => {}],
  ["add", (path) => add(path, "x", { workers: 1 })],
  ["retract", (path) => retract(path, "seen", { workers: 1 })],
])("%s does not apply an orphaned log to a file that was copied beside it", async (name, change) => {
  fs.symlinkSync(box.write(`${name}/s.db`, bases.new), box.path(`${name}.db`));
  leave(`${name}/s.db`, ["-wal", "-shm"]);
  await change(box.path(`${name}.db`));
  expect(await supportOf(box.path(`${name}.db`))).toBe(0.25);
  expect(list(name)).toEqual(["s.db"]);
});

test.each(["-journal", "-wal"])("a text file named like a %s is never removed", async (suffix) => {
  const [notes, path] = [box.write(`text${suffix}/plant${suffix}`, "Monday"), box.path(`text${suffix}/plant`)];
  const refusal = { code: "exists", message: expect.stringContaining(`plant${suffix} is in the way`) };
  await expect(compile(source, path)).rejects.toMatchObject(refusal);
  expect(list(`text${suffix}`)).toEqual([`plant${suffix}`]);
  fs.writeFileSync(path, bases.new);
  for (const call of [
    () => compile(source, path, { force: true }),
    () => add(path, "x"),
    () => open(path),
    () => verify(path),
  ])
    await expect(call()).rejects.toMatchObject(refusal);
  expect(fs.readFileSync(notes, "utf8")).toBe("Monday");
});

test("a text file named like a -shm is left alone", async () => {
  const notes = box.write("text-shm/plant-shm", "Monday");
  await compile(source, box.path("text-shm/plant"), { workers: 1 });
  expect(fs.readFileSync(notes, "utf8")).toBe("Monday");
});

test("a file's own log is kept, and so are this process's locks on the file", async () => {
  const path = box.write("own/s.db", bases.new);
  const db = new Database(path).exec("PRAGMA journal_mode = WAL; CREATE TABLE mine AS SELECT 7 AS x");
  expect(await supportOf(path)).toBe(0.25);
  expect((await box.command(["add", path, "x"])).stderr).toContain("only while nothing else has it open");
  db.close();
  await add(path, "x", { workers: 1 });
  expect([select(path, "SELECT x FROM mine"), list("own")]).toEqual([[{ x: 7 }], ["s.db"]]);
});

/** Modes do not bind root, so it runs these commands as another user, who must be able to read the checkout. */
const USER = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
const canRun = spawnSync(process.execPath, [COMMAND, "--version"], USER).status === 0;

describe.skipIf(!canRun)("on a read-only file", () => {
  function readOnly(folder) {
    const path = box.write(`${folder}/s.db`, bases.new);
    fs.chmodSync(box.folder, 0o755);
    fs.chmodSync(box.path(folder), 0o777);
    fs.chmodSync(path, 0o444);
    return path;
  }
  const run = (args) => spawnSync(process.execPath, [COMMAND, ...args], { ...USER, encoding: "utf8" });

  test("a writer waits for the one that has the lock", async () => {
    const path = readOnly("held");
    await withWriteLock(path, {}, async () => {
      expect(run(["add", path, "x", "--timeout", "0.05"]).stderr).toContain("waiting for another writer");
    });
  });

  test("writers side by side all succeed", async () => {
    const path = readOnly("shared");
    const exits = ["x", "y", "z"].map((fact) =>
      once(spawn(process.execPath, [COMMAND, "add", path, fact], USER), "exit"),
    );
    expect((await Promise.all(exits)).map(([code]) => code)).toEqual([0, 0, 0]);
    expect((await using(path, (base) => base.info())).facts.toSorted()).toEqual(["seen", "x", "y", "z"]);
    expect([list("shared"), fs.statSync(path).mode & 0o777]).toEqual([["s.db"], 0o444]);
  });

  test("a folder that is read-only too is a clear error", () => {
    const path = readOnly("closed");
    fs.chmodSync(box.path("closed"), 0o555);
    const { stderr } = run(["add", path, "x"]);
    fs.chmodSync(box.path("closed"), 0o755);
    expect(stderr).toBe(`error: cannot write ${path}: EACCES: permission denied\n`);
  });
});

test.each(["s.db ", "s.db\n", "s.db\u00a0", " s.db", " d/s.db", "./:memory:"])(
  "%j names that very file",
  async (name) => {
    box.write("s.db", bases.old);
    expect((await box.command(["compile", source, "-o", name])).status).toBe(0);
    expect((await box.json(["add", name, "x"])).facts).toEqual(["seen", "x"]);
    expect([await supportOf(box.path(name)), await supportOf(box.path("s.db"))]).toEqual([0.25, 0.5]);
  },
);

test("`..` after a symbolic link leads where the system says", async () => {
  box.write("dots/s.db", bases.old);
  fs.mkdirSync(box.path("dots/far/inner"), { recursive: true });
  fs.symlinkSync("far/inner", box.path("dots/link"));
  const path = `${box.path("dots/link")}/../s.db`;
  await compile(source, path, { workers: 1 });
  expect((await add(path, "x", { workers: 1 })).facts).toEqual(["seen", "x"]);
  expect([await supportOf(path), await supportOf(box.path("dots/s.db"))]).toEqual([0.25, 0.5]);
});

test.each([":memory:", "a\0b.db", box.path("folder.db/")])(
  "the library refuses a path that names no file (%#)",
  async (path) => {
    for (const call of [
      () => compile(source, path),
      () => open(path),
      () => add(path, "x"),
      () => retract(path, "x"),
      () => verify(path),
    ]) {
      await expect(call()).rejects.toMatchObject({ code: "usage" });
    }
  },
);

test.each([
  ["compile new.kb -o :memory:"],
  ["compile new.kb -o :memory: --queue redis://127.0.0.1:0"],
  ["query :memory: h"],
  ["query :memory: --batch new.kb"],
  ["add :memory: x"],
  ["serve :memory: --port 0"],
])("`%s` is refused", async (command) => {
  expect(await box.command(command.split(" "))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"./:memory:"'),
  });
});
