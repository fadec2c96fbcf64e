/** Opens SQLite files, and tells ours from the rest. */
import { type Stats, statSync } from "node:fs";
import { getEnvironmentData, setEnvironmentData } from "node:worker_threads";
import Sqlite from "better-sqlite3";
import { checkPath } from "../check.js";
import { ImplicateError } from "../errors.js";
import { APPLICATION_ID, checkJournals, hasWal, readHeader, realPath, removeJournals } from "./files.js";

/** The number of migrations. */
export const FORMAT_VERSION = 3;

/** How long a reader waits for another program's lock. */
export const LOCK_WAIT_MS = 5000;
/** Workers inherit this setting from the thread that starts them. */
const NEVER_BLOCKS = "implicate: locks do not block";

/** SQLite waits for a lock by putting the thread to sleep. From now on, this connection and all new ones fail instead. */
export function neverBlockOnLocks(open: Sqlite.Database): void {
  setEnvironmentData(NEVER_BLOCKS, true);
  open.pragma("busy_timeout = 0");
}

const blocksOnLocks = (): boolean => getEnvironmentData(NEVER_BLOCKS) !== true;

/** Whether a read met a lock, and did not wait for it. Only the message of SQLite's error crosses threads. */
export const metLock = (error: unknown): boolean =>
  error instanceof Error && error.message === "database is locked" && !blocksOnLocks();

export function connect(path: string, options: Sqlite.Options = {}): Sqlite.Database {
  // An absolute path is never taken for ":memory:" or a URI.
  const real = realPath(path);
  checkJournals(real);
  // A file that is not in WAL mode has no log of its own, but SQLite would apply an earlier file's.
  if (hasWal(real) && readHeader(real)?.isWal === false) {
    try {
      removeJournals(real);
    } catch {
      throw new ImplicateError(
        "io",
        `${real}-wal was left by an earlier database, and would change this one; remove it`,
      );
    }
  }
  // better-sqlite3 trims the name. A last "/" shields white space from that, and SQLite ignores it.
  return new Sqlite(real === real.trimEnd() ? real : `${real}/`, {
    timeout: blocksOnLocks() ? LOCK_WAIT_MS : 0,
    ...options,
  });
}

export const damaged = (path: string, cause: string): ImplicateError =>
  new ImplicateError("bad-database", `${path} is damaged or cut short (${cause}); compile it again`);

export class NewerFormat extends ImplicateError {
  constructor(path: string, version: number) {
    super(
      "bad-database",
      `${path} has format ${version}, newer than this release's ${FORMAT_VERSION}; upgrade implicate`,
    );
  }
}

export const isSqliteError = (error: unknown, codes: RegExp): error is Error =>
  error instanceof Error && "code" in error && codes.test(String(error.code));

/** Asks SQLite if it can: closing a file by other means would drop this process's locks on it. */
export function hasOurHeader(path: string): boolean {
  const db = connect(path, { readonly: true, fileMustExist: true });
  try {
    return db.pragma("application_id", { simple: true }) === APPLICATION_ID;
  } catch {
    return readHeader(path) !== undefined;
  } finally {
    db.close();
  }
}

/** Whether facts were added to the database at the path, or retracted. False for any that cannot be read. */
export function isAmended(path: string): boolean {
  let db: Sqlite.Database | undefined;
  try {
    db = connectToBase(path);
    return db.prepare("SELECT is_amended FROM base").pluck().get() === 1;
  } catch {
    return false;
  } finally {
    db?.close();
  }
}

/** A read-only connection to a whole database of ours, in a format that this release knows. */
export function connectToBase(path: string): Sqlite.Database {
  checkPath(path);
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats === undefined) throw new ImplicateError("io", `${path}: no such file`);
  const foreign = (): ImplicateError =>
    new ImplicateError("bad-database", `${path} is not an implicate database; make one with "implicate compile"`);
  if (!stats.isFile()) throw foreign();
  const db = connect(path, { readonly: true, fileMustExist: true });
  try {
    const pragma = (name: string): number => Number(db.pragma(name, { simple: true }));
    if (pragma("application_id") !== APPLICATION_ID) throw foreign();
    const version = pragma("user_version");
    if (version > FORMAT_VERSION) {
      throw new NewerFormat(path, version);
    }
    if (version < 1) throw damaged(path, "no format version");
    if (stats.size % pragma("page_size") !== 0) throw damaged(path, "it ends within a page");
    return db;
  } catch (error) {
    db.close();
    if (!isSqliteError(error, /^SQLITE_(CORRUPT|NOTADB)/)) throw error;
    throw readHeader(path) ? damaged(path, error.message) : foreign();
  }
}

/** Whether two `stat` calls on a path saw the same file, unchanged. */
export function sameFile(a: Stats | undefined, b: Stats | undefined): boolean {
  return a?.ino === b?.ino && a?.mtimeMs === b?.mtimeMs && a?.size === b?.size;
}
