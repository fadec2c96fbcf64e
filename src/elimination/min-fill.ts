/**
 * The greedy order that removes next the variable whose neighbours lack the fewest links among themselves, each link
 * weighing the product of its ends' sizes. The scores are kept up to date link by link.
 */
import type { Graph } from "./buckets.js";

/** The variables that share a factor with each variable. */
export type Neighbours = (Set<number> | undefined)[];

export function neighboursIn({ bits, factors }: Graph): Neighbours {
  const neighbours: Neighbours = new Array(bits.length).fill(undefined);
  for (const { scope } of factors) {
    for (const variable of scope) {
      neighbours[variable] ??= new Set();
      for (const other of scope) if (other !== variable) neighbours[variable].add(other);
    }
  }
  return neighbours;
}

/**
 * The variables that can go first at no loss: those whose neighbours all know each other, and those with few neighbours
 * that lack one link, as along a path. It removes them from `neighbours`.
 */
export function safePrefix(neighbours: Neighbours, last: number): number[] {
  const order: number[] = [];
  const waiting = new Set([...neighbours.keys()].filter((variable) => neighbours[variable]));
  // Simplicial variables go first, since a link that is added may spoil one.
  for (const links of [0, 1]) {
    if (links === 1) for (const [variable, around] of neighbours.entries()) if (around) waiting.add(variable);
    for (const variable of waiting) {
      waiting.delete(variable);
      const set = neighbours[variable] as Set<number>;
      if (variable === last || set.size > 24) continue;
      const around = [...set];
      let spare = around.length <= 4 ? links : 0;
      if (!around.every((a, i) => around.every((b, j) => j <= i || neighbours[a]?.has(b) || spare-- > 0))) continue;
      order.push(variable);
      neighbours[variable] = undefined;
      for (const a of around) {
        neighbours[a]?.delete(variable);
        for (const b of around) if (a !== b) neighbours[a]?.add(b);
        waiting.add(a);
      }
    }
  }
  return order;
}

export interface Ordering {
  readonly order: number[];
  /** The links that it looked at. */
  readonly work: number;
}

/** `noise` gives a factor near 1 for each variable's score. The order is of the variables that have neighbours. */
export function minFill(
  graph: Neighbours,
  sizes: readonly number[],
  last: number,
  noise: () => number,
  tick: () => void,
): Ordering {
  const neighbours = graph.map((around) => around && new Set(around)) as Set<number>[];
  const left = [...graph.keys()].filter((variable) => graph[variable] && variable !== last);
  const [fill, degree, factor] = [0, 1, 2].map(() => new Float64Array(graph.length));
  let work = 0;
  /** The size of the neighbours that two variables share. Each of those loses `gain` from its score. */
  const shared = (a: number, b: number, gain: number): number => {
    const isSmaller = neighbours[a].size < neighbours[b].size;
    const [few, many] = isSmaller ? [neighbours[a], neighbours[b]] : [neighbours[b], neighbours[a]];
    let size = 0;
    work += few.size;
    for (const other of few) {
      if (!many.has(other)) continue;
      size += sizes[other];
      fill[other] -= gain;
    }
    return size;
  };
  for (const variable of [...left, last])
    for (const other of neighbours[variable] ?? []) degree[variable] += sizes[other];
  for (const variable of left) {
    factor[variable] = noise();
    for (const other of neighbours[variable])
      fill[variable] += (sizes[other] * (degree[variable] - sizes[other] - shared(variable, other, 0))) / 2;
  }
  const order: number[] = [];
  while (left.length > 0) {
    tick();
    let [place, least] = [0, Number.POSITIVE_INFINITY];
    for (let i = 0; i < left.length; i++) {
      const score = (fill[left[i]] + degree[left[i]] / 16) * factor[left[i]];
      if (score < least) [place, least] = [i, score];
    }
    work += left.length >> 3;
    const variable = left[place];
    left[place] = left[left.length - 1];
    left.pop();
    order.push(variable);
    const around = [...neighbours[variable]];
    work += around.length ** 2 / 2;
    around.forEach((a, i) => {
      for (let j = 0; j < i; j++) {
        const b = around[j];
        if (neighbours[a].has(b)) continue;
        const common = shared(a, b, sizes[a] * sizes[b]);
        fill[a] += sizes[b] * (degree[a] - common);
        fill[b] += sizes[a] * (degree[b] - common);
        neighbours[a].add(b);
        neighbours[b].add(a);
        degree[a] += sizes[b];
        degree[b] += sizes[a];
      }
    });
    for (const a of around) {
      neighbours[a].delete(variable);
      degree[a] -= sizes[variable];
      fill[a] -= sizes[variable] * (degree[a] - (degree[variable] - sizes[a]));
    }
  }
  return { order: [...order, last], work };
}
