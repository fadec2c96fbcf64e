/** From the paths that the user gave to source files. */

import { Buffer } from "node:buffer";
import { readdirSync, statSync } from "node:fs";
import { realpath } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { usage } from "../check.js";
import { ImplicateError, inputError, typed } from "../errors.js";
import { formatOfExtension } from "../formats/format.js";
import type { Source } from "../formats/read.js";
import { FILE_TOO_LARGE } from "../formats/size.js";
import { readSourceFile } from "../formats/source-file.js";
import { LIMITS } from "../limits.js";
import type { Sources, TextSource } from "./options.js";

export interface Input {
  readonly file: string;
  /** Its path below the folder that was searched, or else its own name. */
  readonly relative: string;
  /** Of a source that is not on disk. */
  readonly text?: string;
}

function search(folder: string, relative: string): Input[] {
  const entries = readdirSync(folder, { withFileTypes: true }).filter((entry) => !entry.name.startsWith("."));
  return entries
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const input = { file: join(folder, entry.name), relative: join(relative, entry.name) };
      if (entry.isDirectory()) return search(input.file, input.relative);
      return formatOfExtension(entry.name) === undefined ? [] : [input];
    });
}

/** Quotes only the start of what may be a whole source, given in the place of its path. */
function noSuchFile(path: string, isText: boolean = /[\n<>|&]|^assume /.test(path)): ImplicateError {
  if (!isText) return new ImplicateError("io", `${path}: no such file`);
  const start = JSON.stringify(path.length > 40 ? `${path.slice(0, 40)}…` : path);
  return new ImplicateError(
    "io",
    `${start}: no such file; a string is a path, and the library takes text as { name, text }`,
  );
}

function inputsAt(path: string | TextSource): Input[] {
  if (typeof path !== "string") {
    if (typeof path?.name !== "string" || path.name === "" || typeof path.text !== "string")
      throw usage("a source must be a path, or an object with a name and a text");
    return [{ file: path.name, relative: basename(path.name), text: path.text }];
  }
  try {
    const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
    return isFolder ? search(path, "") : [{ file: path, relative: basename(path) }];
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === "ENAMETOOLONG" ? noSuchFile(path, true) : typed(error);
  }
}

/** Files as they are, and folders searched for known extensions. Each file comes once. */
export function findInputs(sources: Sources): Input[] {
  const paths = [sources ?? []].flat();
  if (paths.length === 0) throw usage("no file to compile");
  const found = new Map<string, Input>();
  for (const path of paths) {
    const inputs = inputsAt(path);
    if (inputs.length === 0) throw usage(`${path} holds no file with a known extension`);
    for (const input of inputs) {
      const earlier = found.get(resolve(input.file));
      if (earlier === undefined) found.set(resolve(input.file), input);
      else if (earlier.text !== input.text) throw usage(`two different sources are named ${input.file}`);
    }
  }
  return [...found.values()];
}

/** Whether the bytes, in any encoding that is read, can hold an XML include or an import of UVL. */
function mayInclude(bytes: Buffer): boolean {
  return [":include", "<include", "imports"].some(
    (tag) => bytes.includes(tag) || bytes.includes(Buffer.from(tag, "utf16le")),
  );
}

/** With a byte order mark, so that no encoding that the text declares is applied to it again. */
function bytesOfText(file: string, text: string): Buffer {
  const bytes = Buffer.from(text.startsWith("\ufeff") ? text : `\ufeff${text}`);
  if (bytes.length > LIMITS.fileBytes) throw inputError("limit", [{ file, message: FILE_TOO_LARGE }]);
  return bytes;
}

/** The files of one base, each with the files that it includes. */
export async function readSources(paths: Sources): Promise<Source[]> {
  const inputs = findInputs(paths);
  const sources: { readonly file: string; readonly bytes: Buffer }[] = [];
  for (const { file, text } of inputs) {
    if (text === undefined && statSync(file, { throwIfNoEntry: false }) === undefined) throw noSuchFile(file);
    sources.push({ file, bytes: text === undefined ? await readSourceFile(file) : bytesOfText(file, text) });
  }
  if (!sources.some(({ bytes }) => mayInclude(bytes))) return sources;
  const { gatherIncludes } = await import("../formats/gather.js");
  const names = new Map<string, string>();
  // A pipe has no real path.
  for (const { file } of sources) names.set(await realpath(file).catch(() => file), file);
  const gathered: Source[] = [];
  for (const [index, source] of sources.entries()) {
    // Text has no folder to include files from.
    const includes = inputs[index].text === undefined && mayInclude(source.bytes);
    gathered.push(includes ? { ...source, included: await gatherIncludes(source, names) } : source);
  }
  return gathered;
}
