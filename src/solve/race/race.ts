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
import { type Finished, runStrategy } from "../strategy-run.js";
import type { Strategy } from "./strategies.js";

/** A BDD that is built and sifted is usually most of the way to its primes, so it gets this many times the steps. */
const LAST_STEP_BOOST = 3;

const WAIT_MS = 20;

export interface HardPart {
  readonly problem: Problem;
  readonly strategies: readonly Strategy[];
}

/** The words of a part's state: how many threads have entered and left it, and 1 once they are all to stop. */
const ENTERED = 0;
const LEFT = 1;
const CLOSED = 2;

interface RacedPart extends HardPart {
  /** In memory that the threads share. */
  readonly state: Int32Array;
}

const entered = ({ state }: RacedPart): number => Atomics.load(state, ENTERED);
const isClosed = ({ state }: RacedPart): boolean => Atomics.load(state, CLOSED) === 1;

function close({ state }: RacedPart): void {
  Atomics.store(state, CLOSED, 1);
  Atomics.notify(state, CLOSED);
}

interface Result {
  readonly index: number;
  readonly solved: Finished;
}

/** One thread in a race. */
interface Racer {
  readonly resources: Resources;
  onSolved(result: Result): void;
  onTick?(): void;
}

/** `place` is this thread's among those that entered the part. */
function rivalsFor(part: RacedPart, place: number, { resources, onTick }: Racer): Rival<Finished>[] {
  const progress = new SharedProgress(resources.progress);
  return part.strategies.map((strategy, index) => {
    const { method, sifts, share, headStart } = strategy;
    let [isNearlyDone, threads] = [false, 0];
    return {
      start: () =>
        runStrategy(part.problem, strategy, new NodeTable(), resources, ({ done, total }) => {
          onTick?.();
          progress.reach(done, total);
          isNearlyDone = method === "direct" && sifts && done === total - 1;
          return isClosed(part) || entered(part) !== threads;
        }),
      get share() {
        return share * (isNearlyDone ? LAST_STEP_BOOST : 1);
      },
      // The first thread has already run the strategies with a head start, so the other threads start them late.
      headStart: place === 0 ? headStart : -Math.abs(headStart),
      isWanted(steps) {
        threads = entered(part);
        // The first thread sees every head start through, however soon another enters.
        return !isClosed(part) && (index % threads === place || (place === 0 && steps < headStart));
      },
    };
  });
}

function* workOnParts(parts: readonly RacedPart[], racer: Racer): Work<void> {
  const visited = new Set<RacedPart>();
  for (const onlyUntaken of [true, false]) {
    for (const [index, part] of parts.entries()) {
      if (visited.has(part) || isClosed(part) || (onlyUntaken && entered(part) > 0)) continue;
      visited.add(part);
      const place = Atomics.add(part.state, ENTERED, 1);
      const { value: solved } = yield* portfolio(rivalsFor(part, place, racer));
      // A thread that has the solution sends it before it leaves.
      if (solved !== undefined) {
        racer.onSolved({ index, solved });
        close(part);
      }
      Atomics.add(part.state, LEFT, 1);
    }
  }
}

/** The solution of each part. */
export function* race(hard: readonly HardPart[], resources: Resources): Work<Finished[]> {
  const parts = hard.map((part) => ({ ...part, state: new Int32Array(new SharedArrayBuffer(4 * (CLOSED + 1))) }));
  const useful = parts.length * parts[0].strategies.length - 1;
  const assistants = new Assistants<RacedPart[], Result>("assistRace", parts, resources, useful);
  const solutions: Finished[] = [];
  const onSolved = ({ index, solved }: Result): void => {
    solutions[index] = solved;
  };
  try {
    yield* workOnParts(parts, { resources, onSolved, onTick: () => assistants.callIfDue() });
    for (const part of parts) {
      while (!isClosed(part) && Atomics.load(part.state, LEFT) !== entered(part))
        Atomics.wait(part.state, CLOSED, 0, WAIT_MS);
    }
    for (const [index, part] of parts.entries()) {
      if (isClosed(part)) continue;
      checkDeadline(resources);
      if (assistants.called === 0) throw new OutOfMemory();
      // Its strategies shared the memory with other threads. Try them again with all of it.
      [solutions[index]] = yield* race([part], { ...resources, assistants: 0 });
    }
    for (const result of assistants.results()) onSolved(result);
    return solutions;
  } finally {
    parts.forEach(close);
    assistants.dismiss();
  }
}

export function assistRace(call: Call<RacedPart[]>): void {
  finish(workOnParts(call.work, { resources: call.resources, onSolved: (result) => deliver(call, result) }));
}
