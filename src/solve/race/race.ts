/**
 * Races the hard parts of one base across the pool.
 *
 * Each thread takes the parts that no one has, and then joins those that are still open. A part's strategies are dealt
 * out among the threads that have entered it, and dealt again when another enters. A thread runs those that fall to it
 * as a portfolio; one that moves to another thread starts again there.
 */
import { NodeTable } from "../../diagram/node-table.js";
import { OutOfMemory } from "../../errors.js";
import { Assistants, type Call, deliver } from "../../pool/assistants.js";
import { SharedProgress } from "../../pool/progress.js";
import { checkDeadline, type Resources } from "../../pool/resources.js";
import { finish, portfolio, type Rival, type Work } from "../../schedule/scheduler.js";
import type { Problem } from "../problem.js";
import { type Finished, StrategyRun } from "../strategy-run.js";
import { RaceState } from "./race-state.js";
import type { Strategy } from "./strategies.js";

/** A BDD that is built and sifted is usually most of the way to its primes, so it gets this many times the steps. */
const LAST_STEP_BOOST = 3;

const WAIT_MS = 20;

export interface HardPart {
  readonly problem: Problem;
  readonly strategies: readonly Strategy[];
}

interface Race {
  readonly parts: readonly HardPart[];
  /** The words of a `RaceState`. */
  readonly state: Int32Array;
}

interface Result {
  readonly part: number;
  readonly solved: Finished;
}

/** One thread in a race. */
interface Racer {
  readonly state: RaceState;
  readonly resources: Resources;
  onSolved(result: Result): void;
  onTick?(): void;
}

/** `place` is this thread's among those that entered the part. */
function rivalsFor({ problem, strategies }: HardPart, part: number, place: number, racer: Racer): Rival<Finished>[] {
  const { state, resources } = racer;
  const progress = new SharedProgress(resources.progress);
  return strategies.map((strategy, index) => {
    const { method, sifts, share, headStart } = strategy;
    let [isNearlyDone, threads] = [false, 0];
    return {
      start() {
        const strategyRun = new StrategyRun(problem, strategy, new NodeTable());
        const { work } = strategyRun;
        return strategyRun.run(resources, () => {
          racer.onTick?.();
          progress.reach(work.done, work.total);
          isNearlyDone = method === "direct" && sifts && work.done === work.total - 1;
          return state.isClosed(part) || state.entered(part) !== threads;
        });
      },
      get share() {
        return share * (isNearlyDone ? LAST_STEP_BOOST : 1);
      },
      // The first thread has already run the strategies with a head start, so the other threads start them late.
      headStart: place === 0 ? headStart : -Math.abs(headStart),
      isWanted(steps) {
        threads = state.entered(part);
        // The first thread sees every head start through, however soon another enters.
        return !state.isClosed(part) && (index % threads === place || (place === 0 && steps < headStart));
      },
    };
  });
}

function* workOnParts(parts: readonly HardPart[], racer: Racer): Work<void> {
  const { state } = racer;
  const entered = new Set<number>();
  for (const onlyUntaken of [true, false]) {
    for (const [index, part] of parts.entries()) {
      if (entered.has(index) || state.isClosed(index) || (onlyUntaken && state.entered(index) > 0)) continue;
      entered.add(index);
      const { value: solved } = yield* portfolio(rivalsFor(part, index, state.enter(index), racer));
      if (solved !== undefined) {
        racer.onSolved({ part: index, solved });
        state.close(index);
      }
      state.leave(index);
    }
  }
}

/** The solution of each part. */
export function* race(parts: readonly HardPart[], resources: Resources): Work<Finished[]> {
  const state = RaceState.of(parts.length);
  const useful = parts.length * parts[0].strategies.length - 1;
  const assistants = new Assistants<Race, Result>("assistRace", { parts, state: state.words }, resources, useful);
  const solutions: Finished[] = [];
  const onSolved = ({ part, solved }: Result): void => {
    solutions[part] = solved;
  };
  try {
    yield* workOnParts(parts, { state, resources, onSolved, onTick: () => assistants.callIfDue() });
    for (const part of parts.keys()) {
      while (!state.isClosed(part) && !state.haveAllLeft(part)) state.awaitClosing(part, WAIT_MS);
    }
    for (const part of parts.keys()) {
      if (state.isClosed(part)) continue;
      checkDeadline(resources);
      if (assistants.called === 0) throw new OutOfMemory();
      // Its strategies shared the memory with other threads. Try them again with all of it.
      [solutions[part]] = yield* race([parts[part]], { ...resources, assistants: 0 });
    }
    for (const result of assistants.results()) onSolved(result);
    return solutions;
  } finally {
    for (const part of parts.keys()) state.close(part);
    assistants.dismiss();
  }
}

export function assistRace(call: Call<Race>): void {
  const { work, resources } = call;
  const onSolved = (result: Result): void => deliver(call, result);
  finish(workOnParts(work.parts, { state: new RaceState(work.state), resources, onSolved }));
}
