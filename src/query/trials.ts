/**
 * Monte Carlo trials, shared among the pool's threads.
 *
 * The trials are cut into runs of a fixed length, each with a stream of random numbers of its own. So the results
 * depend on the seed alone, and not on which thread took which run.
 */
import type { Call } from "../pool/assistants.js";
import { checkDeadline, type Resources } from "../pool/resources.js";
import { assistWith, type Shared, shareOut } from "../pool/share-out.js";
import { samplerOf } from "../probability/deviates.js";
import type { Budget } from "./budget.js";
import { Evaluation, type Varying } from "./varying.js";

const RUN = 2048;

interface Trials {
  readonly varying: Varying;
  readonly trials: number;
  readonly seed: number;
}

interface Results {
  readonly results: Float64Array;
  readonly outOfRange: number;
}

function run({ varying, trials, seed }: Trials, index: number, tick: () => void): Results {
  const evaluation = new Evaluation(varying, samplerOf(seed, index));
  const results = evaluation.trials(Math.min(RUN, trials - index * RUN), tick);
  return { results, outOfRange: evaluation.outOfRange };
}

const sharedRun = (work: Trials, index: number, resources: Resources): Results =>
  run(work, index, () => checkDeadline(resources));

export const assistWithTrials = (call: Call<Shared<Trials>>): void => assistWith(call, sharedRun);

/** `isLong` says that the work is worth the start of other threads. */
export function runTrials(work: Trials, budget: Budget, isLong: boolean): Results {
  const count = Math.ceil(work.trials / RUN);
  const resources = isLong && count > 1 ? budget.forSharing() : undefined;
  const runs = resources
    ? shareOut("trials", work, count, sharedRun, resources)
    : Array.from({ length: count }, (_, index) => run(work, index, budget.tick));
  const results = new Float64Array(work.trials);
  for (const [index, each] of runs.entries()) results.set(each.results, index * RUN);
  return { results, outOfRange: runs.reduce((sum, { outOfRange }) => sum + outOfRange, 0) };
}
