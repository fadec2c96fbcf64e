/**
 * One thread's share of the race for one part.
 *
 * The strategies are dealt out among the threads that have entered, and dealt again when another enters. A thread with
 * several takes turns among them, with turns that grow. A paused strategy keeps its diagrams and goes on later; one
 * that moves to another thread starts again there. One that runs out of memory is tried again when it can be alone.
 */
import { NodeTable } from "../../diagram/node-table.js";
import { OutOfMemory } from "../../errors.js";
import { SharedProgress } from "../../pool/progress.js";
import { now, type Resources } from "../../pool/resources.js";
import { TUNABLES } from "../../tunables.js";
import { Attempt, type Finished } from "../attempt.js";
import type { Problem } from "../problem.js";
import type { RaceState } from "./race-state.js";
import type { Strategy } from "./strategies.js";

export interface HardPart {
  readonly problem: Problem;
  readonly strategies: readonly Strategy[];
}

/** A thread in a race. */
export interface Racer {
  readonly state: RaceState;
  readonly resources: Resources;
  /** Called between turns. */
  readonly onTurn?: () => void;
}

/** A strategy, and what this thread has spent on it. */
interface Task {
  readonly strategy: Strategy;
  attempt?: Attempt;
  milliseconds: number;
  /** As last added to the job's count. */
  bytes: number;
  ranOutOfMemory: boolean;
}

/** The time that a task has had, divided by its share. The lowest goes next. */
function weightedTime({ strategy, attempt, milliseconds }: Task): number {
  const { firstTurnMs, lastStepBoost } = TUNABLES.race;
  const isNearlyDone =
    strategy.method === "direct" &&
    strategy.sifts &&
    attempt !== undefined &&
    attempt.work.done === attempt.work.total - 1;
  return (milliseconds + firstTurnMs - strategy.headStart) / (strategy.share * (isNearlyDone ? lastStepBoost : 1));
}

function release(task: Task, progress: SharedProgress): void {
  progress.addBytes(-task.bytes);
  task.bytes = 0;
  task.attempt = undefined;
}

function takeTurn(task: Task, problem: Problem, mustStop: () => boolean, resources: Resources): Finished | undefined {
  const progress = new SharedProgress(resources.progress);
  const start = now();
  const length = Math.max(TUNABLES.race.firstTurnMs, TUNABLES.race.turnGrowth * task.milliseconds);
  const end = Math.min(start + length, resources.deadline);
  task.attempt ??= new Attempt(problem, task.strategy, new NodeTable());
  const { work } = task.attempt;
  const account = (): void => {
    const all = progress.addBytes(work.bytes - task.bytes);
    task.bytes = work.bytes;
    work.table.maxBytes = resources.maxBytes - (all - work.table.bytes);
    progress.reach(work.done, work.total);
  };
  try {
    account();
    return task.attempt.advance(() => {
      account();
      return mustStop() || now() > end;
    });
  } finally {
    task.milliseconds += now() - start;
  }
}

/**
 * `place` is this thread's among those that entered the part. The result is `undefined` if another thread won, if the
 * time is up, or if every strategy that fell to this thread ran out of memory.
 */
export function schedule(
  { problem, strategies }: HardPart,
  part: number,
  place: number,
  racer: Racer,
): Finished | undefined {
  const { state, resources } = racer;
  const progress = new SharedProgress(resources.progress);
  const all = strategies.map(
    (strategy): Task => ({
      strategy,
      // On the other threads a head start is a handicap, since the first has tried it.
      milliseconds: place === 0 ? 0 : 2 * Math.max(0, strategy.headStart),
      bytes: 0,
      ranOutOfMemory: false,
    }),
  );
  const failed = new Set<Task>();
  try {
    while (!state.isClosed(part) && now() <= resources.deadline) {
      const threads = state.entered(part);
      // The first thread sees every head start through, however soon another enters.
      const isMine = ({ milliseconds, strategy }: Task, index: number): boolean =>
        index % threads === place || (place === 0 && milliseconds < strategy.headStart);
      const mine = all.filter((task, index) => isMine(task, index) && !failed.has(task));
      for (const task of all) if (!mine.includes(task)) release(task, progress);
      if (mine.length === 0) break;
      const running = mine.filter((task) => !task.ranOutOfMemory);
      const task = running.length > 0 ? running.reduce((a, b) => (weightedTime(b) < weightedTime(a) ? b : a)) : mine[0];
      try {
        const mustStop = (): boolean => state.isClosed(part) || state.entered(part) !== threads;
        const solved = takeTurn(task, problem, mustStop, resources);
        if (solved !== undefined) return solved;
      } catch (error) {
        if (!(error instanceof OutOfMemory)) throw error;
        release(task, progress);
        if (running.length <= 1) failed.add(task);
        task.ranOutOfMemory = true;
      }
      racer.onTurn?.();
    }
    return undefined;
  } finally {
    for (const task of all) release(task, progress);
  }
}
