/**
 * The hash-consed nodes and the operation cache behind clause sets and BDDs.
 *
 * A node is four 32-bit words: a level and three children. A `Ref` is the offset of its first word, so equal
 * diagrams have equal refs. Refs 0 and 1 are the terminals, and BDDs use the low bit of any ref for negation.
 * Children are always older than their parents, which lets the collector work in two sweeps with no recursion.
 * Everything lives in typed arrays: the JavaScript heap never sees a node, so the table counts its own bytes.
 *
 * The set {x ∨ y, ¬x ∨ z}, with x, y and z at levels 0, 1 and 2. An edge that is not drawn leads to 0, the empty set.
 *
 *             x  (12)          ref │ level  with x  with ¬x  rest
 *    with x ╱   ╲ with ¬x      ────┼─────────────────────────────
 *          y (8) z (4)           0 │ BOTTOM BOTTOM     0      0     the terminals: refs 0 and 1
 *    with y ╲   ╱ with z         4 │   2      1        0      0     {z}
 *             1                  8 │   1      1        0      0     {y}
 *      the empty clause         12 │   0      8        4      0     {x ∨ y, ¬x ∨ z}
 */

import { assert, CHECKS_CONTRACTS } from "../assert.js";
import { OutOfMemory } from "../errors.js";
import { TUNABLES } from "../tunables.js";

/** A node of either kind of diagram. */
export type Ref = number;

/*
 * 0 is `true` as a set of clauses and `false` as a BDD, so each kind has its own type, and one is refused where the
 * other is due. The property is optional, so a word read from the table needs no cast.
 */
export type ClauseSet = Ref & { readonly kind?: "clause set" };
export type Bdd = Ref & { readonly kind?: "bdd" };

/** The level of the terminals, below every variable. */
export const BOTTOM = 0x3fffffff;
export const MISS = -1;

/** A ref's place in an array that has two entries a node, one for each sign. */
export const slotOf = (ref: Ref): number => (ref >> 1) | (ref & 1);

/** The memoised operations. The bits above `OP_BITS` may hold a third argument. */
export const OP_BITS = 5;

export const Op = {
  union: 1,
  without: 2,
  product: 3,
  select: 4,
  difference: 5,
  merge: 6,
  upTo: 7,
  and: 8,
  exists: 9,
  ofClauses: 10,
  crossOut: 11,
  lookup: 12,
  lookupAll: 13,
  extend: 14,
  truncate: 15,
  truncatedProduct: 16,
  factorOf: 17,
  combine: 18,
  sumOut: 19,
  weightedSum: 20,
} as const;

const MIN_SHRUNK = 2 ** 19;
const MAX_WORDS = 2 ** 30;
const MAX_CACHE_WORDS = 2 ** 26;

function hash(a: number, b: number, c: number, d: number): number {
  const h = Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(c, 0xc2b2ae35) + Math.imul(d, 0x27d4eb2f);
  const mixed = Math.imul(h ^ (h >>> 15), 0x2c1b3c6d);
  return mixed ^ (mixed >>> 14);
}

export class NodeTable {
  /** Replaced when the table grows: read a node's words before making others. */
  nodes = new Int32Array(4096);
  /** The offset of the next node. */
  end = 4;
  /** Growing past this throws `OutOfMemory`, and the table stays usable. */
  maxBytes = Number.POSITIVE_INFINITY;
  /** Operations computed so far: a measure of work that does not depend on the machine. */
  steps = 0;
  /** Called every few thousand steps. It may throw to stop the work; the table stays usable. */
  onTick: () => void = () => {};
  #buckets = new Int32Array(2048);
  #cache = new Int32Array(4096);
  #untilTick = TUNABLES.table.stepsPerTick;
  #cacheAge = 0;
  #scratch = new Int32Array(0);
  /** By page, then by `slotOf`: a result plus 1. */
  readonly #notes = new Map<number, Int32Array>();
  #noteBytes = 0;

