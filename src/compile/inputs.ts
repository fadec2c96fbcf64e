/** From the paths that the user gave to source files. */

import { Buffer } from "node:buffer";
import { readdirSync, statSync } from "node:fs";
import { realpath } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { usage } from "../check.js";
import { ImplicateError, typed } from "../errors.js";
import { formatOfExtension } from "../formats/format.js";
import type { Source } from "../formats/read.js";
import { readSourceFile } from "../formats/source-file.js";

export interface Input {
  readonly file: string;
  /** Its path below the folder that was searched, or else its own name. */
  readonly relative: string;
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

function inputsAt(path: string): Input[] {
  try {
    const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
    return isFolder ? search(path, "") : [{ file: path, relative: basename(path) }];
  } catch (error) {
    throw typed(error);
  }
}

/** Files as they are, and folders searched for known extensions. Each file comes once. */
export function findInputs(paths: readonly string[]): Input[] {
  if (paths.length === 0) throw usage("no file to compile");
  const found = new Map<string, Input>();
  for (const path of paths) {
    const inputs = inputsAt(path);
    if (inputs.length === 0) throw usage(`${path} holds no file with a known extension`);
    for (const input of inputs) if (!found.has(resolve(input.file))) found.set(resolve(input.file), input);
  }
  return [...found.values()];
}

/** Whether the bytes, in any encoding that is read, can hold an XML include. */
function mayInclude(bytes: Buffer): boolean {
  return [":include", "<include"].some((tag) => bytes.includes(tag) || bytes.includes(Buffer.from(tag, "utf16le")));
}

/** The files of one base, each with the files that it includes. */
export async function readSources(paths: readonly string[]): Promise<Source[]> {
  const sources: { readonly file: string; readonly bytes: Buffer }[] = [];
  for (const { file } of findInputs(paths)) {
    if (statSync(file, { throwIfNoEntry: false }) === undefined)
      throw new ImplicateError("io", `${file}: no such file`);
    sources.push({ file, bytes: await readSourceFile(file) });
  }
  if (!sources.some(({ bytes }) => mayInclude(bytes))) return sources;
  const { gatherIncludes } = await import("../formats/mef/gather.js");
  const names = new Map<string, string>();
  // A pipe has no real path.
  for (const { file } of sources) names.set(await realpath(file).catch(() => file), file);
  const gathered: Source[] = [];
  for (const source of sources) {
    gathered.push(mayInclude(source.bytes) ? { ...source, included: await gatherIncludes(source, names) } : source);
  }
  return gathered;
}
