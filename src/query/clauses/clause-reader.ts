/**
 * Recognises a plain clause, `a | !b | c`, in one pass over its characters, with no token or formula made.
 *
 * A name is found by a hash of its spelling. The table learns each spelling from the real parser the first time that it
 * is met, so the two cannot disagree.
 */
import { parseFormula } from "../../formats/kb/formula.js";
import type { Literal } from "../../logic/literal.js";
import type { StoredBase } from "../../store/reader.js";

export const NOT_PLAIN = -1;

const SPACE = 0x20;
const EXCLAMATION = 0x21;
const QUOTE = 0x22;
const MINUS = 0x2d;
const BACKSLASH = 0x5c;
const BAR = 0x7c;
const TILDE = 0x7e;
const IN_NAME = Uint8Array.from({ length: 128 }, (_, code) => Number(/[\w.]/.test(String.fromCharCode(code))));

export class ClauseReader {
  /** The literals of the clause last read. */
  readonly literals: Int32Array;
  /** Whether its text can stand in JSON as it is. */
  needsNoEscape = true;
  readonly #base: StoredBase;
  /** Open addressing. In fours: the hash, the literal, and where the spelling starts and ends in `#characters`. */
  #slots = new Int32Array(4 * 256);
  #characters = new Uint16Array(4096);
  #used = 0;
  #spellings = 0;

  constructor(base: StoredBase, maxLength: number) {
    this.#base = base;
    this.literals = new Int32Array(maxLength);
  }

  /** The number of literals in the text between `from` and `to`, or `NOT_PLAIN`. */
  read(text: string, from: number, to: number): number {
    const { literals } = this;
    this.needsNoEscape = true;
    for (let at = from, length = 0; length < literals.length; at++) {
      while (at < to && text.charCodeAt(at) === SPACE) at++;
      let code = at < to ? text.charCodeAt(at) : 0;
      const isNegated = code === EXCLAMATION || code === MINUS || code === TILDE;
      if (isNegated) code = ++at < to ? text.charCodeAt(at) : 0;
      const start = at;
      let hash = 0;
      if (code === QUOTE) {
        this.needsNoEscape = false;
        for (at++; at < to && text.charCodeAt(at) !== QUOTE; at++) {
          code = text.charCodeAt(at);
          if (code === BACKSLASH) return NOT_PLAIN;
          hash = (Math.imul(hash, 31) + code) | 0;
        }
        if (at++ === to) return NOT_PLAIN;
      } else {
        for (; at < to; at++) {
          code = text.charCodeAt(at);
          if (code >= 128) this.needsNoEscape = false;
          else if (IN_NAME[code] === 0) break;
          hash = (Math.imul(hash, 31) + code) | 0;
        }
      }
      const literal = at === start ? NOT_PLAIN : this.#find(text, start, at, hash);
      if (literal === NOT_PLAIN) return NOT_PLAIN;
      literals[length++] = isNegated ? literal ^ 1 : literal;
      while (at < to && text.charCodeAt(at) === SPACE) at++;
      if (at === to) return length;
      if (text.charCodeAt(at) !== BAR) return NOT_PLAIN;
    }
    return NOT_PLAIN;
  }

  #firstSlot(hash: number): number {
    const mixed = Math.imul(hash, 0x9e3779b1);
    return ((mixed ^ (mixed >>> 15)) << 2) & (this.#slots.length - 1);
  }

  #find(text: string, from: number, to: number, hash: number): Literal {
    const slots = this.#slots;
    const characters = this.#characters;
    for (let slot = this.#firstSlot(hash); slots[slot + 3] !== 0; slot = (slot + 4) & (slots.length - 1)) {
      if (slots[slot] !== hash || slots[slot + 3] - slots[slot + 2] !== to - from) continue;
      const shift = slots[slot + 2] - from;
      let at = from;
      while (at < to && characters[at + shift] === text.charCodeAt(at)) at++;
      if (at === to) return slots[slot + 1];
    }
    return this.#learn(text.slice(from, to), hash);
  }

  #learn(spelling: string, hash: number): Literal {
    // A last dot may close a statement. The cap keeps the table's size in step with the base's.
    if (spelling.endsWith(".") || this.#spellings > 4 * this.#base.symbols.length) return NOT_PLAIN;
    const literal = this.#parse(spelling);
    if (literal === NOT_PLAIN) return literal;
    const end = this.#used + spelling.length;
    if (end > this.#characters.length) {
      const larger = new Uint16Array(2 * end);
      larger.set(this.#characters);
      this.#characters = larger;
    }
    for (let i = 0; i < spelling.length; i++) this.#characters[this.#used + i] = spelling.charCodeAt(i);
    if (8 * ++this.#spellings > this.#slots.length) {
      const old = this.#slots;
      this.#slots = new Int32Array(4 * old.length);
      for (let slot = 0; slot < old.length; slot += 4) if (old[slot + 3] !== 0) this.#put(old.subarray(slot, slot + 4));
    }
    this.#put([hash, literal, this.#used, end]);
    this.#used = end;
    return literal;
  }

  /** What the spelling means as an operand. Standing alone, more would pass for a name. */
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
