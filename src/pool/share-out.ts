/** Runs one function for each of many labels, on the owner's thread and on as many assistants as are free. */
import { type Failure, fromFailure, OutOfMemory, toFailure } from "../errors.js";
import { Assistants, type Call, deliver, isDismissed } from "./assistants.js";
import { SharedProgress } from "./progress.js";
import type { Resources } from "./resources.js";

const WAIT_MS = 20;
/** Words of the shared counters. */
const TAKEN = 0;
const FINISHED = 1;

/** `waiting` counts the labels that no thread has begun. */
type Step<Input, Result> = (input: Input, index: number, resources: Resources, waiting: number) => Result;

export interface Shared<Input> {
  readonly input: Input;
  readonly count: number;
  readonly counters: Int32Array;
}

type Outcome<Result> = { readonly index: number } & ({ readonly result: Result } | { readonly failure: Failure });

/** Takes the next label and gives its outcome to `report`; false if there is none. */
function takeNext<Input, Result>(
  { input, count, counters }: Shared<Input>,
  step: Step<Input, Result>,
  resources: Resources,
  report: (outcome: Outcome<Result>) => void,
): boolean {
  const index = Atomics.add(counters, TAKEN, 1);
  if (index >= count) return false;
  let outcome: Outcome<Result>;
  try {
    outcome = { index, result: step(input, index, resources, count - index - 1) };
  } catch (error) {
    // A stack overflow must stay a `RangeError`, so that the caller can try again on a worker's deeper stack.
    if (error instanceof RangeError) throw error;
    outcome = { index, failure: toFailure(error) };
  }
  report(outcome);
  new SharedProgress(resources.progress).labelsLeft = count - 1 - Atomics.add(counters, FINISHED, 1);
  Atomics.notify(counters, FINISHED);
  return true;
}

/** The results in order. `job` names the assistants' job, which must call `assistWith` and the same `step`. */
export function shareOut<Input, Result>(
  job: string,
  input: Input,
  count: number,
  step: Step<Input, Result>,
  resources: Resources,
): Result[] {
  // One label can use the assistants for its races.
  if (count === 1) return [step(input, 0, resources, 0)];
  const shared = { input, count, counters: new Int32Array(new SharedArrayBuffer(8)) };
  const assistants = new Assistants<Shared<Input>, Outcome<Result>>(job, shared, resources, count - 1);
  const progress = new SharedProgress(resources.progress);
  const results: Result[] = [];
  const tooLarge: number[] = [];
  const accept = (outcome: Outcome<Result>): void => {
    if ("result" in outcome) results[outcome.index] = outcome.result;
    else if (assistants.called > 0 && fromFailure(outcome.failure) instanceof OutOfMemory) tooLarge.push(outcome.index);
    else throw fromFailure(outcome.failure);
  };
  try {
    progress.labelsLeft = count;
    assistants.call();
    while (takeNext(shared, step, { ...resources, assistants: 0, verbose: false }, accept))
      for (const got of assistants.results()) accept(got);
    const finished = (): number => Atomics.load(shared.counters, FINISHED);
    for (let done = finished(); done < count; done = finished()) Atomics.wait(shared.counters, FINISHED, done, WAIT_MS);
    for (const got of assistants.results()) accept(got);
    // These shared the memory with other labels. Try them again with all of it.
    for (const index of tooLarge) results[index] = step(input, index, resources, 0);
    return results;
  } finally {
    assistants.dismiss();
    progress.labelsLeft = 0;
  }
}

export function assistWith<Input, Result>(call: Call<Shared<Input>>, step: Step<Input, Result>): void {
  while (!isDismissed(call) && takeNext(call.work, step, call.resources, (outcome) => deliver(call, outcome)));
}
