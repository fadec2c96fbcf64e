/** Standard output and standard error. Users' text never reaches a terminal as control characters. */

import { once } from "node:events";
import { type Diagnostic, type ErrorCode, type Failure, locate } from "../errors.js";
import { oneLine, printable, toJson } from "../text.js";
import { terminal } from "./terminal.js";
import { table } from "./text.js";

const EXIT_CODES: Partial<Record<ErrorCode, number>> = { internal: 1, limit: 3, inconsistent: 4, aborted: 130 };

export const exitCodeOf = (code: ErrorCode): number => EXIT_CODES[code] ?? 2;

/** Waits while the reader is behind. */
export async function write(chunk: string | Uint8Array): Promise<void> {
  const { stdout } = terminal();
  if (stdout.writable && !stdout.write(chunk)) await once(stdout, "drain").catch(() => {});
}

export async function printLines(lines: Iterable<string>): Promise<void> {
  let chunk = "";
  for (const line of lines) {
    chunk += `${printable(line)}\n`;
    if (chunk.length < 1 << 16) continue;
    await write(chunk);
    chunk = "";
  }
  await write(chunk);
}

export function printResult<Result>(
  result: Result,
  json: boolean | undefined,
  asText: (result: Result) => Iterable<string>,
): Promise<void> {
  return json ? write(`${toJson(result)}\n`) : printLines(asText(result));
}

function printErrorLines(lines: readonly string[]): void {
  terminal().stderr.write(lines.map((line) => `${printable(line)}\n`).join(""));
}

/** The line at fault, with a caret under the column. */
function excerpt({ text, column }: Diagnostic): string[] {
  if (text === undefined) return [];
  const lines = text.replaceAll("\t", " ").split("\n");
  const before = column === undefined || text.startsWith("…") ? undefined : [...lines[0]].slice(0, column - 1).join("");
  const caret = before === undefined ? [] : [`${" ".repeat([...printable(before)].length)}^`];
  return [...lines, ...caret].map((line) => `    ${line}`);
}

export const notify = (message: string): void => printErrorLines([message]);

export function warn(warnings: readonly Diagnostic[]): void {
  printErrorLines(warnings.map((warning) => `warning: ${locate(warning)}`));
}

export function printFailure({ code, message, diagnostics = [] }: Failure): void {
  if (code === "inconsistent")
    printErrorLines([
      "error: these statements contradict each other:",
      ...table(diagnostics.map(({ file, line, text = "" }) => [`${file}:${line}`, oneLine(text)])),
    ]);
  else if (diagnostics.every(({ file }) => file === undefined))
    printErrorLines([`error: ${message}`, ...diagnostics.flatMap(excerpt)]);
  else printErrorLines(diagnostics.flatMap((diagnostic) => [`error: ${locate(diagnostic)}`, ...excerpt(diagnostic)]));
}
