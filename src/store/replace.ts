/**
 * Puts a new database in place: built under a temporary name beside it, synced, then renamed. Whatever happens on
 * the way, the path names the old file or the new one, whole.
 */

import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { hostname } from "node:os";
import { basename, dirname, join } from "node:path";
import { crc32 } from "node:zlib";
import { ImplicateError } from "../errors.js";
import { option } from "../option-names.js";
import { hasOurHeader, sameFile } from "./connection.js";
import { checkJournals, realPath, removeJournals } from "./files.js";

const HOST = crc32(hostname()).toString(16);
/** `.NAME.HOST-PID-RANDOM.implicate-tmp`, and SQLite's journal of it. */
const TEMPORARY = /^\..*\.([0-9a-f]+)-(\d+)-[0-9a-f]{8}\.implicate-tmp(-journal)?$/s;
const HEARTBEAT_MS = 60_000;
const ABANDONED_MS = 3_600_000;

const look = (path: string): fs.Stats | undefined => fs.statSync(path, { throwIfNoEntry: false });

const taken = (path: string): ImplicateError =>
  new ImplicateError("exists", `${path} already exists; use ${option("force")} to replace it`);

/** Refuses a path that is taken, unless `force` is set and what is there is ours (or empty). */
export function checkTarget(path: string, force: boolean): void {
  const stats = look(path);
  if (stats === undefined) return;
  if (!stats.isFile() || (stats.size > 0 && !hasOurHeader(path))) {
    throw new ImplicateError("exists", `${path} exists and is not an implicate database, so it is never overwritten`);
  }
  if (!force) throw taken(path);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Removes the temporary files of writers that were killed. One on another machine is known only by its heartbeat. */
export function sweep(folder: string): void {
  for (const name of fs.readdirSync(folder)) {
    const owner = TEMPORARY.exec(name);
    const touched = owner && look(join(folder, name))?.mtimeMs;
    if (!owner || !touched) continue;
    const pid = Number(owner[2]);
    // In a container each run may get the same process number.
    const isDead =
      owner[1] === HOST && (pid === process.pid ? touched < performance.timeOrigin - 1000 : !isRunning(pid));
    // Another user's file may not be ours to remove.
    if (isDead || touched < Date.now() - ABANDONED_MS) ignoringErrors(() => fs.unlinkSync(join(folder, name)));
  }
}

function ignoringErrors(work: () => void): void {
  try {
    work();
  } catch {}
}

export class Replacement {
  /** Where to build the new file. */
  readonly temporary: string;
  readonly folder: string;
  readonly #path: string;
  readonly #target: string;
  readonly #before: fs.Stats | undefined;
  readonly #heartbeat: NodeJS.Timeout;

  constructor(path: string) {
    this.#path = path;
    this.#before = look(path);
    fs.mkdirSync(dirname(path), { recursive: true });
    this.#target = realPath(path);
    checkJournals(this.#target);
    this.folder = dirname(this.#target);
    const owner = `${HOST}-${process.pid}-${randomBytes(4).toString("hex")}`;
    this.temporary = join(this.folder, `.${basename(this.#target).slice(0, 40)}.${owner}.implicate-tmp`);
    fs.writeFileSync(this.temporary, "", { flag: "wx", mode: (this.#before?.mode ?? 0o666) | 0o600 });
    this.#heartbeat = setInterval(
      () => ignoringErrors(() => fs.utimesSync(this.temporary, new Date(), new Date())),
      HEARTBEAT_MS,
    ).unref();
  }

  /**
   * `over` says what may be at the path: nothing, anything, or the very file that was there at the start.
   * The caller holds the write lock.
   */
  async commit(over: "nothing" | "anything" | "original"): Promise<void> {
    await sync(this.temporary);
    const old = look(this.#target);
    if (over === "original" && !sameFile(old, this.#before)) {
      throw new ImplicateError(
        "io",
        "something else changed the file in the meantime, so nothing was written; try again",
      );
    }
    if (over === "nothing" && old !== undefined) throw taken(this.#path);
    checkJournals(this.#target);
    // Taking the lock has settled the old file's own journal. What is left must be gone before the new file appears.
    if (removeJournals(this.#target)) await sync(this.folder);
    if (old !== undefined) fs.chmodSync(this.temporary, old.mode);
    // Unlike a rename, a link fails if the path is taken. Not every file system has links.
    if (over === "nothing") ignoringErrors(() => fs.linkSync(this.temporary, this.#target));
    const now = over === "nothing" ? look(this.#target) : undefined;
    if (now === undefined) fs.renameSync(this.temporary, this.#target);
    else if (now.ino !== look(this.temporary)?.ino) throw taken(this.#path);
    await sync(this.folder);
  }

  /** To be called in the end, after `commit` too. */
  discard(): void {
    clearInterval(this.#heartbeat);
    for (const suffix of ["", "-journal"]) fs.rmSync(this.temporary + suffix, { force: true });
  }
}

async function sync(path: string): Promise<void> {
  const file = await fs.promises.open(path, "r");
  try {
    await file.sync();
  } finally {
    await file.close();
  }
}
