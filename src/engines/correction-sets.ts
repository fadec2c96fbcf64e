/**
 * The engine that lists sets of faults with the SAT solver, as minimal correction sets, where a BDD is out of reach or
 * not needed. It finds the smallest or the most probable first, and offers those that it has if the time runs out.
 */
import { ALL, type Completeness, covers, SOME, upTo } from "../logic/completeness.js";
import { FALSE, type Formula, not } from "../logic/formula.js";
import { ascending, type Literal, negate } from "../logic/literal.js";
import type { Listing } from "../query/listing.js";
import { DEFAULT_LIMIT, type Selection } from "../query/lists.js";
import { bounded, exact } from "../schedule/scheduler.js";
import { correctionSets } from "../search/correction-sets.js";
import { helpfulLiterals } from "../search/helpful-literals.js";
import type { Engine, Result, Run } from "./engine.js";

/** The cost of a fault of probability 0, or with no probability. */
const MAX_COST = 2 ** 49;

/**
 * The minimal sets of `faults` under which the evidence is possible or, given a hypothesis, under which it is proved.
 * For that the solver finds the sets under which it can hold, and then checks that it must. If some set fails the check,
 * its supersets have been passed over, and the list is incomplete.
 */
function search(
  { context, offer }: Pick<Run<"diagnoses">, "context" | "offer">,
  faults: readonly Literal[],
  { smallest, maxSize, containing, limit = DEFAULT_LIMIT }: Selection & { readonly smallest?: boolean },
  hypothesis?: Formula,
): Result<"diagnoses"> {
  const { base, evidence, weights } = context;
  const { space } = base;
  const bySize = smallest || maxSize !== undefined;
  const costs = faults.map((fault) =>
    bySize ? 1 : weights.isKnown(fault) ? Math.min(weights.cost(fault), MAX_COST) : MAX_COST,
  );
  const given = evidence.formulas;
  const cnf = base.search.cnfWith(hypothesis === undefined ? given : [...given, hypothesis]);
  const proves = hypothesis === undefined ? () => true : base.search.excluding([...given, not(hypothesis)], faults);
  const sets: Literal[][] = [];
  let [completeness, hasPassedOver]: [Completeness, boolean] = [SOME, false];
  const listing = (): Listing => ({
    space,
    weights: context.weightsIn(space),
    completeness: hasPassedOver ? SOME : completeness,
    set: space.sets.ofMinimal(sets),
  });
  const result = (): Result<"diagnoses"> => {
    const found = listing();
    return covers(found.completeness, maxSize) ? exact(found) : bounded(found, "bounds");
  };
  offer(listing);
  let count = 0;
  for (const found of correctionSets(cnf, faults, costs, base.budget.tick)) {
    if ("set" in found) {
      count++;
      if (proves(found.set)) sets.push(found.set.map((fault) => negate(space.toLevels(fault))).sort(ascending));
      else hasPassedOver = true;
      continue;
    }
    if (smallest && count > 0) break;
    if (bySize) completeness = upTo(found.doneUpTo);
    // A limit of 0 asks for the count, so the search goes on for as long as it can.
    const isEnough =
      maxSize === undefined ? limit > 0 && count >= limit && containing === undefined : found.doneUpTo >= maxSize;
    if (isEnough) return result();
  }
  completeness = ALL;
  return result();
}

export const CORRECTION_SETS: Engine = {
  cutSets(goal, run) {
    const { base, evidence } = run.context;
    // A smaller set that is a contradiction could take the place of any quasi-support.
    const isSuited = goal.list === "supports" || (evidence.given.length === 0 && base.search.hasOnlyDefinitions());
    return isSuited ? search(run, base.faults(), goal, goal.hypothesis) : undefined;
  },

  diagnoses(goal, run) {
    const { base, evidence } = run.context;
    const faults = goal.faults ? base.faults() : helpfulLiterals(base.search.taskFor(evidence.formulas, FALSE));
    return faults && search(run, faults, goal);
  },
};
