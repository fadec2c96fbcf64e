/**
 * Operations on clause sets that drop each clause past a limit on size as soon as it arises, so that they never build
 * the many long clauses that would only be thrown away.
 *
 * A size has three parts: proposition literals, assumption literals, and a cost for their improbability. They are
 * packed into one word with a guard bit above each, so one subtraction tells whether a literal fits in what is left,
 * and what is left can be part of a cache key.
 */
import { assert, CHECKS_CONTRACTS } from "../assert.js";
import type { ClauseSets } from "./clause-sets.js";
import { type ClauseSet, MISS, OP_BITS, Op } from "./node-table.js";

export type Size = number;

/** The greatest value of a part. A limit must be below it. */
export const MAX_PART = 127;
const GUARDS = 0x808080;

export const sizeOf = (parts: readonly number[]): Size =>
  parts.reduce((size, part, i) => size | (Math.min(part, MAX_PART) << (8 * i)), 0);

export const partsOf = (size: Size): number[] => [size & MAX_PART, (size >> 8) & MAX_PART, (size >> 16) & MAX_PART];

/** All that is left of a limit before any literal is taken. */
export const roomOf = (limit: Size): Size => limit | GUARDS;

export const fits = (room: Size): boolean => (room & GUARDS) === GUARDS;

export interface SizeLimit {
  /** By literal. */
  readonly sizes: Int32Array;
  readonly limit: Size;
}

/** One table must see the same sizes, or greater ones later, until it is collected: its cache cannot tell them apart. */
export class Truncation {
  readonly #sets: ClauseSets;
  readonly #sizes: Int32Array;

  /** `sizes` is by literal, over levels. */
  constructor(sets: ClauseSets, sizes: Int32Array) {
    if (CHECKS_CONTRACTS)
      assert(
        sizes.every((size) => size >= 0),
        "no size is negative",
      );
    this.#sets = sets;
    this.#sizes = sizes;
  }

  /** The clauses of f that fit. Another `version` makes the cache forget, as is needed once sizes have grown. */
  truncate(f: ClauseSet, room: Size, version = 0): ClauseSet {
    if (!fits(room)) return 0;
    if (f <= 1) return f;
    const { table } = this.#sets;
    const op = Op.truncate | (room << OP_BITS);
    const known = table.recall(op, f, version);
    if (known !== MISS) return known;
    const { nodes } = table;
    const level = nodes[f];
    const pos = this.truncate(nodes[f + 1], room - this.#sizes[2 * level], version);
    const neg = this.truncate(nodes[f + 2], room - this.#sizes[2 * level + 1], version);
    return table.remember(op, f, version, this.#sets.node(level, pos, neg, this.truncate(nodes[f + 3], room, version)));
  }

  /** The clauses of `ClauseSets.product` that fit. */
  product(f: ClauseSet, g: ClauseSet, room: Size): ClauseSet {
    if (f === 0 || g === 0 || !fits(room)) return 0;
    if (f === 1 || f === g) return this.truncate(g, room);
    if (g === 1) return this.truncate(f, room);
    const sets = this.#sets;
    const { table } = sets;
    const { nodes } = table;
    if (nodes[f] > nodes[g] || (nodes[f] === nodes[g] && f > g)) return this.product(g, f, room);
    const op = Op.truncatedProduct | (room << OP_BITS);
    const known = table.recall(op, f, g);
    if (known !== MISS) return known;
    const level = nodes[f];
    const shared = level === nodes[g];
    const fRest = nodes[f + 3];
    const gRest = shared ? nodes[g + 3] : g;
    const rest = this.product(fRest, gRest, room);
    const pos = this.#cross(nodes[f + 1], fRest, shared ? nodes[g + 1] : 0, gRest, room - this.#sizes[2 * level]);
    const neg = this.#cross(nodes[f + 2], fRest, shared ? nodes[g + 2] : 0, gRest, room - this.#sizes[2 * level + 1]);
    return table.remember(op, f, g, sets.node(level, sets.without(pos, rest), sets.without(neg, rest), rest));
  }

  /** The pairs in which at least one side holds the top literal. */
  #cross(f: ClauseSet, fRest: ClauseSet, g: ClauseSet, gRest: ClauseSet, room: Size): ClauseSet {
    if (!fits(room)) return 0;
    const sets = this.#sets;
    const either = sets.union(this.product(f, gRest, room), this.product(fRest, g, room));
    return sets.union(either, this.product(f, g, room));
  }
}
