/** Checks on options, which may come from JavaScript, JSON or the command line. An option left out passes. */

import { ImplicateError } from "./errors.js";
import { option } from "./option-names.js";

export const usage = (message: string): ImplicateError => new ImplicateError("usage", message);

export function checkWhole(name: string, value: unknown, least: number): void {
  if (value === undefined || (Number.isSafeInteger(value) && Number(value) >= least)) return;
  throw usage(`${option(name)} must be a whole number, ${least} or more`);
}

export function checkChoice(name: string, value: unknown, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value as string)) return;
  throw usage(`${option(name)} must be one of ${choices.join(", ")}, not ${JSON.stringify(value)}`);
}

/** One text or several, as a list. */
export function texts(name: string, value: unknown): readonly string[] {
  const list: unknown[] = Array.isArray(value) ? value : value === undefined ? [] : [value];
  if (list.every((item) => typeof item === "string")) return list;
  throw usage(`${option(name)} must be a string or a list of strings`);
}

export function checkSeconds(name: string, value: unknown): void {
  if (value !== undefined && !(typeof value === "number" && value > 0))
    throw usage(`${option(name)} must be a number of seconds above 0`);
}

/** A misspelt option would otherwise change an answer without a word. */
export function checkKeys(options: unknown, known: readonly string[]): void {
  if (typeof options !== "object" || options === null || Array.isArray(options))
    throw usage("the options must be an object");
  for (const key in options) {
    if (!known.includes(key)) throw usage(`unknown option ${JSON.stringify(key)}; the options are ${known.join(", ")}`);
  }
}

export function checkPath(path: unknown): void {
  if (typeof path !== "string" || path === "") throw usage("the path of the database must be a string, and not empty");
  if (path === ":memory:")
    throw usage('a database is always a file, so ":memory:" cannot be used; a file of that name is "./:memory:"');
  if (path.includes("\0")) throw usage("the path of the database must not hold a NUL character");
  if (path.endsWith("/")) throw usage(`${path} names a folder, and a database is a file`);
}
