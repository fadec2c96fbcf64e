/**
 * The solver's clauses and their watch lists, in two flat arrays.
 *
 * A clause is the offset of its first literal in `words`, with a header just before it. Its first two literals are
 * watched. A watch is a pair: the clause, and a blocker, one of its literals whose truth saves a look at the clause.
 */

import type { Clause, Literal } from "../logic/literal.js";
import { TUNABLES } from "../tunables.js";

/** Header fields, as offsets from a clause. */
export const SIZE = -1;
/** Where the last search for a new watch ended. Resuming there keeps a long clause from costing its length squared. */
export const RESUME = -2;
/** How many decision levels a learnt clause spanned; 0 for a given clause. */
const GLUE = -3;
const HEADER = 3;

function withRoom(array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array;
  const larger = new Int32Array(Math.max(length, 2 * array.length, 128));
  larger.set(array);
  return larger;
}

export class WatchedClauses {
  words: Int32Array = new Int32Array(0);
  watches: Int32Array = new Int32Array(0);
  /** A literal's watches run from `start` to `end`, and may grow up to `#limit`. */
  readonly start: Int32Array;
  readonly end: Int32Array;
  readonly #limit: Int32Array;
  #wordCount = 0;
  #watchCount = 0;

  constructor(variableCount: number) {
    this.start = new Int32Array(2 * variableCount);
    this.end = new Int32Array(2 * variableCount);
    this.#limit = new Int32Array(2 * variableCount);
  }

  /** Takes two or more distinct literals. May replace `words` and `watches`. */
  add(literals: Clause, glue: number): number {
    const clause = this.#wordCount + HEADER;
    this.#wordCount = clause + literals.length;
    this.words = withRoom(this.words, this.#wordCount);
    const words = this.words;
    words[clause + SIZE] = literals.length;
    words[clause + RESUME] = 2;
    words[clause + GLUE] = glue;
    for (let i = 0; i < literals.length; i++) words[clause + i] = literals[i];
    this.#attach(clause);
    return clause;
  }

  /** May replace `watches`, but moves no other literal's list. */
  watch(literal: Literal, clause: number, blocker: Literal): void {
    if (this.end[literal] === this.#limit[literal]) this.#relocate(literal);
    const at = this.end[literal];
    this.watches[at] = clause;
    this.watches[at + 1] = blocker;
    this.end[literal] = at + 2;
  }

  /** Forgets the worse half of the learnt clauses: most glue first, then oldest. The other clauses move. */
  reduce(): void {
    const words = this.words;
    const all: number[] = [];
    for (let clause = HEADER; clause < this.#wordCount; clause += words[clause + SIZE] + HEADER) all.push(clause);
    const loose = all.filter((clause) => words[clause + GLUE] > TUNABLES.sat.keptGlue);
    loose.sort((a, b) => words[b + GLUE] - words[a + GLUE] || a - b);
    const forgotten = new Set(loose.slice(0, loose.length >> 1));
    this.end.set(this.start);
    this.#wordCount = 0;
    for (const clause of all) {
      if (forgotten.has(clause)) continue;
      const size = words[clause + SIZE];
      words.copyWithin(this.#wordCount, clause - HEADER, clause + size);
      this.#attach(this.#wordCount + HEADER);
      this.#wordCount += HEADER + size;
    }
  }

  #attach(clause: number): void {
    this.watch(this.words[clause], clause, this.words[clause + 1]);
    this.watch(this.words[clause + 1], clause, this.words[clause]);
  }

  #relocate(literal: Literal): void {
    const length = this.end[literal] - this.start[literal];
    const to = this.#watchCount;
    this.#watchCount += Math.max(4, 2 * length);
    this.watches = withRoom(this.watches, this.#watchCount);
    if (length > 0) this.watches.copyWithin(to, this.start[literal], this.end[literal]);
    this.start[literal] = to;
    this.end[literal] = to + length;
    this.#limit[literal] = this.#watchCount;
  }
}
