/**
 * FORCE (Aloul, Markov and Sakallah): a variable order that keeps each clause's variables close together.
 * Each round moves every variable to the mean centre of its clauses; the order with the least total span is kept.
 */

import type { Cnf } from "../../logic/cnf.js";
import { invert } from "../../logic/permutation.js";

/** FORCE stops after this many rounds, this many without a gain, or this many literals visited. */
const MAX_ROUNDS = 100;
const MAX_STALE_ROUNDS = 5;
const MAX_VISITS = 4e6;

export function force({ variableCount, clauses }: Cnf, start: Int32Array): Int32Array {
  const size = clauses.reduce((sum, clause) => sum + clause.length, variableCount);
  const rounds = Math.min(MAX_ROUNDS, Math.ceil(MAX_VISITS / size));
  let best = { order: start, span: Number.POSITIVE_INFINITY };
  let order = start;
  for (let round = 0, stale = 0; round < rounds && stale < MAX_STALE_ROUNDS; round++) {
    const level = invert(order);
    const pull = new Float64Array(variableCount);
    const degree = new Float64Array(variableCount);
    let span = 0;
    for (const clause of clauses) {
      if (clause.length < 2) continue;
      let sum = 0;
      let top = variableCount;
      let bottom = 0;
      for (const literal of clause) {
        sum += level[literal >> 1];
        top = Math.min(top, level[literal >> 1]);
        bottom = Math.max(bottom, level[literal >> 1]);
      }
      span += bottom - top;
      for (const literal of clause) {
        pull[literal >> 1] += sum / clause.length;
        degree[literal >> 1]++;
      }
    }
    stale = span < best.span ? 0 : stale + 1;
    if (span < best.span) best = { order, span };
    for (let v = 0; v < variableCount; v++) pull[v] = degree[v] > 0 ? pull[v] / degree[v] : level[v];
    order = order.toSorted((a, b) => pull[a] - pull[b]);
  }
  return best.order;
}
