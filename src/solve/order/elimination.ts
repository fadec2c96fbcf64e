/**
 * A variable order from a tree decomposition.
 *
 * Eliminating the variable with the fewest neighbours, again and again, gives a tree in which each variable
 * separates its subtrees. Listing that tree depth first puts the hubs of a base on top and keeps apart what only
 * they connect, where FORCE would drag everything towards them.
 */

import type { Cnf } from "../../logic/cnf.js";

/** Longer clauses link their variables in a path, not each with each. */
const MAX_CLIQUE = 24;
/** Eliminating a variable with more neighbours than this links them to one of them only. */
const MAX_FILL = 96;

export function eliminationOrder({ variableCount, clauses }: Cnf): Int32Array {
  const neighbours = Array.from({ length: variableCount }, () => new Set<number>());
  const link = (a: number, b: number): void => {
    neighbours[a].add(b);
    neighbours[b].add(a);
  };
  for (const clause of clauses) {
    for (let i = 1; i < clause.length; i++) {
      for (let j = clause.length > MAX_CLIQUE ? i - 1 : 0; j < i; j++) link(clause[i] >> 1, clause[j] >> 1);
    }
  }
  // Buckets by degree. An entry is stale if the degree has changed since.
  const buckets: number[][] = [];
  let least = 0;
  const file = (variable: number): void => {
    const degree = neighbours[variable].size;
    buckets[degree] ??= [];
    buckets[degree].push(variable);
    least = Math.min(least, degree);
  };
  for (let variable = 0; variable < variableCount; variable++) file(variable);
  const rank = new Int32Array(variableCount).fill(-1);
  const eliminated: number[] = [];
  while (eliminated.length < variableCount) {
    const variable = buckets[least]?.pop();
    if (variable === undefined) least++;
    else if (rank[variable] < 0 && neighbours[variable].size === least) {
      rank[variable] = eliminated.push(variable) - 1;
      const around = [...neighbours[variable]];
      around.forEach((a, i) => {
        neighbours[a].delete(variable);
        for (let j = 0; j < (around.length > MAX_FILL ? Math.min(i, 1) : i); j++) link(a, around[j]);
      });
      around.forEach(file);
    }
  }
  return depthFirst(eliminated, (variable) => {
    let parent = -1;
    for (const other of neighbours[variable]) if (parent < 0 || rank[other] < rank[parent]) parent = other;
    return parent;
  });
}

/** Small subtrees first: the variables above must be remembered until the last of them. */
function depthFirst(eliminated: readonly number[], parentOf: (variable: number) => number): Int32Array {
  const children: number[][] = eliminated.map(() => []);
  const size = new Int32Array(eliminated.length).fill(1);
  const stack: number[] = [];
  for (const variable of eliminated) {
    const parent = parentOf(variable);
    if (parent >= 0) size[parent] += size[variable];
    (parent < 0 ? stack : children[parent]).push(variable);
  }
  const order: number[] = [];
  for (let next = stack.pop(); next !== undefined; next = stack.pop()) {
    order.push(next);
    for (const child of children[next].sort((a, b) => size[b] - size[a])) stack.push(child);
  }
  return Int32Array.from(order);
}
