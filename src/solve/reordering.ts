/**
 * When to sift: each time the live nodes have grown severalfold, and once more before the last step, which is
 * the most costly. Sifting early is cheap, and mostly finds the order that keeps later diagrams small too.
 */

import type { NodeTable, Ref } from "../diagram/node-table.js";
import type { Sifting } from "../diagram/sifting.js";
import { BddSifting, ClauseSetSifting } from "../diagram/swaps.js";
import { identity, invert } from "../logic/permutation.js";
import { TUNABLES } from "../tunables.js";

/** Sifting starts again when the nodes have grown by this factor: sooner for Theorem 11, whose steps are quadratic. */
const BDD_GROWTH = 3;
const CLAUSE_SET_GROWTH = 2;

interface Policy {
  readonly Kind: new (table: NodeTable, roots: readonly Ref[], levelCount: number) => Sifting;
  readonly growth: number;
}

export const FOR_BDDS: Policy = { Kind: BddSifting, growth: BDD_GROWTH };
export const FOR_CLAUSE_SETS: Policy = { Kind: ClauseSetSifting, growth: CLAUSE_SET_GROWTH };

export class Reordering {
  /** The variable at each level, and the level of each variable. */
  order: Int32Array;
  levelOf: Int32Array;
  readonly #table: NodeTable;
  #sifting: Sifting | undefined;
  #siftAt = TUNABLES.sifting.minNodes;
  /** Only a collection tells how many of the nodes are live. */
  #collectAt = TUNABLES.sifting.minNodes;
  /** `undefined` if the order is to stay as it is. */
  readonly #policy: Policy | undefined;

  constructor(table: NodeTable, variableCount: number, policy: Policy | undefined) {
    this.#table = table;
    this.#policy = policy;
    this.order = this.levelOf = identity(variableCount);
  }

  get bytes(): number {
    return this.#sifting?.bytes ?? 0;
  }

  /** Sifts if it is time to, and changes `roots` in place. */
  consider(roots: Ref[], isLastChance: boolean): void {
    const policy = this.#policy;
    if (policy === undefined) return;
    const table = this.#table;
    const replace = (moved: readonly Ref[]): void => {
      for (const [i, ref] of moved.entries()) roots[i] = ref;
    };
    if (this.#sifting === undefined) {
      if (!isLastChance && table.size < this.#collectAt) return;
      replace(table.collect(roots));
      this.#collectAt = table.size + this.#siftAt + roots.length;
      if (table.size < (isLastChance ? TUNABLES.sifting.minNodes : this.#siftAt)) return;
      this.#sifting = new policy.Kind(table, roots, this.order.length);
    }
    const sifted = this.#sifting.run();
    this.#sifting = undefined;
    replace(sifted.roots);
    this.order = sifted.order.map((level) => this.order[level]);
    this.levelOf = invert(this.order);
    this.#siftAt = Math.max(TUNABLES.sifting.minNodes, policy.growth * table.size);
    this.#collectAt = table.size + this.#siftAt;
  }
}
