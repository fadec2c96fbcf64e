/** The lines of a batch, in and out. A line is a formula, or a JSON object with `hypothesis`, `given` and `id`. */

import { texts } from "../../check.js";
import { ImplicateError, OutOfMemory, toFailure } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { toJson } from "../../text.js";
import type { Question, Result } from "../dispatch/reasoner.js";
import type { AnyAnswer, LineResult, QueryOptions } from "../types.js";
import { csvRows, type Layout } from "./csv.js";

export interface BatchOptions {
  /** For every line. A line's own `given` is added to these. */
  readonly query: QueryOptions;
  /** A row for each query, or for each set of its lists. */
  readonly csv?: Layout;
}

/** Whole lines, each ended by a line feed, and the number of the first. */
export interface Slice {
  readonly text: string;
  readonly line: number;
}

/** `undefined` declines the question. */
type Ask = (question: Question) => Result | undefined;

const KEYS = ["id", "hypothesis", "given"];

function parseObject(text: string): Record<string, unknown> {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new ImplicateError("syntax", `the line is not valid JSON: ${(error as Error).message}`);
  }
}

/** An id must come back as it was sent. */
function checkId(id: unknown): void {
  if (typeof id === "number" && Math.abs(id) > Number.MAX_SAFE_INTEGER) {
    throw new ImplicateError("bad-input", "the id is too large a number to come back unchanged; send it as a string");
  }
  const isContainer = (value: unknown): value is object => typeof value === "object" && value !== null;
  if (!isContainer(id)) return;
  for (let [level, depth] = [[id], 1]; level.length > 0; depth++) {
    if (depth > LIMITS.nesting) throw new ImplicateError("limit", `the id is nested more than ${LIMITS.nesting} deep`);
    level = level.flatMap((value) => Object.values(value).filter(isContainer));
  }
}

function answerLine(text: string, line: number, options: QueryOptions, ask: Ask): LineResult | undefined {
  let id: unknown;
  try {
    if (!text.startsWith("{")) return ask({ kind: "query", hypothesis: text, options }) as AnyAnswer | undefined;
    const request = parseObject(text);
    checkId(request.id);
    id = request.id;
    const unknown = Object.keys(request).find((key) => !KEYS.includes(key));
    if (unknown !== undefined) {
      throw new ImplicateError(
        "bad-input",
        `unknown key ${JSON.stringify(unknown)}; a line may have ${KEYS.join(", ")}`,
      );
    }
    const given = [...texts("given", options.given), ...texts("given", request.given ?? undefined)];
    const answer = ask({ kind: "query", hypothesis: request.hypothesis as string, options: { ...options, given } });
    return answer && { id, ...(answer as AnyAnswer) };
  } catch (error) {
    // The whole slice is tried again with more memory.
    if (error instanceof OutOfMemory) throw error;
    const { code, message } = toFailure(error);
    return { id, line, error: { code, message } };
  }
}

/** Answers lines until `ask` declines one or the deadline passes. Blank lines and comments get no answer. */
export function answerLines(
  slice: Slice,
  { query, csv }: BatchOptions,
  ask: Ask,
  deadline: number = Number.POSITIVE_INFINITY,
): { readonly output: string; readonly failures: number; readonly rest: Slice } {
  const options = { ...query, inBatch: true };
  let [output, failures, at, line] = ["", 0, 0, slice.line];
  for (; at < slice.text.length && (deadline === Number.POSITIVE_INFINITY || performance.now() < deadline); line++) {
    const end = slice.text.indexOf("\n", at);
    const text = slice.text.slice(at, end).trim();
    if (text !== "" && !text.startsWith("#")) {
      const result = answerLine(text, line, options, ask);
      if (result === undefined) break;
      if ("error" in result) failures++;
      output += csv ? csvRows(line, result, query, csv) : `${toJson(result)}\n`;
    }
    at = end + 1;
  }
  return { output, failures, rest: { text: slice.text.slice(at), line } };
}
