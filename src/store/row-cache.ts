/**
 * Rows in memory, for a base that is asked many questions.
 *
 * The rows whose heads begin with a literal are read once, when that literal is first needed, and kept as a trie of
 * their heads in typed arrays. Finding the heads within a clause then follows only the branches that match. A literal
 * with too many rows is not kept, and neither is any once the cache is full; SQLite answers for those.
 */

import type Sqlite from "better-sqlite3";
import { assert, CHECKS_CONTRACTS, isAscending } from "../assert.js";
import { fromSigned, type Literal, toSigned } from "../logic/literal.js";
import type { SymbolInfo } from "../logic/model.js";
import { TUNABLES } from "../tunables.js";

/** `matching` gives this if there are more rows than were asked for. */
export const TOO_MANY = -1;
/** `matching` gives this if some literal's rows are not kept. */
export const NOT_CACHED = -2;

/** Node 0 is the head of the one literal. A node's children, and its rows, run up to where the next node's start. */
interface Trie {
  readonly literals: Int32Array;
  readonly children: Int32Array;
  readonly rows: Int32Array;
  /** By row: the number of its tail. */
  readonly tails: Int32Array;
}

const EMPTY: Trie = trieOf([], []);
const TOO_LARGE: Trie = trieOf([], []);
/** Estimates, in bytes: a trie with nothing in it, a tail and each of its characters, and a row while it is being read. */
const BYTES = { trie: 900, tail: 120, character: 3, loadingRow: 300 };
/** A scan of this many children costs about as much as one binary search. */
const SCANNED = 6;

/** The text of heads that start with a literal lies in two ranges: "[5]", and from "[5," to just before "[5-". */
const rowsQuery = (tail: string): string => `
  SELECT count(*) AS count, group_concat(head) AS heads, group_concat(tail, ' ') AS tails
  FROM (SELECT head, ${tail} AS tail FROM implicate WHERE head = ? OR (head >= ? AND head < ?) LIMIT ? + 0)`;

function trieOf(heads: readonly (readonly Literal[])[], tailNumbers: readonly number[]): Trie {
  const sorted = [...heads.keys()].sort((a, b) => {
    const [first, second] = [heads[a], heads[b]];
    let i = 1;
    while (i < first.length && first[i] === second[i]) i++;
    return (first[i] ?? -1) - (second[i] ?? -1);
  });
  const [literals, children, rows, tails]: number[][] = [[0], [], [], []];
  // Breadth first. For each node, in threes: its rows in `sorted`, and how many literals they share.
  const spans = [0, sorted.length, 1];
  for (let node = 0; node < literals.length; node++) {
    const [to, depth] = [spans[3 * node + 1], spans[3 * node + 2]];
    let from = spans[3 * node];
    children.push(literals.length);
    rows.push(tails.length);
    for (; from < to && heads[sorted[from]].length === depth; from++) tails.push(tailNumbers[sorted[from]] ?? 0);
    for (let end = from; from < to; from = end) {
      while (end < to && heads[sorted[end]][depth] === heads[sorted[from]][depth]) end++;
      literals.push(heads[sorted[from]][depth]);
      spans.push(from, end, depth + 1);
    }
  }
  children.push(literals.length);
  rows.push(tails.length);
  return {
    literals: new Int32Array(literals),
    children: new Int32Array(children),
    rows: new Int32Array(rows),
    tails: new Int32Array(tails),
  };
}

export class RowCache {
  /** The numbers of the tails that the last call of `matching` found. Equal tails have equal numbers, the empty one 0. */
  readonly found: number[] = [];
  /** No literal is read once this much is taken. */
  maxBytes: number = TUNABLES.lookup.cachedBytes;
  readonly #read: Sqlite.Statement<unknown[], { count: number; heads: string | null; tails: string | null }>;
  readonly #tries: (Trie | undefined)[];
  readonly #numbers = new Map([["[]", 0]]);
  /** By number: as it is stored, until it is first used. */
  readonly #tails: (string | readonly Literal[])[] = [[]];
  /** By literal: 1 while it is in the clause being matched. */
  readonly #isInClause: Uint8Array;
  #bytes = 0;
  #count = 0;
  #most = 0;

