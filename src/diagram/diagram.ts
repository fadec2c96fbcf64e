/**
 * A diagram apart from any table: what crosses threads, what the database stores, and what is counted and listed.
 * Its nodes come children first, so one loop visits them with no recursion.
 */

import { assert } from "../assert.js";
import type { Literal } from "../logic/literal.js";
import { BOTTOM, type ClauseSet, type NodeTable, type Ref } from "./node-table.js";

export interface Diagram<Kind extends Ref = ClauseSet> {
  /** Laid out as in `NodeTable`, the terminals first. */
  readonly nodes: Int32Array;
  readonly root: Kind;
}

/** The diagram of a terminal. */
export const constant = <Kind extends Ref>(root: Kind): Diagram<Kind> => ({
  nodes: Int32Array.of(BOTTOM, BOTTOM, 0, 0),
  root,
});

/** Copies out the nodes that `root` reaches. */
export function extract<Kind extends Ref>(table: NodeTable, root: Kind): Diagram<Kind> {
  assert(root < table.end, "a ref is good only until the next collection");
  const from = table.nodes;
  const moved = table.scratch();
  const order: Ref[] = [];
  const stack = root > 1 ? [root & ~1] : [];
  while (stack.length > 0) {
    const ref = stack[stack.length - 1];
    let i = 1;
    while (i < 4 && (from[ref + i] <= 1 || moved[from[ref + i] >> 2] !== 0)) i++;
    if (i < 4) stack.push(from[ref + i] & ~1);
    else {
      stack.pop();
      moved[ref >> 2] = 4 * order.push(ref);
    }
  }
  const nodes = new Int32Array(4 * order.length + 4);
  nodes[0] = nodes[1] = BOTTOM;
  for (const ref of order) {
    const at = moved[ref >> 2];
    nodes[at] = from[ref];
    for (let i = 1; i < 4; i++) nodes[at + i] = moved[from[ref + i] >> 2] | (from[ref + i] & 1);
  }
  for (const ref of order) moved[ref >> 2] = 0;
  return { nodes, root: ((4 * order.length) | (root & 1)) as Kind };
}

/** Copies a diagram into a table. */
export function insert<Kind extends Ref>(table: NodeTable, { nodes, root }: Diagram<Kind>): Kind {
  table.reserve(nodes.length >> 2);
  const moved = new Int32Array(nodes.length >> 2);
  const child = (ref: Ref): Ref => moved[ref >> 2] | (ref & 1);
  for (let at = 4; at < nodes.length; at += 4) {
    moved[at >> 2] = table.node(nodes[at], child(nodes[at + 1]), child(nodes[at + 2]), child(nodes[at + 3]));
  }
  return child(root) as Kind;
}

/** Gives each node of a set a value, made from those of its children. `terminals` has the values of refs 0 and 1. */
export function bottomUp<Value>(
  { nodes }: Diagram,
  terminals: readonly [Value, Value],
  combine: (level: number, pos: Value, neg: Value, rest: Value) => Value,
): (ref: ClauseSet) => Value {
  const values = [terminals[0]];
  const of = (ref: Ref): Value => (ref === 1 ? terminals[1] : values[ref >> 2]);
  for (let at = 4; at < nodes.length; at += 4)
    values.push(combine(nodes[at], of(nodes[at + 1]), of(nodes[at + 2]), of(nodes[at + 3])));
  return of;
}

/** The exact number of clauses in a set. */
export function countClauses({ nodes, root }: Diagram): bigint {
  if (root <= 1) return BigInt(root);
  const rough: number[] = [0];
  const of = (ref: Ref): number => rough[ref >> 2] + (ref & 1);
  for (let at = 4; at < nodes.length; at += 4) rough.push(of(nodes[at + 1]) + of(nodes[at + 2]) + of(nodes[at + 3]));
  if (of(root) <= Number.MAX_SAFE_INTEGER) return BigInt(of(root));
  const exact: bigint[] = [0n];
  const big = (ref: Ref): bigint => (ref === 1 ? 1n : exact[ref >> 2]);
  // A count may have as many digits as there are levels, so each is let go after its last use.
  const lastUse = new Int32Array(nodes.length >> 2);
  for (let at = 4; at < nodes.length; at += 4) for (let i = 1; i < 4; i++) lastUse[nodes[at + i] >> 2] = at;
  for (let at = 4; at < nodes.length; at += 4) {
    exact.push(big(nodes[at + 1]) + big(nodes[at + 2]) + big(nodes[at + 3]));
    for (let i = 1; i < 4; i++) if (lastUse[nodes[at + i] >> 2] === at) exact[nodes[at + i] >> 2] = 0n;
  }
  return big(root);
}

/** For each node of a set, by `ref >> 2`, the size of its shortest clause. */
export function shortestSizes({ nodes }: Diagram): Int32Array {
  const shortest = new Int32Array(nodes.length >> 2);
  const of = (ref: Ref): number => (ref === 0 ? BOTTOM : shortest[ref >> 2]);
  for (let at = 4; at < nodes.length; at += 4) {
    shortest[at >> 2] = Math.min(of(nodes[at + 1]) + 1, of(nodes[at + 2]) + 1, of(nodes[at + 3]));
  }
  return shortest;
}

