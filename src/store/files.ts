/** What must be known of a database's files without asking SQLite: the real path, the journals and the header. */
import { execFileSync } from "node:child_process";
import { closeSync, existsSync, openSync, readSync, realpathSync, rmSync } from "node:fs";
import { basename, dirname, isAbsolute, join, sep } from "node:path";

/** "IMPL". */
export const APPLICATION_ID = 0x494d504c;

/** SQLite finds these by name alone, and applies them to whatever file is at the path. */
const JOURNALS = ["-wal", "-shm", "-journal"];
const HEADER_BYTES = 100;

/** The absolute path as the system reads it: `..` after a symbolic link leads up from its target. The folder must exist. */
export function realPath(path: string): string {
  return existsSync(path) ? realpathSync.native(path) : join(realpathSync.native(dirname(path)), basename(path));
}

/** The path from the root, not normalised: `..` after a symbolic link must keep its meaning. */
export const absolutePath = (path: string): string => (isAbsolute(path) ? path : process.cwd() + sep + path);

/** Takes a real path, and tells whether it had any journal. */
export function removeJournals(path: string): boolean {
  const journals = JOURNALS.map((suffix) => path + suffix).filter((journal) => existsSync(journal));
  for (const journal of journals) rmSync(journal, { force: true });
  return journals.length > 0;
}

export const hasWal = (path: string): boolean => existsSync(`${realPath(path)}-wal`);

function firstBytes(path: string): Buffer {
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
  const file = openSync(path, "r");
  try {
    readSync(file, bytes);
  } finally {
    closeSync(file);
  }
  return bytes;
}

/** The header of an implicate database, however damaged the rest is; `undefined` for any other file. */
export function readHeader(path: string): { readonly version: number; readonly isWal: boolean } | undefined {
  // The offsets are those of https://sqlite.org/fileformat.html#the_database_header.
  const bytes = firstBytes(path);
  if (bytes.toString("latin1", 0, 15) !== "SQLite format 3" || bytes.readInt32BE(68) !== APPLICATION_ID) return;
  return { version: bytes.readInt32BE(60), isWal: bytes[19] === 2 };
}
