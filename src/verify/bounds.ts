/** Clauses and diagrams against the bounds of the production field. */

import type { Ref } from "../diagram/node-table.js";
import { describeBounds } from "../logic/field-bounds.js";
import { type Clause, type Literal, renumber } from "../logic/literal.js";
import type { Model } from "../logic/model.js";
import type { Solution } from "../solve/problem.js";
import { measuresOf } from "../solve/sizes.js";
import { clauseText } from "./report.js";

type Bounded = Pick<Model, "symbols" | "bounds">;

export function isWithin({ symbols, bounds }: Bounded): (clause: Clause) => boolean {
  const measures = measuresOf(symbols, bounds).filter((measure) => measure !== undefined);
  return (clause) => measures.every(({ cost, most }) => clause.reduce((sum, each) => sum + cost(each), 0) <= most);
}

/** The longest path through the diagram, as a clause over the symbols. */
function costliest({ diagram: { nodes, root }, order }: Solution, cost: (literal: Literal) => number): Clause {
  const costs = new Float64Array(nodes.length >> 2);
  const choices = new Uint8Array(costs.length);
  const literalAt = (at: Ref, child: number): Literal => renumber(2 * nodes[at] + child - 1, order);
  for (let at = 4; at < nodes.length; at += 4) {
    for (let child = 1; child < 4; child++) {
      if (nodes[at + child] === 0) continue;
      const through = costs[nodes[at + child] >> 2] + (child < 3 ? cost(literalAt(at, child)) : 0);
      if (choices[at >> 2] === 0 || through > costs[at >> 2]) [costs[at >> 2], choices[at >> 2]] = [through, child];
    }
  }
  const clause: Literal[] = [];
  for (let at = root; at > 1; at = nodes[at + choices[at >> 2]]) {
    if (choices[at >> 2] < 3) clause.push(literalAt(at, choices[at >> 2]));
  }
  return clause;
}

/** For each bound that any implicate passes, the one that passes it furthest. */
export function pastBounds({ symbols, bounds: { maxHead, maxOrder, cutOff } }: Bounded, all: Solution): string[] {
  return [{ maxHead }, { maxOrder }, { cutOff }].flatMap((bounds) => {
    const measure = measuresOf(symbols, bounds).find((each) => each !== undefined);
    if (measure === undefined) return [];
    const clause = costliest(all, measure.cost);
    return isWithin({ symbols, bounds })(clause)
      ? []
      : `${clauseText(clause, symbols)} is not within ${describeBounds(bounds)}`;
  });
}
