/**
 * The clauses of a set whose literals cost at most so much in all, exactly and without listing them.
 *
 * Costs may be any numbers, so the same node is reached with many different amounts left. But its result changes only
 * where that amount passes the cost of one of its clauses, so each result is remembered with the whole interval for
 * which it holds (Minato and others, interval-memoized backtracking).
 */

import { assert } from "../assert.js";
import type { Literal } from "../logic/literal.js";
import { lowerBound } from "../lower-bound.js";
import type { ClauseSets } from "./clause-sets.js";
import type { ClauseSet } from "./node-table.js";

const STEPS_PER_REPORT = 4096;

/** `set` is the result for any amount from `from` up to, but not including, `to`. */
interface Span {
  readonly set: ClauseSet;
  readonly from: number;
  readonly to: number;
}

const NOTHING: Span = { set: 0, from: Number.NEGATIVE_INFINITY, to: Number.POSITIVE_INFINITY };
const ACCEPTED: Span = { set: 1, from: 0, to: Number.POSITIVE_INFINITY };
const REJECTED: Span = { set: 0, from: Number.NEGATIVE_INFINITY, to: 0 };

/** Costs are finite whole numbers, so that sums are exact. Literals are over levels. */
export function withinCost(
  sets: ClauseSets,
  root: ClauseSet,
  costOf: (literal: Literal) => number,
  most: number,
): ClauseSet {
  assert(root < sets.table.end, "a ref is good only until the next collection");
  const { table } = sets;
  /** By node, in ascending order. */
  const known = new Map<ClauseSet, Span[]>();
  let steps = 0;
  const visit = (f: ClauseSet, left: number): Span => {
    if (f === 0) return NOTHING;
    if (left < 0) return REJECTED;
    if (f === 1) return ACCEPTED;
    const spans = known.get(f) ?? [];
    const low = lowerBound(spans.length, (index) => spans[index].to <= left);
    if (spans[low]?.from <= left) return spans[low];
    const { nodes } = table;
    const [posCost, negCost] = [costOf(2 * nodes[f]), costOf(2 * nodes[f] + 1)];
    const pos = visit(nodes[f + 1], left - posCost);
    const neg = visit(nodes[f + 2], left - negCost);
    const rest = visit(nodes[f + 3], left);
    const span = {
      set: sets.node(nodes[f], pos.set, neg.set, rest.set),
      from: Math.max(pos.from + posCost, neg.from + negCost, rest.from),
      to: Math.min(pos.to + posCost, neg.to + negCost, rest.to),
    };
    spans.splice(low, 0, span);
    known.set(f, spans);
    if (++steps % STEPS_PER_REPORT === 0) table.spend(STEPS_PER_REPORT);
    return span;
  };
  return visit(root, most).set;
}
