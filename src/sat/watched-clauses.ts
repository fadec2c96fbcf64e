/**
 * The solver's clauses and their watch lists, in two flat arrays.
 *
 * A clause is the offset of its first literal in `words`, with a header just before it. Its first two literals are
 * watched. A watch is a pair: the clause, and a blocker, one of its literals whose truth saves a look at the clause.
 * The watch of a clause of two literals holds the clause negated, and its blocker is the other literal.
 */

import type { Clause, Literal } from "../logic/literal.js";
import { withRoom } from "../with-room.js";

/** Learnt clauses that span no more decision levels than this are kept for good. */
const KEPT_GLUE = 2;

/** Header fields, as offsets from a clause. */
export const SIZE = -1;
/** Where the last search for a new watch ended. Resuming there keeps a long clause from costing its length squared. */
export const RESUME = -2;
/** How many decision levels a learnt clause spanned; 0 for a given clause. */
const GLUE = -3;
const HEADER = 3;

export class WatchedClauses {
  words: Int32Array = new Int32Array(0);
  watches: Int32Array = new Int32Array(0);
  /** A literal's watches run from `start` to `end`, and may grow up to `#limit`. */
  start: Int32Array;
  end: Int32Array;
  #limit: Int32Array;
  /** By literal, the given clauses of three or more literals that hold it. A link is a clause and the next link, or 0. */
  firstLink: Int32Array;
  links: Int32Array = new Int32Array(0);
  #linkCount = 2;
  #listedWords = 0;
  #wordCount = 0;
  #watchCount = 0;

  constructor(variableCount: number) {
    this.start = new Int32Array(2 * variableCount);
    this.end = new Int32Array(2 * variableCount);
    this.#limit = new Int32Array(2 * variableCount);
    this.firstLink = new Int32Array(2 * variableCount);
  }

  grow(variableCount: number): void {
    this.start = withRoom(this.start, 2 * variableCount);
    this.end = withRoom(this.end, 2 * variableCount);
    this.#limit = withRoom(this.#limit, 2 * variableCount);
    this.firstLink = withRoom(this.firstLink, 2 * variableCount);
  }

  /** Takes the first `size` literals: two or more, and distinct. May replace `words` and `watches`. */
  add(literals: Clause, size: number, glue: number): number {
    const clause = this.#wordCount + HEADER;
    this.#wordCount = clause + size;
    if (this.#wordCount > this.words.length) this.words = withRoom(this.words, this.#wordCount);
    const words = this.words;
    words[clause + SIZE] = size;
    words[clause + RESUME] = 2;
    words[clause + GLUE] = glue;
    for (let i = 0; i < size; i++) words[clause + i] = literals[i];
    this.#attach(clause);
    return clause;
  }

  /** Visits each clause that was not learnt, as a view that must not be kept. */
  forEachGiven(visit: (literals: Int32Array) => void): void {
    const words = this.words;
    for (let clause = HEADER; clause < this.#wordCount; clause += words[clause + SIZE] + HEADER) {
      if (words[clause + GLUE] === 0) visit(words.subarray(clause, clause + words[clause + SIZE]));
    }
  }

  /** Brings `firstLink` and `links` up to date. A solver that is asked only once never needs them. */
  listOccurrences(): void {
    const { words, firstLink } = this;
    while (this.#listedWords < this.#wordCount) {
      const clause = this.#listedWords + HEADER;
      const size = words[clause + SIZE];
      this.#listedWords = clause + size;
      if (size === 2 || words[clause + GLUE] !== 0) continue;
      this.links = withRoom(this.links, this.#linkCount + 2 * size);
      for (let at = clause; at < clause + size; at++) {
        this.links[this.#linkCount] = clause;
        this.links[this.#linkCount + 1] = firstLink[words[at]];
        firstLink[words[at]] = this.#linkCount;
        this.#linkCount += 2;
      }
    }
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
    const loose = all.filter((clause) => words[clause + GLUE] > KEPT_GLUE);
    loose.sort((a, b) => words[b + GLUE] - words[a + GLUE] || a - b);
    const forgotten = new Set(loose.slice(0, loose.length >> 1));
    this.end.set(this.start);
    this.firstLink.fill(0);
    this.#linkCount = 2;
    this.#listedWords = 0;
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
    const words = this.words;
    const tagged = words[clause + SIZE] === 2 ? -clause : clause;
    this.watch(words[clause], tagged, words[clause + 1]);
    this.watch(words[clause + 1], tagged, words[clause]);
  }

  #relocate(literal: Literal): void {
    const length = this.end[literal] - this.start[literal];
    const to = this.#watchCount;
    this.#watchCount += Math.max(8, 2 * length);
    if (this.#watchCount > this.watches.length) this.watches = withRoom(this.watches, this.#watchCount);
    if (length > 0) this.watches.copyWithin(to, this.start[literal], this.end[literal]);
    this.start[literal] = to;
    this.end[literal] = to + length;
    this.#limit[literal] = this.#watchCount;
  }
}
