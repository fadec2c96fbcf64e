/**
 * A compilation as a series of steps, with garbage collected and variables reordered between them. If the table's
 * `onTick` interrupts a step, `run` takes it up again, and the cache still has most of what the step had done.
 *
 * It sifts each time the live nodes have grown severalfold, and once more before the last step, which is the most
 * costly. Sifting early is cheap, and mostly finds the order that keeps later diagrams small too.
 */
import type { NodeTable, Ref } from "../diagram/node-table.js";
import type { Sifting } from "../diagram/sifting.js";
import { OutOfMemory } from "../errors.js";
import { identity, invert } from "../logic/permutation.js";
import { TUNABLES } from "../tunables.js";

export interface Reordering {
  readonly Kind: new (table: NodeTable, roots: readonly Ref[], levelCount: number) => Sifting;
  /** Sifting starts again when the nodes have grown by this factor. */
  readonly growth: number;
  /** Whether the last step is costly enough to be worth sifting for. */
  readonly siftsLast: boolean;
}

export abstract class Stepwise {
  readonly table: NodeTable;
  readonly total: number;
  done = 0;
  /** The problem's variable at each level, and the level of each variable. */
  order: Int32Array;
  protected levelOf: Int32Array;
  /** What the collector keeps. The first is the result. */
  protected roots: Ref[] = [];
  readonly #reordering: Reordering | undefined;
  #sifting: Sifting | undefined;
  #siftAt = TUNABLES.sifting.minNodes;
  /** The size at which to count the live nodes, which takes a collection. */
  #countAt = TUNABLES.sifting.minNodes;
  #collectAt = TUNABLES.table.minCollected;
  /** The last step for which the table was tidied. Tidying again would throw away what that step has done so far. */
  #tidied = -1;
  /** The nodes that there were when the step began. */
  #sizeBefore = 0;

  /** Without `reordering`, the order stays as it is. */
  constructor(table: NodeTable, total: number, variableCount: number, reordering?: Reordering) {
    this.table = table;
    this.total = total;
    this.order = this.levelOf = identity(variableCount);
    this.#reordering = reordering;
  }

  get bytes(): number {
    return this.table.bytes + (this.#sifting?.bytes ?? 0);
  }

  /** Wherever the table can interrupt a step, `roots` must be in a state from which the step can be run again. */
  protected abstract step(index: number): void;

  run(): Ref {
    for (; this.done < this.total; this.done++) {
      if (this.#tidied < this.done) this.#tidy();
      try {
        this.step(this.done);
      } catch (error) {
        if (!(error instanceof OutOfMemory)) throw error;
        this.#collect();
        // Another try is worth it only with much more room than the last had.
        if (this.table.size > 0.8 * this.#sizeBefore) throw error;
        this.#sizeBefore = this.table.size;
        this.step(this.done);
      }
    }
    return this.roots[0];
  }

  #tidy(): void {
    if (this.table.size > this.#collectAt) this.#collect();
    if (this.#reordering !== undefined) this.#siftIfDue(this.#reordering);
    this.#tidied = this.done;
    this.#sizeBefore = this.table.size;
  }

  #collect(): void {
    this.roots = this.table.collect(this.roots);
    this.#collectAt = Math.max(TUNABLES.table.minCollected, 4 * this.table.size, 0.22 * this.table.nodes.length);
  }

  #siftIfDue({ Kind, growth, siftsLast }: Reordering): void {
    const { table } = this;
    const { minNodes } = TUNABLES.sifting;
    if (this.#sifting === undefined) {
      const isLastChance = siftsLast && this.done === this.total - 1;
      if (!isLastChance && table.size < this.#countAt) return;
      this.roots = table.collect(this.roots);
      this.#countAt = table.size + this.#siftAt + this.roots.length;
      if (table.size < (isLastChance ? minNodes : this.#siftAt)) return;
      this.#sifting = new Kind(table, this.roots, this.order.length);
    }
    const { roots, order } = this.#sifting.run();
    this.#sifting = undefined;
    this.roots = roots;
    this.order = order.map((level) => this.order[level]);
    this.levelOf = invert(this.order);
    this.#siftAt = Math.max(minNodes, growth * table.size);
    this.#countAt = table.size + this.#siftAt;
  }
}
