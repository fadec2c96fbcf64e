/** Minimal sets of faults, all else being normal: an analyst's minimal cut sets, and a mechanic's diagnoses. */
import { complement } from "../diagram/bdd.js";
import { faultSets } from "../diagram/fault-sets.js";
import type { Bdd } from "../diagram/node-table.js";
import type { Literal } from "../logic/literal.js";
import { forAtMost, ownResources } from "../pool/resources.js";
import { ifAffordable } from "../solve/take-turns.js";
import { TUNABLES } from "../tunables.js";
import type { Listing } from "./family.js";
import type { Cases } from "./finding.js";

/** Which configurations a list is of. */
export const WHERE = {
  supports: ({ conditioning: { space, consistent }, proving }: Cases): Bdd => space.bdds.and(proving, consistent),
  quasiSupports: ({ proving }: Cases): Bdd => proving,
  contradictions: ({ conditioning }: Cases): Bdd => complement(conditioning.consistent),
  diagnoses: ({ conditioning }: Cases): Bdd => conditioning.consistent,
};

/** `faults` are over the symbols. Sets of more than `maxSize` are worked out only if that is quick, to be counted. */
export function faultListing(
  cases: Cases,
  list: keyof typeof WHERE,
  faults: readonly Literal[],
  maxSize: number | undefined,
): Listing {
  const { space, weights } = cases.conditioning;
  const { sets, bdds } = space;
  const NORMAL = 2;
  const signs = new Uint8Array(space.order.length).fill(NORMAL);
  for (const fault of faults) signs[space.levelOf[fault >> 1]] = fault & 1;
  // A choice has its normal value just when it has no other, so that value need not be named.
  const normal = weights.choices.flat().filter((level) => signs[level] === NORMAL);
  const where = normal.reduce((f, level) => bdds.exists(f, level), bdds.and(WHERE[list](cases), space.possible));
  const upTo = (size: number): Listing => ({
    space,
    weights,
    completeUpTo: size,
    set: faultSets(sets, where, signs, size),
  });
  const all = (): Listing => upTo(Number.POSITIVE_INFINITY);
  if (maxSize === undefined) return all();
  const briefly = forAtMost(ownResources(space.budget.maxBytes), TUNABLES.lookup.allFaultSetsMs);
  return ifAffordable(() => space.within(briefly, all)) ?? upTo(maxSize);
}
