/**
 * One writer at a time for each path. A writer holds SQLite's RESERVED lock, which readers ignore and the system drops
 * when its holder dies, on two files:
 * - an empty lock file beside the database. A database that is read-only, damaged or absent cannot be locked itself,
 *   yet can be replaced;
 * - the database, if it can be locked, to keep out those who write to it with SQL.
 */

import { closeSync, fchmodSync, lstatSync, openSync, rmSync, type Stats, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { crc32 } from "node:zlib";
import type Sqlite from "better-sqlite3";
import { ImplicateError } from "../errors.js";
import { connect, isSqliteError, sameFile } from "./connection.js";
import { realPath } from "./files.js";

const RETRY_MS = 25;
/** How long another user may take between creating a lock file and opening it to all. */
const CREATION_MS = 10_000;

function lockFileOf(path: string): string {
  const real = realPath(path);
  const name = basename(real);
  return join(dirname(real), `.${name.slice(0, 40)}.${crc32(name).toString(16)}.implicate-lock`);
}

function createLockFile(lockFile: string, path: string): void {
  let file: number | undefined;
  try {
    file = openSync(lockFile, "wx");
    // The next writer may be another user.
    fchmodSync(file, 0o666);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    // Not every file system has modes.
    if (file === undefined && code !== "EEXIST")
      throw new ImplicateError("io", `cannot write ${path}: ${message.replace(/, open '.*/s, "")}`);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** A connection that holds the lock, or `undefined` if it must be tried again. */
function tryLockFile(lockFile: string, path: string): Sqlite.Database | undefined {
  createLockFile(lockFile, path);
  const look = (): Stats | undefined => lstatSync(lockFile, { throwIfNoEntry: false });
  const before = look();
  if (before === undefined) return undefined;
  let db: Sqlite.Database | undefined;
  try {
    db = connect(lockFile, { fileMustExist: true, timeout: 0 });
    db.pragma("journal_mode = MEMORY");
    // On a file that is not writable, BEGIN IMMEDIATE alone would succeed and lock nothing.
    db.exec("BEGIN IMMEDIATE; PRAGMA user_version = 1");
    // The writer before us removes the file as it ends.
    if (sameFile(before, look())) return db;
  } catch (error) {
    const isNew = Date.now() - before.mtimeMs < CREATION_MS;
    const mayPass = isSqliteError(error, isNew ? /^SQLITE_(BUSY|READONLY|CANTOPEN)/ : /^SQLITE_BUSY/);
    if (!mayPass && sameFile(before, look())) {
      db?.close();
      throw new ImplicateError("io", `cannot lock ${lockFile}: ${(error as Error).message}`);
    }
  }
  db?.close();
  return undefined;
}

/** A connection that holds the lock, `null` if the path has nothing to lock, or `undefined` if it must be tried again. */
function tryLockDatabase(path: string): Sqlite.Database | null | undefined {
  const before = statSync(path, { throwIfNoEntry: false });
  if (before === undefined || before.size === 0 || !before.isFile()) return null;
  const db = connect(path, { fileMustExist: true, timeout: 0 });
  let isWal = false;
  try {
    // If the user has turned on WAL, the log must go into the old file before it is removed.
    isWal = db.pragma("journal_mode", { simple: true }) === "wal";
    if (isWal) db.pragma("journal_mode = DELETE");
    isWal = false;
    db.exec("BEGIN IMMEDIATE");
    // Something may have renamed a new file over the one that we locked.
    if (sameFile(before, statSync(path, { throwIfNoEntry: false }))) return db;
  } catch (error) {
    db.close();
    if (isSqliteError(error, /^SQLITE_(CORRUPT|NOTADB)/)) return null;
    if (!isSqliteError(error, /^SQLITE_(BUSY|READONLY_DBMOVED)/)) throw error;
    if (isWal)
      throw new ImplicateError(
        "io",
        `${path} was put in WAL mode, so it can be changed only while nothing else has it open`,
      );
  }
  db.close();
  return undefined;
}

export async function withWriteLock<Result>(
  path: string,
  { signal, timeout = Number.POSITIVE_INFINITY }: { readonly signal?: AbortSignal; readonly timeout?: number },
  work: () => Promise<Result>,
): Promise<Result> {
  const start = performance.now();
  const acquire = async <Lock>(attempt: () => Lock | undefined): Promise<Lock> => {
    for (;;) {
      const lock = attempt();
      if (lock !== undefined) return lock;
      if (performance.now() - start > 1000 * timeout)
        throw new ImplicateError("limit", `${path}: timed out after ${timeout} s of waiting for another writer`);
      await sleep(RETRY_MS * (1 + Math.random()), undefined, { signal });
    }
  };
  const lockFile = lockFileOf(path);
  const outer = await acquire(() => tryLockFile(lockFile, path));
  let inner: Sqlite.Database | null = null;
  try {
    inner = await acquire(() => tryLockDatabase(path));
    return await work();
  } finally {
    inner?.close();
    // Removed while it is still locked. If it is another user's and must stay, it serves the next writer as it is.
    try {
      rmSync(lockFile);
    } catch {}
    outer.close();
  }
}
