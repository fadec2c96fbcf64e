/** A scratch folder for one test file, with real workers and the built command. */

import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { Writable } from "node:stream";
import { fileURLToPath } from "node:url";
import Database from "better-sqlite3";
import { afterAll, expect } from "vitest";
import { runCommand } from "../../src/cli/commands.js";
import { compileSources } from "../../src/compile/compile.js";
import { open } from "../../src/index.js";
import { Pool } from "../../src/pool/pool.js";
import { canonical } from "./oracle.ts";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const COMMAND = join(ROOT, "dist/lib/implicate.cjs");
export const CORPUS = process.env.IMPLICATE_CORPUS;

export const hasProgram = (name) => spawnSync("sh", ["-c", `command -v ${name}`]).status === 0;

/** The command in process that was started last. Each takes the process's working folder, so they run in turn. */
let running = Promise.resolve();

/** With `isMerged`, standard error goes to standard output, as with `2>&1`. */
export async function runInProcess(args, input, folder, { isMerged = false } = {}) {
  const written = { stdout: [], stderr: [] };
  const [stdout, stderr] = Object.values(written).map(
    (chunks) =>
      new Writable({
        write(chunk, _, done) {
          chunks.push(Buffer.from(chunk));
          done();
        },
      }),
  );
  const home = process.cwd();
  if (folder) process.chdir(folder);
  const terminal = { stdin: [Buffer.from(input)], stdout, stderr: isMerged ? stdout : stderr };
  const status = await runCommand(args, terminal).finally(() => process.chdir(home));
  return { status, stdout: Buffer.concat(written.stdout).toString(), stderr: Buffer.concat(written.stderr).toString() };
}

export function sandbox() {
  const folder = mkdtempSync(join(tmpdir(), "implicate-"));
  const pool = new Pool("compile", 2);
  const children = [];
  let made = 0;
  afterAll(async () => {
    for (const child of children) child.kill("SIGKILL");
    await pool.close();
    rmSync(folder, { recursive: true, force: true });
  });
  const path = (name) => join(folder, name);
  const box = {
    folder,
    pool,
    path,
    write(name, content) {
      mkdirSync(dirname(path(name)), { recursive: true });
      writeFileSync(path(name), content);
      return path(name);
    },
    /** Compiles text, and gives the path of the database. */
    async compile(text, options = {}, file = "base.kb") {
      const database = path(`${made++}.db`);
      await compileSources(pool, [{ file, bytes: Buffer.from(text) }], database, options);
      return database;
    },
    async ask(text, work, options = {}) {
      return using(await box.compile(text, options), work);
    },
    run(args, input = "") {
      const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args], {
        cwd: folder,
        input,
        encoding: "utf8",
        maxBuffer: 2 ** 29,
      });
      return { status, stdout, stderr };
    },
    /** Like `run`, with no new process. Await it before calling the library, whose errors would name flags meanwhile. */
    command(args, input = "") {
      const result = running.then(() => runInProcess(args, input, folder));
      running = result.then(
        () => {},
        () => {},
      );
      return result;
    },
    async json(args) {
      const { status, stdout, stderr } = await box.command([...args, "--json"]);
      expect(status, stderr).toBe(0);
      return JSON.parse(stdout);
    },
    start(args) {
      const child = spawn(process.execPath, [COMMAND, ...args], { cwd: folder });
      children.push(child);
      return child;
    },
  };
  return box;
}

export async function using(database, work) {
  const base = await open(database);
  try {
    return await work(base, database);
  } finally {
    await base.close();
  }
}

export function select(database, query, ...parameters) {
  const db = new Database(database, { readonly: true });
  try {
    return db.prepare(query).all(...parameters);
  } finally {
    db.close();
  }
}

export const storedClauses = (database) =>
  canonical(
    select(database, "SELECT size, clause FROM prime_implicates").map(({ size, clause }) =>
      size === 0 ? [] : clause.split(" | "),
    ),
  );

export const setsOf = (family) => canonical(family.items.map((item) => item.literals));

/** Equal to 12 significant digits, or both `null`. */
export function expectClose(actual, expected, tolerance = 1e-12) {
  if (expected === null || actual === null) expect(actual).toBe(expected);
  else
    expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(
      tolerance * Math.abs(expected),
    );
}
