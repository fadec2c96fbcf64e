/** Diagrams that carry their own variable order. */
import { ClauseSets, NO_CLAUSES } from "./clause-sets.js";
import { type Diagram, extract, insert } from "./diagram.js";
import { type ClauseSet, NodeTable, type Ref } from "./node-table.js";

export interface Ordered<Kind extends Ref = ClauseSet> {
  readonly diagram: Diagram<Kind>;
  /** The variable at each level. */
  readonly order: Int32Array;
}

/** The same diagram with its levels renumbered, in a way that keeps their order. */
export function relevel<Kind extends Ref>(
  { nodes, root }: Diagram<Kind>,
  levelOf: (old: number) => number,
): Diagram<Kind> {
  const moved = nodes.slice();
  for (let at = 4; at < moved.length; at += 4) moved[at] = levelOf(moved[at]);
  return { nodes: moved, root };
}

/** Leaves out of the order the variables that none of the diagrams holds. */
export function compact<Kind extends Ref>(
  order: Int32Array,
  diagrams: readonly Diagram<Kind>[],
): { readonly order: Int32Array; readonly diagrams: Diagram<Kind>[] } {
  const isUsed = new Uint8Array(order.length);
  for (const { nodes } of diagrams) for (let at = 4; at < nodes.length; at += 4) isUsed[nodes[at]] = 1;
  let used = 0;
  const levelOf = order.map((_, level) => (isUsed[level] ? used++ : -1));
  return {
    order: order.filter((_, level) => isUsed[level]),
    diagrams: diagrams.map((diagram) => relevel(diagram, (level) => levelOf[level])),
  };
}

/**
 * The union of sets that share no clause, whatever their orders. Each gets levels of its own, so a variable may stand
 * at several: the result can be counted and listed, but not combined with other sets.
 */
export function concatenate(pieces: readonly Ordered[]): Ordered {
  if (pieces.length === 1) return pieces[0];
  const sets = new ClauseSets(new NodeTable());
  const order = new Int32Array(pieces.reduce((sum, piece) => sum + piece.order.length, 0));
  let [all, start] = [NO_CLAUSES, order.length];
  for (const piece of pieces.toReversed()) {
    start -= piece.order.length;
    order.set(piece.order, start);
    const shifted = relevel(piece.diagram, (level) => start + level);
    all = sets.merge(insert(sets.table, shifted), all);
  }
  return { diagram: extract(sets.table, all), order };
}
