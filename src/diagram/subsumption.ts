/**
 * Whether some clause of a set is a subset of a given one: Theorem 6 for a base with no assumptions.
 *
 * The walk makes no node. Most of it would be spent going along third children to the clause's next level, so each node
 * also gets a jump further along that chain (Myers's skew-binary pointers), and a level is found in logarithmic time.
 */
import { assert, CHECKS_CONTRACTS, isAscending } from "../assert.js";
import type { Literal } from "../logic/literal.js";
import type { Diagram } from "./diagram.js";
import type { ClauseSet } from "./node-table.js";

export class Subsumption {
  readonly #nodes: Int32Array;
  readonly #root: ClauseSet;
  /** By `ref >> 2`. */
  readonly #jumps: Int32Array;
  /** By `ref >> 2`: the last walk that came there. What is left of the clause depends on the node alone. */
  readonly #visits: Float64Array;
  /** By literal: the clauses that begin with it. */
  readonly #first: Int32Array;
  #walk = 0;

  constructor({ nodes, root }: Diagram, levels: number) {
    this.#nodes = nodes;
    this.#root = root;
    this.#visits = new Float64Array(nodes.length >> 2);
    const [jumps, depths] = [new Int32Array(nodes.length >> 2), new Int32Array(nodes.length >> 2)];
    for (let at = 4; at < nodes.length; at += 4) {
      const next = nodes[at + 3] >> 2;
      const far = jumps[next] >> 2;
      depths[at >> 2] = depths[next] + 1;
      jumps[at >> 2] =
        depths[next] - depths[far] === depths[far] - depths[jumps[far] >> 2] ? jumps[far] : nodes[at + 3];
    }
    this.#jumps = jumps;
    this.#first = new Int32Array(2 * levels);
    for (let at = root; at > 1; at = nodes[at + 3]) this.#first.set(nodes.subarray(at + 1, at + 3), 2 * nodes[at]);
  }

  /** The first `length` literals are over levels, and sorted. */
  subsumes(clause: Int32Array, length: number): boolean {
    if (CHECKS_CONTRACTS) assert(isAscending(clause, length), "a clause to subsume is sorted by level");
    this.#walk++;
    for (let i = 0; i < length; i++) if (this.#within(this.#first[clause[i]], clause, i + 1, length)) return true;
    return this.#root === 1;
  }

  #within(set: ClauseSet, clause: Int32Array, next: number, length: number): boolean {
    if (set <= 1) return set === 1;
    if (this.#visits[set >> 2] === this.#walk) return false;
    this.#visits[set >> 2] = this.#walk;
    const nodes = this.#nodes;
    const jumps = this.#jumps;
    for (let i = next, at: number = set; i < length && at !== 0; i++) {
      const literal: Literal = clause[i];
      const level = literal >> 1;
      while (nodes[at] < level) at = nodes[jumps[at >> 2]] < level ? jumps[at >> 2] : nodes[at + 3];
      if (nodes[at] === level && this.#within(nodes[at + 1 + (literal & 1)], clause, i + 1, length)) return true;
    }
    return false;
  }
}
