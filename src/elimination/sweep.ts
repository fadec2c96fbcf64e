/**
 * The order that sweeps a graph from one start, always removing the variable of the frontier that adds least to it.
 *
 * It has one large message, where min-fill has a tree of them. That suits mass functions, since joining two large ones
 * costs the product of their sizes, and it finds the width of a grid.
 */
import type { Neighbours, Ordering } from "./min-fill.js";

/** `noise` breaks ties; where it gives 0, the variable that joined the frontier first goes first. */
export function sweep(
  neighbours: Neighbours,
  bits: readonly number[],
  start: number,
  last: number,
  noise: () => number,
): Ordering {
  const variables = [...neighbours.keys()].filter((variable) => neighbours[variable] && variable !== last);
  /** By variable: the size of its neighbours that have not been reached, less its own. */
  const growth = new Float64Array(neighbours.length);
  let work = 0;
  for (const variable of variables) {
    growth[variable] = noise() - bits[variable];
    for (const other of neighbours[variable] ?? []) growth[variable] += bits[other];
    work += 2 * (neighbours[variable]?.size ?? 0);
  }
  const isReached = new Uint8Array(neighbours.length);
  const frontier: number[] = [];
  const reach = (variable: number): void => {
    if (isReached[variable]) return;
    isReached[variable] = 1;
    if (variable !== last) frontier.push(variable);
    for (const other of neighbours[variable] ?? []) growth[other] -= bits[variable];
  };
  const order: number[] = [];
  for (const first of [start, ...variables]) {
    for (reach(first); frontier.length > 0; work += frontier.length >> 2) {
      let place = 0;
      for (let i = 1; i < frontier.length; i++) if (growth[frontier[i]] < growth[frontier[place]] - 1e-6) place = i;
      const [variable] = frontier.splice(place, 1);
      order.push(variable);
      for (const other of neighbours[variable] ?? []) reach(other);
    }
  }
  return { order: [...order, last], work };
}
