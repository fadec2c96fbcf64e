/** Running work that may not finish, where it cannot be told beforehand which way will. */
import { OutOfMemory, OutOfTime } from "../errors.js";
import { checkDeadline, forAtMost, type Resources } from "../pool/resources.js";
import { TUNABLES } from "../tunables.js";

/** The result of work that may fail for lack of time or memory. */
export function ifAffordable<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof OutOfTime || error instanceof OutOfMemory) return undefined;
    throw error;
  }
}

/** Tries several ways to one result in turns that grow, until one ends. One that runs out of memory drops out. */
export function takeTurns<Result>(
  ways: readonly ((turn: Resources) => Result)[],
  firstTurnMs: number,
  resources: Resources,
): Result {
  const left = new Set(ways);
  for (let milliseconds = firstTurnMs; ; milliseconds *= TUNABLES.race.roundGrowth) {
    for (const way of left) {
      if (left.size === 1) return way(resources);
      try {
        return way(forAtMost(resources, milliseconds));
      } catch (error) {
        if (error instanceof OutOfMemory) left.delete(way);
        else if (!(error instanceof OutOfTime)) throw error;
        checkDeadline(resources);
      }
    }
  }
}
