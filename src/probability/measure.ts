/**
 * P′ of a BDD over the assumptions, by one pass from the leaves.
 *
 * The function and its negation are summed side by side, so no probability is ever found by subtraction.
 */

import type { Diagram } from "../diagram/diagram.js";
import { type Bdd, type NodeTable, slotOf } from "../diagram/node-table.js";
import { withRoom } from "../with-room.js";
import type { Weights } from "./weights.js";
import { Wide } from "./wide.js";

const sum = new Wide();
const term = new Wide();
// Small diagrams, the usual ones in a batch, share one array.
const shared = new Float64Array(3 * 2048);

function measureNode(values: Float64Array, f: Bdd, high: Bdd, low: Bdd, level: number, weights: Weights): void {
  sum.load(values, slotOf(high)).multiply(weights.of(2 * level));
  term.load(values, slotOf(low)).multiply(weights.of(2 * level + 1));
  sum.add(term).store(values, slotOf(f));
}

/** The probability of every node and of its negation, by `slotOf`. */
export function measureNodes({ nodes }: Diagram<Bdd>, weights: Weights, into?: Float64Array): Float64Array {
  const values = into ?? new Float64Array(1.5 * nodes.length);
  values[3 * slotOf(1)] = 1;
  for (let at = 4; at < nodes.length; at += 4) {
    for (let sign = 0; sign < 2; sign++)
      measureNode(values, at | sign, nodes[at + 1] ^ sign, nodes[at + 2] ^ sign, nodes[at], weights);
  }
  return values;
}

/** P′(f) and P′(¬f). */
export function measure(bdd: Diagram<Bdd>, weights: Weights): { readonly holds: Wide; readonly fails: Wide } {
  const values = measureNodes(bdd, weights, 1.5 * bdd.nodes.length <= shared.length ? shared : undefined);
  return { holds: new Wide().load(values, slotOf(bdd.root)), fails: new Wide().load(values, slotOf(bdd.root ^ 1)) };
}

/** The same for BDDs that stay in their table. Questions share most of their nodes, so each is measured once. */
export class TableMeasure {
  readonly #table: NodeTable;
  readonly #weights: Weights;
  readonly #maxSlots: number;
  /** By `slotOf`. */
  #values = new Float64Array(6);
  #isKnown = Uint8Array.of(1, 1);

  /** It is good until the table is collected. */
  constructor(table: NodeTable, weights: Weights, maxBytes: number) {
    // A slot takes 25 bytes, and the arrays double.
    this.#maxSlots = maxBytes / 50;
    this.#table = table;
    this.#weights = weights;
    this.#values[3 * slotOf(1)] = 1;
  }

  hasRoomFor(f: Bdd): boolean {
    return slotOf(f) < this.#maxSlots;
  }

  of(f: Bdd): Wide {
    if (slotOf(f) >= this.#isKnown.length) {
      this.#isKnown = withRoom(this.#isKnown, slotOf(f) + 1);
      this.#values = withRoom(this.#values, 3 * this.#isKnown.length);
    }
    if (this.#isKnown[slotOf(f)] === 0) this.#visit(f);
    return new Wide().load(this.#values, slotOf(f));
  }

  #visit(f: Bdd): void {
    const { nodes } = this.#table;
    const at = f & ~1;
    const high = nodes[at + 1] ^ (f & 1);
    const low = nodes[at + 2] ^ (f & 1);
    if (this.#isKnown[slotOf(high)] === 0) this.#visit(high);
    if (this.#isKnown[slotOf(low)] === 0) this.#visit(low);
    measureNode(this.#values, f, high, low, nodes[at], this.#weights);
    this.#isKnown[slotOf(f)] = 1;
  }
}
