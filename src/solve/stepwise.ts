import type { NodeTable, Ref } from "../diagram/node-table.js";
import { OutOfMemory } from "../errors.js";
import { TUNABLES } from "../tunables.js";
import type { Reordering } from "./reordering.js";

/**
 * A compilation as a series of steps, with garbage collected and variables reordered between them. If the table's
 * `onTick` interrupts a step, `run` takes it up again, and the cache still has most of what the step had done.
 */
export abstract class Stepwise {
  readonly table: NodeTable;
  readonly total: number;
  done = 0;
  /** What the collector keeps. The first is the result. */
  protected roots: Ref[] = [];
  protected readonly reordering: Reordering;
  /** Whether the last step is costly enough to be worth sifting for. */
  protected siftsLast = true;
  #collectAt = TUNABLES.table.minCollected;
  /** The last step for which the table was tidied. Tidying again would throw away what that step has done so far. */
  #tidied = -1;
  /** The nodes that there were when the step began. */
  #sizeBefore = 0;

  constructor(table: NodeTable, total: number, reordering: Reordering) {
    this.reordering = reordering;
    this.table = table;
    this.total = total;
  }

  /** The problem's variable at each level. */
  get order(): Int32Array {
    return this.reordering.order;
  }

  get bytes(): number {
    return this.table.bytes + this.reordering.bytes;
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
    this.reordering.consider(this.roots, this.siftsLast && this.done === this.total - 1);
    this.#tidied = this.done;
    this.#sizeBefore = this.table.size;
  }

  #collect(): void {
    this.roots = this.table.collect(this.roots);
    this.#collectAt = Math.max(TUNABLES.table.minCollected, 4 * this.table.size, 0.22 * this.table.nodes.length);
  }
}
