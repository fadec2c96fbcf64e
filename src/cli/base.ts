/** Finds the base that a command names: a database as it is, or a source by way of a temporary file. */
import { statSync } from "node:fs";
import { checkPath, usage } from "../check.js";
import { COMPILE_OPTIONS, type CompileOptions, WORK_OPTIONS } from "../compile/options.js";
import type { Dispatcher } from "../dispatch/dispatcher.js";
import type { Place } from "../dispatch/jobs.js";
import type { Need } from "../dispatch/source.js";
import { makeFolder, removeFolder } from "../dispatch/temporary.js";
import { typed } from "../errors.js";
import { extensionOf, formatOfExtension } from "../formats/format.js";
import { option } from "../option-names.js";
import { type Options, text } from "../options.js";
import type { Limits } from "../pool/options.js";
import { absolutePath, firstBytes } from "../store/files.js";
import { type Flags, required } from "./command.js";
import { notify, warn } from "./output.js";
import { ProgressLine } from "./progress.js";
import { terminal } from "./terminal.js";
import { boundsText } from "./views/info.js";

export const BASE = required(text("A compiled database, or a source file"));

/** The options of a compile that say how much to store and where. The others, with those of its work, say how to read. */
const STORING = ["force", "update", "maxRows", "maxCutSets", "maxHead", "maxOrder", "cutOff", "partial"];
const READING = Object.entries(COMPILE_OPTIONS).filter(([name]) => !STORING.includes(name) && !(name in WORK_OPTIONS));

/** The flags for reading a source, less those that the command has among its `own` options. */
export const sourceFlags = (own: Options): Flags =>
  Object.fromEntries(
    READING.filter(([name]) => !(name in own)).map(([name, flag]) => [
      name,
      { ...flag, rules: { group: "For a source:" } },
    ]),
  );

const readingIn = (values: object): CompileOptions =>
  Object.fromEntries(Object.entries(values).filter(([name]) => READING.some(([known]) => known === name)));

export interface Opening extends Limits {
  readonly need: Need;
  /** The command's arguments, among which are its `sourceFlags`. */
  readonly args: { readonly database: string };
  /** Its own options. Those that a compile also has hold for both. */
  readonly options: object;
}

const SQLITE = Buffer.from("SQLite format 3\0");

/** What SQLite wrote begins with its header, however short it was cut. Opening it as a database says what else is wrong. */
function contentOf(path: string): "database" | "text" | "binary" {
  try {
    const stats = statSync(path);
    if (stats.isFIFO()) return "text";
    if (!stats.isFile()) return "database";
    const start = firstBytes(path).subarray(0, stats.size);
    if (start.subarray(0, SQLITE.length).equals(SQLITE.subarray(0, start.length))) return "database";
    return start.includes(0) ? "binary" : "text";
  } catch {
    return "database";
  }
}

/** With no `signal`, an interruption ends the program, which removes the temporary file. */
export async function withPlace<Result>(opening: Opening, work: (place: Place) => Promise<Result>): Promise<Result> {
  const { need, args, options, ...limits } = opening;
  const path = args.database;
  checkPath(path);
  const asDatabase = (): Promise<Result> => work({ path, absolute: absolutePath(path) });
  const content = contentOf(path);
  if (content === "database") {
    const [flag] = Object.keys(readingIn(args));
    if (flag !== undefined && statSync(path, { throwIfNoEntry: false })?.isFile())
      throw usage(`${option(flag)} is for reading a source, and ${path} is not one; give it to compile`);
    return asDatabase();
  }
  const { compileSource } = await import("../dispatch/source.js");
  if (limits.signal === undefined) terminal().exitOnInterruption?.();
  const reading = readingIn({ ...options, ...args });
  const progress = new ProgressLine();
  const folder = makeFolder();
  try {
    const onProgress: CompileOptions["onProgress"] = (at) => progress.show({ ...at, database: path, kind: "unknown" });
    const made = await compileSource(path, folder, need, { ...reading, ...limits, onProgress })
      .finally(() => progress.clear())
      .catch((error: unknown) => {
        // A file that no reader takes may be a database that has lost its header.
        const mayBeDatabase = !formatOfExtension(path) && (content === "binary" || extensionOf(path) === ".db");
        if (!mayBeDatabase || reading.format || !["syntax", "bad-input"].includes(typed(error).code)) throw error;
      });
    if (made === undefined) return await asDatabase();
    warn(made.compiled.warnings);
    const { top, maxOrder } = made.compiled;
    // A fault tree's reader bounds its heads itself.
    const bounds = top.length > 0 && maxOrder === null ? "" : boundsText(made.compiled);
    if ("plan" in options && options.plan) notify(`${path}: this is the plan once it is compiled${bounds || " whole"}`);
    else if (bounds && need === "many questions")
      notify(`${path} is not quick to compile whole, so it was compiled${bounds}; search answers the rest`);
    return await work(made.place);
  } finally {
    removeFolder(folder);
  }
}

/** Questions on a source get a `signal`, so that a long one leaves this thread free to notice an interruption. */
export function withBase<Result>(
  opening: Opening,
  work: (dispatcher: Dispatcher, signal: AbortSignal | undefined) => Promise<Result>,
): Promise<Result> {
  return withPlace(opening, async (place) => {
    const { Dispatcher } = await import("../dispatch/dispatcher.js");
    const dispatcher = new Dispatcher(place, opening);
    try {
      return await work(dispatcher, place.standsForSource ? new AbortController().signal : undefined);
    } finally {
      await dispatcher.close();
    }
  });
}
