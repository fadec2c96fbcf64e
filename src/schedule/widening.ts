/** Iterative deepening on a bound, for work that must have some result by its deadline. */
import { now, type Resources } from "../pool/resources.js";

/** Quicker rounds count as this long, since their times are too noisy to predict growth from. */
const MIN_TIMED_MS = 100;

/** The bounds from `first` to `last` to work with in turn. It leaves out a round that, at the growth so far, would not end in time. */
export function* widening(first: number, last: number, { deadline }: Resources): Generator<number> {
  let before = Number.POSITIVE_INFINITY;
  for (let bound = first; bound <= last; bound = bound === last ? last + 1 : Math.min(last, bound + 1 + (bound >> 3))) {
    const start = now();
    if (start >= deadline) return;
    yield bound;
    const took = now() - start;
    if (now() + took * Math.max(1, took / before) > deadline) return;
    before = Math.max(took, MIN_TIMED_MS);
  }
}