  constructor(db: Sqlite.Database, symbols: readonly SymbolInfo[]) {
    // Without tails the index on heads is all that is read.
    this.#read = db.prepare(rowsQuery(symbols.some((symbol) => symbol.assumption) ? "tail" : "NULL"));
    this.#tries = new Array(2 * symbols.length).fill(undefined);
    this.#isInClause = new Uint8Array(2 * symbols.length);
  }

  tail(number: number): readonly Literal[] {
    const tail = this.#tails[number];
    if (typeof tail !== "string") return tail;
    const literals = (JSON.parse(tail) as number[]).map(fromSigned);
    this.#tails[number] = literals;
    return literals;
  }

  /** How many rows have a head that is not empty and lies within the first `length` literals, which are sorted. */
  matching(clause: Int32Array, length: number, most: number): number {
    if (CHECKS_CONTRACTS) assert(isAscending(clause, length), "a clause to match is sorted");
    const tries = this.#tries;
    for (let i = 0; i < length; i++) if ((tries[clause[i]] ?? this.#load(clause[i])) === TOO_LARGE) return NOT_CACHED;
    this.#count = 0;
    this.#most = most;
    for (let i = 0; i < length; i++) this.#isInClause[clause[i]] = 1;
    for (let i = 0; i < length && this.#count <= most; i++) {
      const trie = tries[clause[i]] as Trie;
      if (trie !== EMPTY) this.#visit(trie, 0, clause, i + 1, length);
    }
    for (let i = 0; i < length; i++) this.#isInClause[clause[i]] = 0;
    return this.#count > most ? TOO_MANY : this.#count;
  }

  /** The clause's literals from `next` on may follow the node's. */
  #visit(trie: Trie, node: number, clause: Int32Array, next: number, length: number): void {
    const { literals, children, rows } = trie;
    for (let row = rows[node]; row < rows[node + 1] && this.#count <= this.#most; row++)
      this.found[this.#count++] = trie.tails[row];
    let child = children[node];
    const end = children[node + 1];
    if (this.#count > this.#most) return;
    if (end - child <= SCANNED * (length - next)) {
      for (; child < end; child++)
        if (this.#isInClause[literals[child]] === 1) this.#visit(trie, child, clause, next + 1, length);
      return;
    }
    for (let i = next; i < length; i++) {
      for (let high = end; child < high; ) {
        const middle = (child + high) >> 1;
        if (literals[middle] < clause[i]) child = middle + 1;
        else high = middle;
      }
      if (child < end && literals[child] === clause[i]) this.#visit(trie, child, clause, i + 1, length);
    }
  }

  #load(literal: Literal): Trie {
    const room = Math.floor((this.maxBytes - this.#bytes) / BYTES.loadingRow);
    const most = Math.min(TUNABLES.lookup.cachedRowsPerLiteral, room);
    let trie = TOO_LARGE;
    if (most > 0) {
      const start = `[${toSigned(literal)}`;
      const text = this.#read.get(`${start}]`, `${start},`, `${start}-`, most + 1);
      if (text?.count === 0) trie = EMPTY;
      else if (text !== undefined && text.count <= most) {
        const heads: number[][] = JSON.parse(`[${text.heads}]`);
        for (const head of heads) for (let i = 0; i < head.length; i++) head[i] = fromSigned(head[i]);
        trie = trieOf(heads, text.tails?.split(" ").map((tail) => this.#numberOf(tail)) ?? []);
        this.#bytes += BYTES.trie + 3 * trie.literals.byteLength + trie.tails.byteLength + (text.tails?.length ?? 0);
      }
    }
    this.#tries[literal] = trie;
    return trie;
  }

  #numberOf(tail: string): number {
    const known = this.#numbers.get(tail);
    if (known !== undefined) return known;
    this.#bytes += BYTES.tail + BYTES.character * tail.length;
    this.#numbers.set(tail, this.#tails.length);
    return this.#tails.push(tail) - 1;
  }
}