/**
 * The clauses of a set, of at most `maxSize` literals, with literals in level order.
 * The array is reused from one clause to the next.
 */
export function* clausesOf(diagram: Diagram, maxSize: number = BOTTOM): Generator<readonly Literal[]> {
  const { nodes, root } = diagram;
  const shortest = maxSize < BOTTOM ? shortestSizes(diagram) : undefined;
  const clause: Literal[] = [];
  // Each entry: a node, the length of the clause above it, and the literal that leads to it or -1.
  const stack = root === 0 ? [] : [root, 0, -1];
  for (let top = stack.length; top > 0; ) {
    const literal = stack[--top];
    let size = stack[--top];
    const ref = stack[--top];
    if (literal >= 0) clause[size++] = literal;
    if (shortest !== undefined && size + shortest[ref >> 2] > maxSize) continue;
    if (ref === 1) {
      clause.length = size;
      yield clause;
      continue;
    }
    for (let i = 3; i > 0; i--) {
      if (nodes[ref + i] === 0) continue;
      stack[top++] = nodes[ref + i];
      stack[top++] = size;
      stack[top++] = i === 3 ? -1 : 2 * nodes[ref] + i - 1;
    }
  }
}

/**
 * How many clauses a set has of each size, from the shortest size upwards and without end.
 *
 * Paths are counted from the root. Each waits at a node until the size of its shortest completion comes up, so a size
 * visits only the nodes that its own clauses pass.
 */
export function* countsBySize(diagram: Diagram): Generator<{ readonly size: number; readonly count: number }> {
  const { nodes, root } = diagram;
  const shortest = shortestSizes(diagram);
  const paths = new Float64Array(shortest.length);
  // By size, in pairs: a node, and a number of paths that reach it.
  const waiting = new Map([[shortest[root >> 2], root === 0 ? [] : [root >> 2, 1]]]);
  for (let size = shortest[root >> 2]; ; size++) {
    let [node, open] = [0, 0];
    const arrive = (at: number, count: number): void => {
      if (at > 0 && paths[at] === 0) open++;
      paths[at] += count;
      node = Math.max(node, at);
    };
    const due = waiting.get(size) ?? [];
    waiting.delete(size);
    for (let i = 0; i < due.length; i += 2) arrive(due[i], due[i + 1]);
    for (; open > 0; node--) {
      if (paths[node] === 0) continue;
      for (let i = 1; i < 4; i++) {
        const child = nodes[4 * node + i];
        if (child === 0) continue;
        const reached = size + shortest[child >> 2] + Number(i < 3) - shortest[node];
        if (reached === size) arrive(child >> 2, paths[node]);
        else if (waiting.get(reached)?.push(child >> 2, paths[node]) === undefined)
          waiting.set(reached, [child >> 2, paths[node]]);
      }
      paths[node] = 0;
      open--;
    }
    yield { size, count: paths[0] };
    paths[0] = 0;
  }
}

/** The literals in all the clauses of a set together, roughly once past 2^53. */
export function countLiterals({ nodes, root }: Diagram): number {
  const clauses = new Float64Array(nodes.length >> 2);
  const literals = new Float64Array(nodes.length >> 2);
  for (let at = 4; at < nodes.length; at += 4) {
    for (let i = 1; i < 4; i++) {
      const below = clauses[nodes[at + i] >> 2] + (nodes[at + i] & 1);
      clauses[at >> 2] += below;
      literals[at >> 2] += literals[nodes[at + i] >> 2] + (i < 3 ? below : 0);
    }
  }
  return literals[root >> 2];
}

/** The literals that occur in a set. */
export function literalsIn({ nodes }: Diagram): Literal[] {
  const literals = new Set<Literal>();
  for (let at = 4; at < nodes.length; at += 4) {
    for (let sign = 0; sign < 2; sign++) if (nodes[at + 1 + sign] !== 0) literals.add(2 * nodes[at] + sign);
  }
  return [...literals];
}

/** The exact number of clauses of each size that there is, in ascending order of size. */
export function exactCountsBySize(diagram: Diagram, tick: () => void): [size: number, count: bigint][] {
  const total = countClauses(diagram);
  const counts: [number, bigint][] = [];
  if (total <= Number.MAX_SAFE_INTEGER) {
    let left = Number(total);
    for (const { size, count } of left > 0 ? countsBySize(diagram) : []) {
      if (count > 0) counts.push([size, BigInt(count)]);
      left -= count;
      if (left === 0) break;
    }
    return counts;
  }
  // Each node's counts are the digits of one long number, so a literal is a shift and a union is a sum.
  const width = BigInt(total.toString(2).length);
  let visited = 0;
  const packed = bottomUp(diagram, [0n, 1n], (_, pos, neg, rest) => {
    if (++visited % 256 === 0) tick();
    return ((pos + neg) << width) + rest;
  });
  for (let [size, rest] = [0, packed(diagram.root)]; rest > 0n; size++, rest >>= width) {
    const count = BigInt.asUintN(Number(width), rest);
    if (count > 0n) counts.push([size, count]);
  }
  return counts;
}

export const countNodes = ({ nodes }: Pick<Diagram, "nodes">): number => (nodes.length >> 2) - 1;
