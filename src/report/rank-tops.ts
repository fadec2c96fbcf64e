import type { Summary, Top } from "../questions/info.js";

/**
 * The greatest first. The sequences that count towards a total lead, since the others are usually successes. A top
 * that is out of reach ranks by the most that it could be.
 */
export function rankTops({ tops = [], totals = [] }: Pick<Summary, "tops" | "totals">): Top[] {
  const counted = new Set(totals.flatMap(({ sequences }) => sequences));
  const size = (top: Top): number => top.frequency ?? top.probability ?? top.bounds?.upper ?? -1;
  return tops.toSorted((a, b) => Number(counted.has(b.name)) - Number(counted.has(a.name)) || size(b) - size(a));
}