  constructor() {
    this.nodes.fill(BOTTOM, 0, 2);
  }

  get size(): number {
    return this.end >> 2;
  }

  get bytes(): number {
    return (
      this.nodes.byteLength +
      this.#buckets.byteLength +
      this.#cache.byteLength +
      this.#scratch.byteLength +
      this.#noteBytes
    );
  }

  /** The one node with these words. */
  node(level: number, a: Ref, b: Ref, c: Ref): Ref {
    const nodes = this.nodes;
    const buckets = this.#buckets;
    const mask = buckets.length - 1;
    let slot = hash(level, a, b, c) & mask;
    for (let ref = buckets[slot]; ref !== 0; ref = buckets[slot]) {
      if (nodes[ref + 1] === a && nodes[ref + 2] === b && nodes[ref + 3] === c && nodes[ref] === level) return ref;
      slot = (slot + 1) & mask;
    }
    const ref = this.end;
    if (ref === nodes.length) {
      this.reserve(1);
      return this.node(level, a, b, c);
    }
    nodes[ref] = level;
    nodes[ref + 1] = a;
    nodes[ref + 2] = b;
    nodes[ref + 3] = c;
    buckets[slot] = ref;
    this.end = ref + 4;
    return ref;
  }

  recall(op: number, a: number, b: number): Ref {
    const cache = this.#cache;
    const at = (hash(op, a, b, 0) << 2) & (cache.length - 1);
    return cache[at + 1] === a && cache[at + 2] === b && cache[at] === op ? cache[at + 3] : MISS;
  }

