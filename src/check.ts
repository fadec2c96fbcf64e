/** Checks on the arguments that are not options. */

import { ImplicateError } from "./errors.js";
import { option } from "./option-names.js";

export const usage = (message: string): ImplicateError => new ImplicateError("usage", message);

/** One text or several, as a list. */
export function texts(name: string, value: unknown): readonly string[] {
  const list: unknown[] = Array.isArray(value) ? value : value === undefined ? [] : [value];
  if (list.every((item) => typeof item === "string")) return list;
  throw usage(`${option(name)} must be a string or a list of strings`);
}

export function checkPath(path: unknown): void {
  if (typeof path !== "string" || path === "") throw usage("the path of the database must be a string, and not empty");
  if (path === ":memory:")
    throw usage('a database is always a file, so ":memory:" cannot be used; a file of that name is "./:memory:"');
  if (path.includes("\0")) throw usage("the path of the database must not hold a NUL character");
  if (path.endsWith("/")) throw usage(`${path} names a folder, and a database is a file`);
}
