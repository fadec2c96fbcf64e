/**
 * Searches for a cheap elimination order.
 *
 * After the variables that are safe to remove, it tries min-fill with noise and sweeps from random starts, and gives more
 * tries to the kind that is ahead. It goes on for a part of the work that the best order so far promises.
 */
import type { Work } from "../schedule/scheduler.js";
import { TUNABLES } from "../tunables.js";
import { type Graph, treeOf } from "./buckets.js";
import { minFill, neighboursIn, type Ordering, safePrefix } from "./min-fill.js";
import { sweep } from "./sweep.js";

/** Looking at a link takes about this much of a step. */
const STEPS_PER_LINK = 0.15;
/** The steps that the search may take for each entry that the best order's tables would have. */
const STEPS_PER_ENTRY = 0.1;

/** Numbers from 0 to 1 that are the same in every run. */
export function seededRandom(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    const first = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    const second = Math.imul(first ^ (first >>> 15), 0x735a2d97);
    return ((second ^ (second >>> 15)) >>> 0) / 2 ** 32;
  };
}

export interface Ordered {
  readonly order: readonly number[];
  readonly cost: number;
}

/**
 * The order ends with `last`. `earlier` was found for another question on the same base, and is tried first. `effort` is
 * the share of the usual search to make.
 */
export function* findOrder(
  whole: Graph,
  last: number,
  earlier: Ordered | undefined,
  tick: () => void,
  effort = 1,
): Work<Ordered> {
  const neighbours = neighboursIn(whole);
  const prefix = safePrefix(neighbours, last);
  const before = treeOf(whole, prefix);
  // The search has only the core of the graph, with its variables numbered afresh.
  const core = [...neighbours.keys()].filter((variable) => neighbours[variable] || variable === last);
  const places = new Map(core.map((variable, place) => [variable, place]));
  const placeOf = (variable: number): number => places.get(variable) as number;
  const graph: Graph = {
    bits: core.map((variable) => whole.bits[variable]),
    isExistential: core.map((variable) => whole.isExistential[variable]),
    factors: before.rest.map(({ scope, focalBits }) => ({ scope: scope.map(placeOf), focalBits })),
  };
  const [links, end, random] = [neighboursIn(graph), placeOf(last), seededRandom(core.length)];
  const sizes = graph.bits.map((bits) => Math.max(1, bits));
  const kinds = [
    (round: number): Ordering => {
      const spread = round === 0 ? 0 : random();
      return minFill(links, sizes, end, () => 1 + spread * random(), tick);
    },
    (round: number): Ordering =>
      sweep(links, graph.bits, Math.floor(random() * core.length), end, () => (round % 2 === 0 ? 0 : random() / 2)),
  ].map((next) => ({ next, rounds: 0, steps: 0, cost: Number.POSITIVE_INFINITY }));

  let best: Ordered | undefined;
  let isAsGoodAsEarlier = false;
  if (earlier !== undefined) {
    const known = earlier.order.filter((variable) => places.has(variable) && variable !== last).map(placeOf);
    const order = [...new Set([...known, ...[...core.keys()].filter((place) => place !== end)]), end];
    best = { order, cost: treeOf(graph, order).cost };
    isAsGoodAsEarlier = before.cost + best.cost <= 2 * earlier.cost;
  }
  for (
    let spent = 0;
    best === undefined ||
    (!isAsGoodAsEarlier && spent < effort * Math.min(STEPS_PER_ENTRY * best.cost, TUNABLES.elimination.orderSteps));
  ) {
    tick();
    const usage = ({ steps, cost }: (typeof kinds)[number]): number => (cost === best?.cost ? steps / 4 : steps);
    const kind = kinds.reduce((a, b) => (usage(b) < usage(a) ? b : a));
    const { order, work } = kind.next(kind.rounds++);
    const tree = treeOf(graph, order);
    const steps = STEPS_PER_LINK * (work + 2 * tree.work + 40 * core.length);
    kind.cost = Math.min(kind.cost, tree.cost);
    kind.steps += steps;
    spent += steps;
    if (best === undefined || tree.cost < best.cost) best = { order, cost: tree.cost };
    yield steps;
  }
  return { order: [...prefix, ...best.order.map((place) => core[place])], cost: before.cost + best.cost };
}
