/** What must be known of a database's files without asking SQLite: the real path, the journals and the header. */
import { execFileSync } from "node:child_process";
import { closeSync, existsSync, openSync, readSync, realpathSync, rmSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { ImplicateError } from "../errors.js";

/** "IMPL". */
export const APPLICATION_ID = 0x494d504c;

/**
 * SQLite finds these by name alone, and applies them to whatever file is at the path. Each is empty or begins with one
 * of these bytes (https://sqlite.org/fileformat.html). Zeros stand in a header that is not yet, or no longer, valid.
 */
const JOURNALS: Readonly<Record<string, readonly string[]>> = {
  "-wal": ["377f0682", "377f0683", "00".repeat(12)],
  "-shm": ["18e22d00", "002de218", "00".repeat(12)],
  "-journal": ["d9d505f920a163d7", "00".repeat(12)],
};
const HEADER_BYTES = 100;

/** The absolute path as the system reads it: `..` after a symbolic link leads up from its target. The folder must exist. */
export function realPath(path: string): string {
  return existsSync(path) ? realpathSync.native(path) : join(realpathSync.native(dirname(path)), basename(path));
}

/** The path from the root, not normalised: `..` after a symbolic link must keep its meaning. */
export const absolutePath = (path: string): string => (isAbsolute(path) ? path : process.cwd() + sep + path);

/** What lies where SQLite would look for this journal of the database. */
function findJournal(path: string, suffix: string): "nothing" | "journal" | "other" {
  if (!existsSync(path + suffix)) return "nothing";
  try {
    if (!statSync(path + suffix).isFile()) return "other";
    const start = readStart(path + suffix).toString("hex");
    return start === "" || JOURNALS[suffix].some((magic) => start.startsWith(magic)) ? "journal" : "other";
  } catch (error) {
    // A writer has just finished with it.
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return "nothing";
    throw error;
  }
}

/** Takes a real path. Refuses it if SQLite, on opening it, would take some other file for its journal and delete that. */
export function checkJournals(path: string): void {
  const suffix = ["-wal", "-journal"].find((suffix) => findJournal(path, suffix) === "other");
  if (suffix === undefined) return;
  throw new ImplicateError(
    "exists",
    `${path}${suffix} is in the way: SQLite would take it for a journal of ${basename(path)} and delete it; rename one of them`,
  );
}

/** Takes a real path, and tells whether it had any journal. */
export function removeJournals(path: string): boolean {
  const journals = Object.keys(JOURNALS).filter((suffix) => findJournal(path, suffix) === "journal");
  for (const suffix of journals) rmSync(path + suffix, { force: true });
  return journals.length > 0;
}

export const hasWal = (path: string): boolean => existsSync(`${realPath(path)}-wal`);

export function firstBytes(path: string): Buffer {
  const bytes = Buffer.alloc(HEADER_BYTES);
  // Closing a file drops all of this process's locks on it, and in WAL mode even an idle connection relies on one.
  if (hasWal(path)) {
    const script = `const bytes = Buffer.alloc(${HEADER_BYTES});
      fs.readSync(fs.openSync(process.argv[1]), bytes);
      fs.writeSync(1, bytes);`;
    const env = { ...process.env, NODE_OPTIONS: "" };
    try {
      execFileSync(process.execPath, ["-e", script, realPath(path)], { env, stdio: "pipe" }).copy(bytes);
    } catch (cause) {
      throw Object.assign(new Error(`cannot read ${path}`, { cause }), { syscall: "read" });
    }
    return bytes;
  }
  readStart(path).copy(bytes);
  return bytes;
}

function readStart(path: string): Buffer {
  const bytes = Buffer.alloc(HEADER_BYTES);
  const file = openSync(path, "r");
  try {
    return bytes.subarray(0, readSync(file, bytes));
  } finally {
    closeSync(file);
  }
}

/** The header of an implicate database, however damaged the rest is; `undefined` for any other file. */
export function readHeader(path: string): { readonly version: number; readonly isWal: boolean } | undefined {
  // The offsets are those of https://sqlite.org/fileformat.html#the_database_header.
  const bytes = firstBytes(path);
  if (bytes.toString("latin1", 0, 15) !== "SQLite format 3" || bytes.readInt32BE(68) !== APPLICATION_ID) return;
  return { version: bytes.readInt32BE(60), isWal: bytes[19] === 2 };
}
