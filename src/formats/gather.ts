/** Fetches the files that a model includes, so that reading it needs no file system. */

import { realpath, stat } from "node:fs/promises";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { ImplicateError } from "../errors.js";
import { decode } from "./decode.js";
import { Fault } from "./fault.js";
import { parseUvl } from "./features/uvl-parser.js";
import { parseXml, targetKey } from "./mef/xml.js";
import { type Included, Input, type Source } from "./source.js";
import { readSourceFile } from "./source-file.js";

const OUTSIDE = "only files under the model's folder may be included";

/** The targets of a file's includes or imports. Empty if the file has faults, which the reader reports later. */
function hrefsOf({ file, bytes }: Source): Set<string> {
  try {
    const input = new Input(decode(bytes), file);
    if (!/^\s*</.test(input.text)) return new Set(parseUvl(input).imports.map(({ href }) => href));
    const { includes } = parseXml(input);
    return new Set(includes.flatMap((include) => include.attributes[targetKey(include)]?.trim() || []));
  } catch (error) {
    if (error instanceof Fault || error instanceof ImplicateError) return new Set();
    throw error;
  }
}

function isUnder(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

/** An href is a URI reference, but people also write a plain `%` in one. */
function pathOf(href: string): string {
  try {
    return decodeURIComponent(href);
  } catch {
    return href;
  }
}

/**
 * All that `source` includes, directly or not. `names` maps real paths to the names that files go by, and is shared
 * by the sources of a base, so that a file has one name however it is reached.
 */
export async function gatherIncludes(source: Source, names: Map<string, string>): Promise<Included[]> {
  const hrefs = hrefsOf(source);
  if (hrefs.size === 0) return [];
  const folder = await realpath(dirname(source.file));
  const included: Included[] = [];
  const loaded = new Map<string, Source>([[source.file, { file: source.file, bytes: source.bytes }]]);
  const queue = [{ from: source.file, base: folder, hrefs }];

  async function load(base: string, href: string): Promise<Source | string> {
    if (/^([a-z][a-z\d+.-]+:|\/\/)/i.test(href)) return `it is a URL, and ${OUTSIDE}`;
    const path = resolve(base, pathOf(href));
    // The first check keeps a model from learning which files exist elsewhere; the second follows links.
    if (!isUnder(folder, path) && !isUnder(resolve(dirname(source.file)), path)) return OUTSIDE;
    const real = await realpath(path);
    if (!isUnder(folder, real)) return OUTSIDE;
    const file = names.get(real) ?? join(dirname(source.file), relative(folder, real));
    names.set(real, file);
    const known = loaded.get(file);
    if (known !== undefined) return known;
    if (!(await stat(real)).isFile()) return "it is not a regular file";
    const found = { file, bytes: await readSourceFile(real, file) };
    loaded.set(file, found);
    queue.push({ from: file, base: dirname(real), hrefs: hrefsOf(found) });
    return found;
  }

  for (const { from, base, hrefs } of queue) {
    for (const href of hrefs) {
      const found = await load(base, href).catch((error: unknown) => {
        if (error instanceof ImplicateError || !(error instanceof Error && "code" in error)) throw error;
        return error.code === "ENOENT" ? "no such file" : `it cannot be read (${error.code})`;
      });
      included.push({ from, href, ...(typeof found === "string" ? { refusal: found } : found) });
    }
  }
  return included;
}
