/**
 * Finds the rows that Theorem 6 needs: f − h holds only assumptions exactly when the head of f is a subset of h.
 *
 * Two indexes can find them. The one by literal lists every row that shares a literal with h, and is the quicker while
 * those are few. The one on heads orders them by their literals, like the words of a dictionary. There a short clause
 * probes each of its subsets, and a long one leapfrogs: read the next head, and at its first literal outside h skip to
 * the next literal inside. That work follows the heads that match, however common their literals are.
 * After a base's first few lookups, the rows come from a cache.
 */

import type Sqlite from "better-sqlite3";
import { assert, assertSame, CHECKS_CONTRACTS, isAscending } from "../assert.js";
import { fromSigned, type Literal, toSigned } from "../logic/literal.js";
import type { SymbolInfo } from "../logic/model.js";
import { lowerBound } from "../lower-bound.js";
import { cached } from "../once.js";
import { TUNABLES } from "../tunables.js";
import { NOT_CACHED, RowCache, TOO_MANY } from "./row-cache.js";

/** Up to this many literals, every subset is probed. */
const MAX_PROBED = 3;

const OF_LITERALS = "FROM implicate_literal WHERE literal IN (SELECT value FROM json_each(?))";

/** The statements of a lookup. */
export const LOOKUPS = {
  // One string for all the rows: each value that crosses into JavaScript costs about as much as the search.
  // A bare parameter as the limit would make SQLite plan the statement again at each run.
  tails: "SELECT group_concat(tail) FROM (SELECT tail FROM implicate WHERE head = ? LIMIT ? + 0)",
  rowAt: "SELECT id FROM implicate WHERE head = ? LIMIT 1 OFFSET ?",
  nextHead: "SELECT head FROM implicate WHERE head >= ? ORDER BY head LIMIT 1",
  postings: `SELECT count(*) FROM (SELECT literal ${OF_LITERALS} LIMIT ? + 0)`,
  holding: `SELECT group_concat('[' || head || ',' || tail || ']') FROM implicate
    WHERE id IN (SELECT implicate_id ${OF_LITERALS})`,
};

type Tail = readonly Literal[];

export class RowIndex {
  readonly #db: Sqlite.Database;
  readonly #symbols: readonly SymbolInfo[];
  readonly #statements = new Map<keyof typeof LOOKUPS, Sqlite.Statement>();
  #cache: RowCache | undefined;
  #cacheBytes: number = TUNABLES.lookup.cachedBytes;
  #lookups = 0;
  #fewContradictions: boolean | undefined;
  #hasLiteralIndex: boolean | undefined;

  constructor(db: Sqlite.Database, symbols: readonly SymbolInfo[]) {
    this.#db = db;
    this.#symbols = symbols;
    this.#statement("tails");
  }

  get cache(): RowCache {
    this.#cache ??= new RowCache(this.#db, this.#symbols);
    this.#cache.maxBytes = this.#cacheBytes;
    return this.#cache;
  }