  remember(op: number, a: number, b: number, result: Ref): Ref {
    const cache = this.#cache;
    const at = (hash(op, a, b, 0) << 2) & (cache.length - 1);
    cache[at] = op;
    cache[at + 1] = a;
    cache[at + 2] = b;
    cache[at + 3] = result;
    if (--this.#untilTick === 0) this.#tick();
    return result;
  }

  /** What `note` has stored for this ref since the last collection. */
  noted(ref: Ref, page = 0): Ref {
    const notes = this.#notes.get(page);
    return notes !== undefined && slotOf(ref) < notes.length ? notes[slotOf(ref)] - 1 : MISS;
  }

  /** Unlike the cache, this forgets nothing. It is for results that cost too much to find again, a page for each kind. */
  note(ref: Ref, result: Ref, page = 0): Ref {
    if (CHECKS_CONTRACTS) assert(ref < this.end && result < this.end, "a ref is good only until the next collection");
    const at = slotOf(ref);
    let notes = this.#notes.get(page);
    if (notes === undefined || at >= notes.length) {
      const larger = new Int32Array(Math.min(2 * at + 2, this.nodes.length >> 1));
      if (this.bytes + larger.byteLength > this.maxBytes) throw new OutOfMemory();
      larger.set(notes ?? []);
      this.#noteBytes += larger.byteLength - (notes?.byteLength ?? 0);
      notes = larger;
      this.#notes.set(page, notes);
    }
    notes[at] = result + 1;
    if (--this.#untilTick === 0) this.#tick();
    return result;
  }

  /** Counts work that was done outside the table. */
  spend(steps: number): void {
    this.steps += steps;
    this.onTick();
  }

  /** Makes room for `count` more nodes. */
  reserve(count: number): void {
    let words = this.nodes.length;
    while (words < this.end + 4 * count) words *= 2;
    if (words === this.nodes.length) return;
    if (words > MAX_WORDS || words * 6 + this.#noteBytes + this.#cache.byteLength > this.maxBytes)
      throw new OutOfMemory();
    const nodes = new Int32Array(words);
    nodes.set(this.nodes.subarray(0, this.end));
    this.nodes = nodes;
    this.#buckets = new Int32Array(words / 2);
    this.#rehash();
  }

  /** One zeroed word per node, by `ref >> 2`. Whoever borrows it leaves it zeroed. */
  scratch(): Int32Array {
    if (CHECKS_CONTRACTS)
      assert(
        this.#scratch.every((word) => word === 0),
        "whoever borrows the scratch words leaves them zeroed",
      );
    if (this.#scratch.length < this.size) this.#scratch = new Int32Array(this.nodes.length >> 2);
    return this.#scratch;
  }

  /** Frees every node that `roots` do not reach, and returns their new refs. All other refs become invalid. */
  collect(roots: readonly Ref[]): Ref[] {
    if (CHECKS_CONTRACTS)
      assert(
        roots.every((root) => root >= 0 && root < this.end),
        "a root is a ref of this table, made since its last collection",
      );
    const nodes = this.nodes;
    const moved = this.#buckets.fill(0);
    for (const root of roots) moved[root >> 2] = 1;
    for (let ref = this.end - 4; ref > 0; ref -= 4) {
      if (moved[ref >> 2] === 0) continue;
      moved[nodes[ref + 1] >> 2] = moved[nodes[ref + 2] >> 2] = moved[nodes[ref + 3] >> 2] = 1;
    }
    moved[0] = 0;
    let end = 4;
    for (let ref = 4; ref < this.end; ref += 4) {
      if (moved[ref >> 2] === 0) continue;
      moved[ref >> 2] = end;
      nodes[end] = nodes[ref];
      for (let i = 1; i < 4; i++) nodes[end + i] = moved[nodes[ref + i] >> 2] | (nodes[ref + i] & 1);
      end += 4;
    }
    this.end = end;
    this.#cacheAge = 0;
    this.#notes.clear();
    this.#noteBytes = 0;
    const result = roots.map((root) => moved[root >> 2] | (root & 1));
    if (nodes.length > Math.max(MIN_SHRUNK, 16 * end)) this.#shrink();
    else {
      moved.fill(0);
      this.#cache.fill(0);
    }
    this.#rehash();
    return result;
  }

  /** Gives memory back. A small table is also several times as fast, since it stays in the processor's caches. */
  #shrink(): void {
    let words = this.nodes.length;
    while (words > Math.max(MIN_SHRUNK, 8 * this.end)) words /= 2;
    this.nodes = this.nodes.slice(0, words);
    this.#buckets = new Int32Array(words / 2);
    this.#cache = new Int32Array(words);
    this.#scratch = new Int32Array(0);
  }

  #rehash(): void {
    const nodes = this.nodes;
    const buckets = this.#buckets;
    const mask = buckets.length - 1;
    for (let ref = 4; ref < this.end; ref += 4) {
      let slot = hash(nodes[ref], nodes[ref + 1], nodes[ref + 2], nodes[ref + 3]) & mask;
      while (buckets[slot] !== 0) slot = (slot + 1) & mask;
      buckets[slot] = ref;
    }
  }

  #tick(): void {
    this.#untilTick = TUNABLES.table.stepsPerTick;
    this.steps += TUNABLES.table.stepsPerTick;
    this.#cacheAge += TUNABLES.table.stepsPerTick;
    if (this.#cacheAge >= this.#cache.length) this.#growCache();
    this.onTick();
  }

  /**
   * The cache grows with use, not with the nodes: subsumption does much work and makes few nodes. It is written over
   * four times first, since fresh memory costs more than the few results that are computed twice.
   */
  #growCache(): void {
    this.#cacheAge = 0;
    const old = this.#cache;
    const words = old.length * 2;
    if (words > MAX_CACHE_WORDS || words > this.nodes.length * 8 || words * 4 > this.maxBytes / 4) return;
    if (this.bytes + old.byteLength > this.maxBytes) return;
    const cache = new Int32Array(words);
    for (let from = 0; from < old.length; from += 4) {
      if (old[from] === 0) continue;
      const at = (hash(old[from], old[from + 1], old[from + 2], 0) << 2) & (words - 1);
      for (let i = 0; i < 4; i++) cache[at + i] = old[from + i];
    }
    this.#cache = cache;
  }
}
