import type { Diagnostic, ErrorCode } from "../errors.js";
import { quote } from "../logic/names.js";
import { endOfLine, type Input, type Place } from "./source.js";

const EXCERPT = 200;
const MENTION = 80;

/** What is wrong at a place. Readers turn it into a diagnostic; it never reaches a user. */
export class Fault extends Error implements Place {
  readonly input: Input;
  readonly offset: number;
  readonly code: ErrorCode;

  constructor({ input, offset }: Place, message: string, code: ErrorCode = "bad-input") {
    super(message);
    this.input = input;
    this.offset = offset;
    this.code = code;
  }
}

/** A piece of the input, fit for a message. */
export const mention = (text: string): string => quote(text.length > MENTION ? `${text.slice(0, MENTION)}…` : text);

/** The message with its line and column. A long line is cut around the place, and each cut is marked `…`. */
export function diagnosticAt({ input, offset }: Place, message: string): Diagnostic {
  const { text } = input;
  const start = text.slice(0, offset).lastIndexOf("\n") + 1;
  const end = endOfLine(text, offset);
  const line = input.lineAt(offset);
  let column = 1;
  for (let i = start; i < offset; i++) if ((text.charCodeAt(i) & 0xfc00) !== 0xdc00) column++;
  const from = offset - start < EXCERPT ? start : offset - EXCERPT / 2;
  const to = Math.min(end, from + EXCERPT);
  const shown = text.slice(from, to).replace(/(?!\t)[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, "\ufffd");
  return { message, line, column, text: (from > start ? "…" : "") + shown + (to < end ? "…" : "") };
}
