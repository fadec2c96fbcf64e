/**
 * One thread's share of the race for one part.
 *
 * The strategies are dealt out among the threads that have entered. A thread with several takes turns among them,
 * with turns that grow. A paused rival keeps its diagrams and goes on later, so no work is done twice, as it would be
 * if each began again with a doubled budget. One that runs out of memory is tried again when it can be alone.
 */
import { NodeTable, OutOfMemory } from "../../diagram/node-table.js";
import type { Gauge } from "../../pool/progress.js";
import { Attempt, type Solved } from "../attempt.js";
import type { Problem } from "../problem.js";
import type { Board } from "./race-state.js";
import type { Strategy } from "./strategies.js";

export interface HardPart {
  readonly problem: Problem;
  readonly strategies: readonly Strategy[];
}

export interface Track {
  readonly board: Board;
  readonly gauge: Gauge;
  readonly maxBytes: number;
  /** Called between turns. */
  readonly onTurn?: () => void;
}

interface Rival {
  readonly strategy: Strategy;
  attempt?: Attempt;
  milliseconds: number;
  /** As reported to the gauge. */
  bytes: number;
  isEvicted: boolean;
}

const FIRST_TURN_MS = 30;
/** A turn is this much of the time that its rival has had. */
const TURN_GROWTH = 0.25;
/** A BDD that has been built and sifted is usually most of the way to its primes. */
const LAST_STEP_BOOST = 3;

function debt({ strategy, attempt, milliseconds }: Rival): number {
  const isNearlyDone =
    strategy.method === "direct" &&
    strategy.sifts &&
    attempt !== undefined &&
    attempt.work.done === attempt.work.total - 1;
  return (milliseconds + FIRST_TURN_MS - strategy.headStart) / (strategy.share * (isNearlyDone ? LAST_STEP_BOOST : 1));
}

function release(rival: Rival, gauge: Gauge): void {
  gauge.addBytes(-rival.bytes);
  rival.bytes = 0;
  rival.attempt = undefined;
}

function takeTurn(
  rival: Rival,
  problem: Problem,
  isOver: () => boolean,
  { gauge, maxBytes }: Track,
): Solved | undefined {
  const start = performance.now();
  const end = start + Math.max(FIRST_TURN_MS, TURN_GROWTH * rival.milliseconds);
  rival.attempt ??= new Attempt(problem, rival.strategy, new NodeTable());
  const { work } = rival.attempt;
  const account = (): void => {
    const all = gauge.addBytes(work.bytes - rival.bytes);
    rival.bytes = work.bytes;
    work.table.maxBytes = maxBytes - (all - work.table.bytes);
    gauge.reach(work.done, work.total);
  };
  try {
    account();
    return rival.attempt.advance(() => {
      account();
      return isOver() || performance.now() > end;
    });
  } finally {
    rival.milliseconds += performance.now() - start;
  }
}

/** `undefined` if another thread won, or if every strategy that fell to this one ran out of memory. */
export function compete(
  { problem, strategies }: HardPart,
  part: number,
  place: number,
  track: Track,
): Solved | undefined {
  const { board, gauge } = track;
  // A head start is for the first thread alone. By the time another joins, it has been used in vain.
  let rivals = strategies.map(
    (strategy): Rival => ({
      strategy,
      milliseconds: place === 0 ? 0 : 2 * Math.max(0, strategy.headStart),
      bytes: 0,
      isEvicted: false,
    }),
  );
  const all = rivals;
  try {
    while (!board.isClosed(part)) {
      const threads = board.entered(part);
      const mine = rivals.filter((rival) => all.indexOf(rival) % threads === place);
      for (const rival of all) if (!mine.includes(rival)) release(rival, gauge);
      if (mine.length === 0) break;
      const running = mine.filter((rival) => !rival.isEvicted);
      const rival = running.length > 0 ? running.reduce((a, b) => (debt(b) < debt(a) ? b : a)) : mine[0];
      try {
        const solved = takeTurn(rival, problem, () => board.isClosed(part) || board.entered(part) !== threads, track);
        if (solved !== undefined) return solved;
      } catch (error) {
        if (!(error instanceof OutOfMemory)) throw error;
        release(rival, gauge);
        if (running.length <= 1) rivals = rivals.filter((other) => other !== rival);
        rival.isEvicted = true;
      }
      track.onTurn?.();
    }
    return undefined;
  } finally {
    for (const rival of all) release(rival, gauge);
  }
}