  /** Keeps the cache's growth to its share of the memory that questions may take. */
  limitCache(maxBytes: number): void {
    this.#cacheBytes = Math.min(TUNABLES.lookup.cachedBytes, TUNABLES.lookup.cacheShare * maxBytes);
    if (this.#cache !== undefined) this.#cache.maxBytes = this.#cacheBytes;
  }

  /** The tails of the rows whose head is not empty and lies within these sorted literals; `null` if more than `most`. */
  tailsWithin(literals: readonly Literal[], most: number): Tail[] | null {
    if (CHECKS_CONTRACTS) assert(isAscending(literals), "a head to look up is sorted");
    const { uncachedLookups, postingsPerLiteral, leastLiteralsByLiteral } = TUNABLES.lookup;
    if (this.#lookups++ >= uncachedLookups) {
      const { cache } = this;
      const count = cache.matching(Int32Array.from(literals), literals.length, most);
      if (count !== NOT_CACHED)
        return count === TOO_MANY ? null : cache.found.slice(0, count).map((number) => cache.tail(number));
    }
    if (literals.length < leastLiteralsByLiteral || !this.#areRare(literals, postingsPerLiteral * literals.length))
      return this.#byHeads(this.#headsWithin(literals), most);
    const within = new Set(literals);
    const tails = this.#byLiterals(literals, (head) => head.every((literal) => within.has(literal)));
    return tails.length > most ? null : tails;
  }

  /** The tails that hold a literal among the rows with just this head; `null` if there are more than `most`. */
  tailsHolding(head: readonly Literal[], literal: Literal, most: number): Tail[] | null {
    const key = JSON.stringify(head.map(toSigned));
    // Each index is counted no further than the other is known to go.
    for (let limit = 64; ; limit *= 8) {
      const enough = Math.min(limit, most);
      if (this.#areRare([literal], Math.floor(enough * TUNABLES.lookup.postingsPerRow)))
        return this.#byLiterals([literal], (rowHead) => rowHead.join() === head.join());
      if (this.#statement("rowAt").get(key, enough) === undefined)
        return this.#byHeads([key], most)?.filter((tail) => tail.includes(literal)) ?? null;
      if (enough === most) return null;
    }
  }

  contradictions(): Tail[] {
    return this.#byHeads(["[]"], Number.POSITIVE_INFINITY) ?? [];
  }

  /** The result is cached, so `most` must be the same in every call. */
  hasAtMostContradictions(most: number): boolean {
    if (CHECKS_CONTRACTS) assertSame(this, most, "the limit on contradictions is the same in every call");
    this.#fewContradictions ??= this.#statement("rowAt").get("[]", most) === undefined;
    return this.#fewContradictions;
  }

  #statement(name: keyof typeof LOOKUPS): Sqlite.Statement {
    return cached(this.#statements, name, () => this.#db.prepare(LOOKUPS[name]).pluck());
  }

  /** Whether the index by literal has at most this many entries for them. Someone may have dropped it, to save space. */
  #areRare(literals: readonly Literal[], most: number): boolean {
    this.#hasLiteralIndex ??= (this.#db.pragma("table_info(implicate_literal)") as unknown[]).length > 0;
    return (
      most >= 0 &&
      this.#hasLiteralIndex &&
      Number(this.#statement("postings").get(JSON.stringify(literals.map(toSigned)), most + 1)) <= most
    );
  }

  #byLiterals(literals: readonly Literal[], isWanted: (head: readonly Literal[]) => boolean): Tail[] {
    const rows: number[][][] = JSON.parse(
      `[${this.#statement("holding").get(JSON.stringify(literals.map(toSigned))) ?? ""}]`,
    );
    return rows.filter(([head]) => isWanted(head.map(fromSigned))).map(([, tail]) => tail.map(fromSigned));
  }

  #byHeads(heads: readonly string[], most: number): Tail[] | null {
    const tails: Tail[] = [];
    for (const head of heads) {
      const text = this.#statement("tails").get(head, Number.isFinite(most) ? most + 1 : -1);
      if (text !== null) for (const tail of JSON.parse(`[${text}]`) as number[][]) tails.push(tail.map(fromSigned));
      if (tails.length > most) return null;
    }
    return tails;
  }

  /** Keys that cover every non-empty head within these sorted proposition literals. */
  #headsWithin(literals: readonly Literal[]): string[] {
    const signed = literals.map(toSigned);
    if (signed.length > MAX_PROBED) return this.#leapfrog(signed);
    const heads: string[] = [];
    for (const literal of signed) {
      for (let i = heads.length - 1; i >= 0; i--) heads.push(`${heads[i].slice(0, -1)},${literal}]`);
      heads.push(`[${literal}]`);
    }
    return heads;
  }

  #leapfrog(signed: readonly number[]): string[] {
    // A word is a literal with the comma or bracket after it; "~" sorts after every word.
    const words = signed.flatMap((literal) => [`${literal},`, `${literal}]`]).sort();
    const allowed = new Set(words);
    const heads: string[] = [];
    for (let key = `[${words[0]}`; ; ) {
      const head = this.#statement("nextHead").get(key) as string | undefined;
      if (head === undefined || head === "[]") return heads;
      let start = 1;
      let word = "";
      for (; start < head.length; start += word.length) {
        word = head.slice(start, head.indexOf(",", start) + 1 || head.length);
        if (!allowed.has(word)) break;
      }
      if (start >= head.length) heads.push(head);
      key = head.slice(0, start) + (start >= head.length ? "~" : (firstAfter(words, word) ?? "~"));
    }
  }
}

const firstAfter = (sorted: readonly string[], word: string): string | undefined =>
  sorted[lowerBound(sorted.length, (index) => sorted[index] <= word)];
