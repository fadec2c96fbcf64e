/** Iterative deepening on a bound, for work that must have some result by its deadline. */
import { now, type Resources } from "../pool/resources.js";
import { ifAffordable } from "./take-turns.js";

/** Quicker steps count as this long, since their times are too noisy to predict growth from. */
const MIN_TIMED_MS = 100;

/**
 * Works with an ever wider bound, from `first` to `last`, and gives the last result that was finished. It does not
 * begin a step that, at the growth seen so far, would not end in time.
 */
export function widen<Result>(
  first: number,
  last: number,
  work: (bound: number) => Result,
  resources: Resources,
): Result | undefined {
  let best: Result | undefined;
  let before = Number.POSITIVE_INFINITY;
  for (let bound = first; bound <= last; bound = bound === last ? last + 1 : Math.min(last, bound + 1 + (bound >> 3))) {
    const start = now();
    const result = start < resources.deadline ? ifAffordable(() => work(bound)) : undefined;
    if (result === undefined) break;
    best = result;
    const took = now() - start;
    if (now() + took * Math.max(1, took / before) > resources.deadline) break;
    before = Math.max(took, MIN_TIMED_MS);
  }
  return best;
}
