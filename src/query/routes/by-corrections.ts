/** Lists sets of faults with the SAT solver, as minimal correction sets, where a BDD is out of reach or not needed. */
import { type Formula, not } from "../../logic/formula.js";
import { ascending, type Literal, negate } from "../../logic/literal.js";
import { checkDeadline, forShare, now } from "../../pool/resources.js";
import { leadingSets } from "../../search/leading-diagnoses.js";
import { TUNABLES } from "../../tunables.js";
import type { Listing } from "../family.js";
import type { Inquiry } from "../inquiry.js";
import { DEFAULT_LIMIT, type Selection } from "../lists.js";

/** The cost of a fault of probability 0, or with no probability. */
const MAX_COST = 2 ** 49;

/**
 * The minimal sets of `faults` under which the evidence is possible or, given a hypothesis, under which it is proved.
 * For that the solver finds the sets under which it can hold, and then checks that it must. If some set fails the check,
 * its supersets have been passed over, and the list is incomplete.
 */
export function searchFaults(
  inquiry: Inquiry,
  faults: readonly Literal[],
  options: Selection & { readonly smallest?: boolean },
  hypothesis?: Formula,
): Listing {
  const { smallest, maxSize, containing, limit = DEFAULT_LIMIT } = options;
  const { space, budget, search } = inquiry.base;
  const weights = inquiry.weightsIn(space);
  const resources = forShare(
    inquiry.searchResources(),
    hypothesis === undefined ? TUNABLES.search.all : TUNABLES.search.whole,
  );
  const tick = (): void => {
    budget.tick();
    checkDeadline(resources);
  };
  const bySize = smallest || maxSize !== undefined;
  const improbability = (fault: Literal): number =>
    weights.isKnown(fault) ? Math.min(weights.cost(fault), MAX_COST) : MAX_COST;
  const isEnough = (count: number, cost: number): boolean => {
    if (smallest) return count > 0;
    // A limit of 0 asks for the count, so the search goes on for as long as it can.
    return maxSize === undefined ? limit > 0 && count >= limit && containing === undefined : cost >= maxSize;
  };
  const given = inquiry.evidence.formulas;
  const cnf = search.cnfWith(hypothesis === undefined ? given : [...given, hypothesis]);
  const found = leadingSets(
    cnf,
    faults,
    (fault) => (bySize ? 1 : improbability(space.toLevels(fault))),
    isEnough,
    tick,
  );
  const sets =
    hypothesis === undefined
      ? found.sets
      : search.excluding(
          [...given, not(hypothesis)],
          faults,
          found.sets,
          () => now() > inquiry.searchResources().deadline,
        );
  const isWhole = found.doneUpTo === Number.POSITIVE_INFINITY || (smallest && !found.timedOut);
  const doneUpTo = isWhole ? Number.POSITIVE_INFINITY : bySize ? found.doneUpTo : -1;
  const negated = sets.map((set) => set.map((fault) => negate(space.toLevels(fault))).sort(ascending));
  return {
    space,
    weights,
    completeUpTo: sets.length < found.sets.length ? -1 : doneUpTo,
    set: space.sets.ofMinimal(negated),
  };
}
