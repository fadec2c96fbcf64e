/**
 * The first few conjunctions of a family in the order of lists, without listing the family.
 *
 * A conjunction is a path of the diagram and its cost is a sum along the path, so this is the k shortest paths
 * problem. Each node merges the sorted lists of its three children, and extends its own only on demand (the
 * recursive enumeration of Jiménez and Marzal). Size and name order are sums too, so ties need no listing either.
 */

import type { Diagram } from "../diagram/diagram.js";
import type { ClauseSet } from "../diagram/node-table.js";
import { type Literal, negate } from "../logic/literal.js";
import { cached } from "../once.js";

/** The order of conjunctions: by total cost, then size, then the ranks of their literals. */
export interface Order {
  /** Finite. */
  cost(literal: Literal): number;
  rank(literal: Literal): number;
}

interface Key {
  readonly cost: number;
  readonly size: number;
}

/** A conjunction as a list in level order. Paths share their tails. */
interface Path extends Key {
  readonly literal: Literal;
  readonly tail: Path | null;
}

interface Stream {
  readonly paths: Path[];
  /** For each child, how many of its paths have been taken. */
  readonly taken: number[];
}

const END: Path = { literal: 0x7fffffff, tail: null, cost: 0, size: 0 };

const compareKeys = (a: Key, b: Key): number => a.cost - b.cost || a.size - b.size;

/** Of two sets of one size, the one that has the first-ranked literal among those they do not share is first. */
function comesFirst(order: Order, first: Path, second: Path): boolean {
  let [a, b] = [first, second];
  let [onlyA, onlyB] = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
  while (a !== b) {
    const literal = Math.min(a.literal, b.literal);
    if (b.literal !== literal) onlyA = Math.min(onlyA, order.rank(literal));
    if (a.literal !== literal) onlyB = Math.min(onlyB, order.rank(literal));
    if (a.literal === literal) a = a.tail ?? END;
    if (b.literal === literal) b = b.tail ?? END;
  }
  return onlyA < onlyB;
}

/** The first `wanted` conjunctions of a family whose diagram holds their negations. */
export function leading({ nodes, root }: Diagram, wanted: number, order: Order, tick?: () => void): Literal[][] {
  const literalTo = (ref: ClauseSet, child: number): Literal => negate(2 * nodes[ref] + child);
  const costs = new Float64Array(nodes.length >> 2);
  const sizes = new Int32Array(nodes.length >> 2);
  const bestBelow = (ref: ClauseSet, child: number): Key | undefined => {
    const below = nodes[ref + 1 + child];
    if (below === 0) return undefined;
    if (child === 2) return { cost: costs[below >> 2], size: sizes[below >> 2] };
    return { cost: costs[below >> 2] + order.cost(literalTo(ref, child)), size: sizes[below >> 2] + 1 };
  };
  for (let at = 4; at < nodes.length; at += 4) {
    costs[at >> 2] = Number.POSITIVE_INFINITY;
    for (let child = 0; child < 3; child++) {
      const key = bestBelow(at, child);
      if (key === undefined || (key.cost - costs[at >> 2] || key.size - sizes[at >> 2]) >= 0) continue;
      costs[at >> 2] = key.cost;
      sizes[at >> 2] = key.size;
    }
  }

  const streams = new Map<ClauseSet, Stream>();
  const streamOf = (ref: ClauseSet): Stream => cached(streams, ref, () => ({ paths: [], taken: [0, 0, 0] }));
  const isPending = (ref: ClauseSet, index: number): boolean => {
    if (ref <= 1) return false;
    const { paths, taken } = streamOf(ref);
    return index >= paths.length && taken.length > 0;
  };
  const found = (ref: ClauseSet, index: number): Path | undefined =>
    ref > 1 ? streams.get(ref)?.paths[index] : index < ref ? END : undefined;
  const pathBelow = (ref: ClauseSet, child: number, index: number): Path | undefined => {
    const tail = found(nodes[ref + 1 + child], index);
    if (tail === undefined || child === 2) return tail;
    const literal = literalTo(ref, child);
    return { literal, tail, cost: tail.cost + order.cost(literal), size: tail.size + 1 };
  };
  /** Adds one path to a node's list, or gives the child whose list must grow first. */
  const extend = (ref: ClauseSet): ClauseSet | undefined => {
    const { paths, taken } = streamOf(ref);
    const behind = taken.findIndex((index, child) => index > 0 && isPending(nodes[ref + 1 + child], index));
    if (behind >= 0) return nodes[ref + 1 + behind];
    const keys = taken.map((index, child) => (index === 0 ? bestBelow(ref, child) : pathBelow(ref, child, index)));
    let best: Path | undefined;
    let from = 0;
    for (let child = 0; child < 3; child++) {
      const key = keys[child];
      if (key === undefined || keys.some((other) => other !== undefined && compareKeys(other, key) < 0)) continue;
      if (isPending(nodes[ref + 1 + child], taken[child])) return nodes[ref + 1 + child];
      const path = pathBelow(ref, child, taken[child]);
      if (path !== undefined && (best === undefined || comesFirst(order, path, best))) [best, from] = [path, child];
    }
    if (best === undefined) taken.length = 0;
    else {
      taken[from]++;
      paths.push(best);
    }
    return undefined;
  };
  // No recursion: this allocates, and every garbage collection would scan a stack as deep as the diagram.
  const nth = (ref: ClauseSet, index: number): Path | undefined => {
    for (const stack = isPending(ref, index) ? [ref] : []; stack.length > 0; ) {
      const child = extend(stack[stack.length - 1]);
      if (child === undefined) stack.pop();
      else stack.push(child);
    }
    return found(ref, index);
  };

  const conjunctions: Literal[][] = [];
  for (let path = wanted > 0 ? nth(root, 0) : undefined; path !== undefined; ) {
    if (conjunctions.length % 256 === 255) tick?.();
    const literals: Literal[] = [];
    for (let at = path; at.tail !== null; at = at.tail) literals.push(at.literal);
    path = conjunctions.push(literals) < wanted ? nth(root, conjunctions.length) : undefined;
  }
  return conjunctions;
}
