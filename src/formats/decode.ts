/** From bytes to lines of text, for a whole file or for a stream. */

import { Buffer } from "node:buffer";
import { ImplicateError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { asDeclared, characters, HEAD, type Layout, looksWide, sniff, type Warn } from "./encoding.js";
import { FILE_TOO_LARGE } from "./size.js";

const LF = 0x0a;
const CR = 0x0d;
/** Ctrl-Z, with which DOS ends a file. */
const EOF = 0x1a;
const NOTHING = Buffer.alloc(0);

const view = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
const withLineFeeds = (text: string): string => (text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text);

/** The text of a file, without a byte order mark or a closing Ctrl-Z, and with `\n` for every line ending. */
export function decode(bytes: Uint8Array, warn?: Warn): string {
  if (bytes.length > LIMITS.fileBytes) throw new ImplicateError("limit", FILE_TOO_LARGE);
  const { layout, mark } = sniff(view(bytes));
  const body = view(bytes).subarray(mark);
  if (endsInHalf(body, layout))
    throw new ImplicateError("bad-input", "the file is UTF-16 but ends in half a character");
  const warnings: string[] = [];
  const note: Warn = (message) => warnings.push(message);
  const declared = layout === "narrow" && mark === 0 ? asDeclared(body, note) : undefined;
  const text = withLineFeeds(withoutEof(declared ?? characters(wholeUnits(body, layout), layout, note)));
  const nul = text.indexOf("\0");
  if (nul >= 0) {
    const line = text.slice(0, nul).split("\n").length;
    throw new ImplicateError("bad-input", `the file is not text: line ${line} holds a NUL character`);
  }
  for (const message of warnings) warn?.(message);
  return text;
}

/** A Ctrl-Z may be one byte even after UTF-16. */
const endsInHalf = (bytes: Buffer, layout: Layout): boolean =>
  layout !== "narrow" && bytes.length % 2 === 1 && bytes.at(-1) !== EOF;

const wholeUnits = (bytes: Buffer, layout: Layout): Buffer =>
  layout === "narrow" ? bytes : bytes.subarray(0, bytes.length - (bytes.length % 2));

function withoutEof(text: string): string {
  let end = text.length;
  while (text.charCodeAt(end - 1) === EOF) end--;
  return text.slice(0, end);
}

/** The offset just past the last line ending in these bytes; 0 if there is none. */
function endOfLines(bytes: Buffer, layout: Layout): number {
  if (layout === "narrow") return Math.max(bytes.lastIndexOf(LF), bytes.lastIndexOf(CR)) + 1;
  const after = (code: number): number => {
    const unit = Buffer.from(layout === "utf16le" ? [code, 0] : [0, code]);
    let at = bytes.lastIndexOf(unit);
    while (at % 2 === 1) at = bytes.lastIndexOf(unit, at - 1);
    return at < 0 ? 0 : at + 2;
  };
  return Math.max(after(LF), after(CR));
}

/** Whether to wait for more of a stream before choosing its layout. A line that is surely complete never waits. */
function undecided(head: Buffer): boolean {
  if (head.length >= HEAD) return false;
  if (endOfLines(head, "narrow") === 0) return true;
  // What looks like a line ending may be the first half of one, or the only character so far.
  if (head.length % 2 === 1) return looksWide(head, 1, 1) && !looksWide(head, 1, 2);
  return head.length === 2 && head.includes(0);
}

/** `decode` for a stream. A NUL, and U+FFFD for half a last character, stay in their line for its parser to reject. */
export class LineDecoder {
  #warn: Warn | undefined;
  #layout: Layout | undefined;
  /** The unfinished line. In UTF-16 these are whole units, and a byte left over is in `#carry`. */
  #held: Buffer[] = [];
  #heldBytes = 0;
  /** Bytes that are read again with the next chunk. */
  #carry: Buffer = NOTHING;
  /** The last line ended in CR, so an LF that comes next belongs to it. */
  #afterCr = false;

  /** `warn` is called at most once. */
  constructor(warn?: Warn) {
    this.#warn = (message): void => {
      this.#warn = undefined;
      warn?.(message);
    };
  }

  /** How many bytes are held back. */
  get pending(): number {
    return this.#heldBytes + this.#carry.length;
  }

  /** The lines that the chunk completes, each ended by `\n`. The chunk is not kept, so its memory may be reused. */
  push(chunk: Uint8Array): string {
    const bytes = this.#carry.length === 0 ? view(chunk) : Buffer.concat([this.#carry, chunk]);
    if (this.#layout !== undefined || !undecided(bytes)) return this.#lines(bytes);
    this.#carry = Buffer.from(bytes);
    return "";
  }

  /** Whatever is held back, ended by `\n`; `""` if that is nothing. */
  end(): string {
    const lines = this.#lines(this.#carry);
    const layout = this.#layout ?? "narrow";
    const half = endsInHalf(this.#carry, layout) ? "\ufffd" : "";
    this.#carry = NOTHING;
    const last = withoutEof(this.#release(NOTHING, layout)) + half;
    return last === "" ? lines : `${lines}${last}\n`;
  }

  #lines(bytes: Buffer): string {
    const { layout, mark } = this.#layout === undefined ? sniff(bytes) : { layout: this.#layout, mark: 0 };
    this.#layout = layout;
    const units = wholeUnits(bytes.subarray(mark), layout);
    this.#carry = Buffer.from(bytes.subarray(mark + units.length));
    const cut = endOfLines(units, layout);
    const text = cut === 0 ? "" : this.#release(units.subarray(0, cut), layout);
    if (cut < units.length) this.#held.push(Buffer.from(units.subarray(cut)));
    this.#heldBytes += units.length - cut;
    return text;
  }

  /** The text of what is held and of the bytes that follow it. */
  #release(bytes: Buffer, layout: Layout): string {
    const whole = this.#held.length === 0 ? bytes : Buffer.concat([...this.#held, bytes]);
    this.#held = [];
    this.#heldBytes = 0;
    const text = characters(whole, layout, this.#warn);
    const from = this.#afterCr && text.startsWith("\n") ? 1 : 0;
    this.#afterCr = text.endsWith("\r");
    return withLineFeeds(text.slice(from));
  }
}
