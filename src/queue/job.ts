/** What travels through Redis. */
import { existsSync, realpathSync } from "node:fs";
import { dirname, isAbsolute, join, relative, sep } from "node:path";
import { usage } from "../check.js";
import { COMPILE_OPTIONS, type Compiled, type CompileOptions } from "../compile/options.js";
import type { Failure } from "../errors.js";
import type { Source } from "../formats/read.js";

/** A job that finds a bad file has done its work, so that is a result too, and is not tried again. */
export type Outcome = Compiled | { readonly error: Failure };

export interface Order {
  /** Below the worker's folder. */
  readonly database: string;
  readonly sources: readonly Source[];
  readonly options: CompileOptions;
}

/** These options are not sent with a job. The worker chooses its number of threads, and may lower the memory. */
const LOCAL = ["workers", "signal", "onProgress", "verbose"];
const SENT = Object.keys(COMPILE_OPTIONS).filter((name) => !LOCAL.includes(name)) as (keyof CompileOptions)[];

const sent = (options: CompileOptions): CompileOptions => Object.fromEntries(SENT.map((key) => [key, options[key]]));

export function pack(order: Order): string {
  return JSON.stringify(
    { ...order, options: sent(order.options) },
    function (this: Record<string, unknown>, key, value) {
      return key === "bytes" ? Buffer.from(this[key] as Uint8Array).toString("base64") : value;
    },
  );
}

export function unpack(data: unknown): Order {
  try {
    const { database, sources, options }: Order = JSON.parse(data as string, (key, value) =>
      key === "bytes" ? Buffer.from(value, "base64") : value,
    );
    const isSound =
      typeof database === "string" &&
      sources.every(({ file, bytes }) => typeof file === "string" && bytes instanceof Uint8Array);
    if (isSound) return { database, sources, options: sent(options) };
  } catch {}
  throw usage("the job is not one that this release of implicate understands");
}

/** Where a job's database goes. Neither `..` nor a symbolic link leads out of the folder. */
export function confine(folder: string, database: string): string {
  const path = join(folder, database);
  let existing = path;
  while (!existsSync(existing)) existing = dirname(existing);
  const below = relative(realpathSync(folder), realpathSync(existing));
  if (isAbsolute(database) || database.split(/[\\/]/).includes("..") || below.split(sep)[0] === "..") {
    throw usage(`${database} is not within the worker's folder, and a job may write nowhere else`);
  }
  // `join` drops the "./" that makes it a file's name.
  return path === ":memory:" ? `./${path}` : path;
}
