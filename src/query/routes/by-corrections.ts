/** Diagnoses from the SAT solver, for evidence whose contradictions are too many to compile. */
import { ascending, type Literal, negate } from "../../logic/literal.js";
import { checkDeadline, forShare } from "../../pool/resources.js";
import { helpfulLiterals, leadingSets } from "../../search/leading-diagnoses.js";
import type { Task } from "../../solve/problem.js";
import { TUNABLES } from "../../tunables.js";
import { describe } from "../family.js";
import type { Inquiry } from "../inquiry.js";
import { DEFAULT_LIMIT, type DiagnoseOptions, type Family } from "../types.js";

/** For a fault of probability 0, or of none: dearer than any other. */
const DEAREST = 2 ** 49;

/** `undefined` if the diagnoses are not just sets of faults. */
export function searchDiagnoses(inquiry: Inquiry, task: Task, options: DiagnoseOptions): Family | undefined {
  const { smallest, maxSize, limit = DEFAULT_LIMIT } = options;
  const faults = helpfulLiterals(task);
  if (faults === undefined) return undefined;
  const { space, budget } = inquiry.base;
  const weights = inquiry.weightsIn(space);
  const resources = forShare(inquiry.searchResources(), TUNABLES.search.all);
  const tick = (): void => {
    budget.tick();
    checkDeadline(resources);
  };
  const bySize = smallest || maxSize !== undefined;
  const costOf = (fault: Literal): number =>
    bySize
      ? 1
      : weights.isKnown(space.toLevels(fault))
        ? Math.min(weights.cost(space.toLevels(fault)), DEAREST)
        : DEAREST;
  const isEnough = (count: number, cost: number): boolean => {
    if (smallest) return count > 0;
    // With no item wanted, the count should be as good as it can be.
    return maxSize === undefined ? limit > 0 && count >= limit : cost >= maxSize;
  };
  const { sets, doneUpTo, timedOut } = leadingSets(task.cnf, faults, costOf, isEnough, tick);
  const isWhole = doneUpTo === Number.POSITIVE_INFINITY || (smallest && !timedOut);
  const completeUpTo = isWhole ? Number.POSITIVE_INFINITY : bySize ? doneUpTo : -1;
  const negated = sets.map((set) => set.map((fault) => negate(space.toLevels(fault))).sort(ascending));
  return describe({ space, weights, completeUpTo }, space.sets.ofMinimal(negated), options);
}
