/**
 * P′ of a BDD over the assumptions, by one pass from the leaves.
 *
 * The function and its negation are summed side by side, so no probability is ever found by subtraction.
 */

import type { Diagram } from "../diagram/diagram.js";
import { type Bdd, slotOf } from "../diagram/node-table.js";
import type { Weights } from "./weights.js";
import { Wide } from "./wide.js";

const sum = new Wide();
const term = new Wide();
// Small diagrams, the usual ones in a batch, share one array.
const shared = new Float64Array(3 * 2048);

/** The probability of every node and of its negation, by `slotOf`. */
export function measureNodes({ nodes }: Diagram<Bdd>, weights: Weights, into?: Float64Array): Float64Array {
  const values = into ?? new Float64Array(1.5 * nodes.length);
  values[3 * slotOf(1)] = 1;
  for (let at = 4; at < nodes.length; at += 4) {
    const high = weights.of(2 * nodes[at]);
    const low = weights.of(2 * nodes[at] + 1);
    for (let sign = 0; sign < 2; sign++) {
      sum.load(values, slotOf(nodes[at + 1] ^ sign)).multiply(high);
      term.load(values, slotOf(nodes[at + 2] ^ sign)).multiply(low);
      sum.add(term).store(values, slotOf(at | sign));
    }
  }
  return values;
}

/** P′(f) and P′(¬f). */
export function measure(bdd: Diagram<Bdd>, weights: Weights): { readonly holds: Wide; readonly fails: Wide } {
  const values = measureNodes(bdd, weights, 1.5 * bdd.nodes.length <= shared.length ? shared : undefined);
  return { holds: new Wide().load(values, slotOf(bdd.root)), fails: new Wide().load(values, slotOf(bdd.root ^ 1)) };
}
