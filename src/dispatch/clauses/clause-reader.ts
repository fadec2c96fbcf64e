/**
 * Recognises a plain clause, `a | !b | c`, in one pass over its bytes, four at a time, with no token or formula made.
 *
 * A name is found by a hash of its spelling. The table learns each spelling from the real parser the first time that it
 * is met, so the two cannot disagree.
 */

import { parseFormula } from "../../formats/kb/formula.js";
import type { Literal } from "../../logic/literal.js";
import type { CompiledFile } from "../../store/reader.js";
import { withRoom } from "../../with-room.js";
import { LineBuffer } from "./line-buffer.js";

export const NOT_PLAIN = -1;

const LINE_FEED = 0x0a;
const SPACE = 0x20;
const EXCLAMATION = 0x21;
const QUOTE = 0x22;
const MINUS = 0x2d;
const BAR = 0x7c;
const TILDE = 0x7e;
/** A name, bare or quoted with no escape. A last dot may close a statement, and U+FFFD may stand for half a character. */
const SPELLING = /^(?:[\w.\u0080-\ufffc]+(?<!\.)|"[^"\\\ufffd]*")$/;
const MAX_WORDS = 256;
const MAX_TEXT = 16_384;

/** Its lowest set bit is in the first byte of the word that is a bar, a space or a control character. */
function delimitersIn(word: number): number {
  const bars = word ^ 0x7c7c7c7c;
  return (((word - 0x21212121) & ~word) | ((bars - 0x01010101) & ~bars)) & 0x80808080;
}

export class ClauseReader {
  /** The literals of the clause last read. */
  readonly literals: Int32Array;
  /** Where its line feed is. */
  end = 0;
  /** Whether its line can stand in JSON as it is: there is nothing to escape or to trim. */
  isVerbatim = true;
  readonly #base: CompiledFile;
  readonly #line = new LineBuffer(256);
  /** The spelling being read. Its last word is filled up with zeros. */
  readonly #spelling = new Int32Array(MAX_WORDS);
  /** Open addressing. In fours: the hash, the literal, where the spelling starts in `#words`, and its length in bytes. */
  #slots = new Int32Array(4 * 256);
  #words = new Int32Array(1024);
  #used = 0;
  #spellings = 0;

  constructor(base: CompiledFile, maxLength: number) {
    this.#base = base;
    this.literals = new Int32Array(maxLength);
  }

  /** The number of literals in the text, or `NOT_PLAIN`. */
  read(text: string): number {
    if (text.length > MAX_TEXT) return NOT_PLAIN;
    const line = this.#line;
    line.length = 0;
    line.write(text);
    line.bytes[line.length] = LINE_FEED;
    const length = this.readLine(line, 0);
    return this.end === line.length ? length : NOT_PLAIN;
  }

  /** The same for the bytes from `from` up to the next line feed, of which there must be one. */
  readLine(input: LineBuffer, from: number): number {
    const { literals } = this;
    const { bytes, view } = input;
    const spelling = this.#spelling;
    let isVerbatim = bytes[from] !== SPACE;
    for (let at = from, length = 0; length < literals.length; at++) {
      while (bytes[at] === SPACE) at++;
      const sign = Number(bytes[at] === EXCLAMATION) | Number(bytes[at] === MINUS) | Number(bytes[at] === TILDE);
      at += sign;
      const start = at;
      // Spaces and bars within quotes end nothing.
      let quoteEnd = at;
      if (bytes[at] === QUOTE) {
        isVerbatim = false;
        for (quoteEnd++; bytes[quoteEnd] !== QUOTE; quoteEnd++) if (bytes[quoteEnd] === LINE_FEED) return NOT_PLAIN;
        quoteEnd++;
      }
      let hash = 0;
      let count = 0;
      for (let size = 4; size === 4; at += size) {
        if (count === MAX_WORDS) return NOT_PLAIN;
        let word = view.getInt32(at, true);
        const delimiters = delimitersIn(word);
        if (quoteEnd !== start) size = Math.min(4, quoteEnd - at);
        else if (delimiters !== 0) size = (31 - Math.clz32(delimiters & -delimiters)) >> 3;
        if (size < 4) word &= (1 << (8 * size)) - 1;
        if ((word & 0x80808080) !== 0) isVerbatim = false;
        spelling[count++] = word;
        hash = Math.imul(hash ^ (hash >>> 15) ^ word, 0x85ebca6b);
      }
      if (at === start) return NOT_PLAIN;
      let literal = this.#find(hash, count, at - start);
      if (literal === NOT_PLAIN) literal = this.#learn(bytes.toString("utf8", start, at), hash, count, at - start);
      if (literal === NOT_PLAIN) return NOT_PLAIN;
      literals[length++] = literal ^ sign;
      while (bytes[at] === SPACE) at++;
      if (bytes[at] === LINE_FEED) {
        this.end = at;
        this.isVerbatim = isVerbatim && bytes[at - 1] !== SPACE;
        return length;
      }
      if (bytes[at] !== BAR) return NOT_PLAIN;
    }
    return NOT_PLAIN;
  }

  #firstSlot(hash: number): number {
    const mixed = Math.imul(hash, 0x9e3779b1);
    return ((mixed ^ (mixed >>> 15)) << 2) & (this.#slots.length - 1);
  }

  /** The current spelling has `count` words and `size` bytes. */
  #find(hash: number, count: number, size: number): Literal {
    const slots = this.#slots;
    const words = this.#words;
    const spelling = this.#spelling;
    for (let slot = this.#firstSlot(hash); slots[slot + 3] !== 0; slot = (slot + 4) & (slots.length - 1)) {
      if (slots[slot] !== hash || slots[slot + 3] !== size) continue;
      const start = slots[slot + 2];
      let i = 0;
      while (i < count && words[start + i] === spelling[i]) i++;
      if (i === count) return slots[slot + 1];
    }
    return NOT_PLAIN;
  }

  #learn(spelling: string, hash: number, count: number, size: number): Literal {
    // The cap keeps the table's size in step with the base's.
    if (!SPELLING.test(spelling) || this.#spellings > 4 * this.#base.symbols.length) return NOT_PLAIN;
    const literal = this.#parse(spelling);
    if (literal === NOT_PLAIN) return literal;
    const end = this.#used + count;
    this.#words = withRoom(this.#words, end);
    this.#words.set(this.#spelling.subarray(0, count), this.#used);
    if (8 * ++this.#spellings > this.#slots.length) {
      const old = this.#slots;
      this.#slots = new Int32Array(4 * old.length);
      for (let slot = 0; slot < old.length; slot += 4) if (old[slot + 3] !== 0) this.#put(old.subarray(slot, slot + 4));
    }
    this.#put([hash, literal, this.#used, size]);
    this.#used = end;
    return literal;
  }

  /** What the spelling means as an operand. It is parsed in a disjunction, since on its own any name needs no quotes. */
  #parse(spelling: string): Literal {
    try {
      const formula = parseFormula(`${spelling} | ${spelling}`, this.#base.names);
      if (typeof formula === "number" || formula.kind !== "or" || formula.operands.length !== 2) return NOT_PLAIN;
      return typeof formula.operands[0] === "number" ? formula.operands[0] : NOT_PLAIN;
    } catch {
      return NOT_PLAIN;
    }
  }

  #put(entry: ArrayLike<number>): void {
    let slot = this.#firstSlot(entry[0]);
    while (this.#slots[slot + 3] !== 0) slot = (slot + 4) & (this.#slots.length - 1);
    this.#slots.set(entry, slot);
  }
}
