/** The lines of a batch, in and out. A line is a formula, or a JSON object with the `KEYS` below. */

import { texts } from "../../check.js";
import { type Failure, ImplicateError, OutOfMemory, toFailure } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { checkOptions } from "../../options.js";
import type { Request } from "../../questions/index.js";
import { EVIDENCE_OPTIONS } from "../../questions/options.js";
import type { AnyAnswer, QueryOptions } from "../../questions/query.js";
import { toJson } from "../../text.js";
import type { FastPath } from "../clauses/fast-path.js";
import { LineBuffer } from "../clauses/line-buffer.js";
import type { Runner } from "../runner.js";
import { csvRows, type Layout, type LineResult } from "./csv.js";

export interface BatchOptions {
  /** For every line. A line's own `given` and `probabilities` are added to these. */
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
type Ask = (request: Request) => object | undefined;

/** The clock is read once for this many lines that needed no question. */
const LINES_PER_CLOCK_READ = 256;

const KEYS = ["id", "hypothesis", "given", "probabilities"];

/** The start, an element or the end of a JSON array. A name may start with `[` too, so only a line that fails is tested. */
const ARRAY_PART = /^\[\s*($|[{"\]])|^\{.*\},$|^\]$/;
const NOT_JSON_LINES: Failure = {
  code: "syntax",
  message:
    "this looks like a JSON array, but JSON Lines is expected: one query a line, with no brackets or commas between",
};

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
    const added = { given: request.given ?? undefined, probabilities: request.probabilities ?? undefined };
    checkOptions(EVIDENCE_OPTIONS, added);
    const merged: QueryOptions = {
      ...options,
      given: [...texts("given", options.given), ...texts("given", added.given)],
      probabilities: added.probabilities ? { ...options.probabilities, ...added.probabilities } : options.probabilities,
    };
    const answer = ask({ kind: "query", hypothesis: request.hypothesis as string, options: merged });
    return answer && { id, ...(answer as AnyAnswer) };
  } catch (error) {
    // The whole slice is tried again with more memory.
    if (error instanceof OutOfMemory) throw error;
    const { code, message } = ARRAY_PART.test(text) ? NOT_JSON_LINES : toFailure(error);
    return { id, line, error: { code, message } };
  }
}

/** A line that fails here is asked again as a question, which gives the error message. */
function writeConstant(path: FastPath, input: LineBuffer, from: number, output: LineBuffer): number {
  try {
    return path.writeConstant(input, from, output);
  } catch {
    return -1;
  }
}

/** Answers lines until `ask` declines one or the deadline passes. Blank lines and comments get no answer. */
export function answerLines(
  slice: Slice,
  { query, csv }: BatchOptions,
  runner: Runner,
  ask: Ask,
  deadline: number = Number.POSITIVE_INFINITY,
): { readonly bytes: Uint8Array; readonly failures: number; readonly rest: Slice } {
  const options = { ...query, inBatch: true };
  const { text } = slice;
  const input = LineBuffer.of(text);
  const isAscii = input.length === text.length;
  const output = new LineBuffer(2 * input.length);
  // `at` counts characters, and `byte` is the same place in `input`.
  let [failures, at, byte, line] = [0, 0, 0, slice.line];
  let path: FastPath | undefined;
  while (at < text.length) {
    const lineFeed = path === undefined ? -1 : writeConstant(path, input, byte, output);
    const end = isAscii && lineFeed >= 0 ? lineFeed : text.indexOf("\n", at);
    const trimmed = lineFeed < 0 ? text.slice(at, end).trim() : "";
    if (trimmed !== "" && !trimmed.startsWith("#")) {
      const result = answerLine(trimmed, line, options, ask);
      if (result === undefined) break;
      if ("error" in result) failures++;
      output.write(csv ? csvRows(line, result, query, csv) : `${toJson(result)}\n`);
      // The runner checks for a replaced file before it answers, so the fast path is now that of the current file.
      if (!csv && !("error" in result) && !(path && runner.isCurrent(path))) path = runner.fastPath(options);
    }
    at = end + 1;
    byte = isAscii ? at : input.bytes.indexOf("\n", byte) + 1;
    line++;
    if ((lineFeed < 0 || line % LINES_PER_CLOCK_READ === 0) && performance.now() >= deadline) break;
  }
  return {
    bytes: output.written(),
    failures,
    rest: { text: text.slice(at), line },
  };
}
