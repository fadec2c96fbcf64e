/**
 * Races the hard parts of one base across the pool. Each thread takes the parts that no one has, and then joins those
 * that are still open, where it gets some of their strategies.
 */
import { OutOfMemory } from "../../errors.js";
import { Assistants, type Call, deliver } from "../../pool/assistants.js";
import { checkDeadline, type Resources } from "../../pool/resources.js";
import type { Finished } from "../attempt.js";
import { RaceState } from "./race-state.js";
import { type HardPart, type Racer, schedule } from "./scheduler.js";

const WAIT_MS = 20;

interface Work {
  readonly parts: readonly HardPart[];
  /** The words of a `RaceState`. */
  readonly state: Int32Array;
}

interface Result {
  readonly part: number;
  readonly solved: Finished;
}

function workOnParts(parts: readonly HardPart[], racer: Racer, onSolved: (result: Result) => void): void {
  const { state } = racer;
  const entered = new Set<number>();
  for (const onlyUntaken of [true, false]) {
    for (const [index, part] of parts.entries()) {
      if (entered.has(index) || state.isClosed(index) || (onlyUntaken && state.entered(index) > 0)) continue;
      entered.add(index);
      const solved = schedule(part, index, state.enter(index), racer);
      if (solved !== undefined) {
        onSolved({ part: index, solved });
        state.close(index);
      }
      state.leave(index);
    }
  }
}

/** The solution of each part. */
export function race(parts: readonly HardPart[], resources: Resources): Finished[] {
  const state = RaceState.of(parts.length);
  const useful = parts.length * parts[0].strategies.length - 1;
  const assistants = new Assistants<Work, Result>("assistRace", { parts, state: state.words }, resources, useful);
  const solutions: Finished[] = [];
  try {
    workOnParts(parts, { state, resources, onTurn: () => assistants.callIfDue() }, ({ part, solved }) => {
      solutions[part] = solved;
    });
    for (const part of parts.keys()) {
      while (!state.isClosed(part) && !state.haveAllLeft(part)) state.awaitClosing(part, WAIT_MS);
    }
    for (const part of parts.keys()) {
      if (state.isClosed(part)) continue;
      checkDeadline(resources);
      if (assistants.called === 0) throw new OutOfMemory();
      // Its strategies shared the memory with other threads. Try them again with all of it.
      [solutions[part]] = race([parts[part]], { ...resources, assistants: 0 });
    }
    for (const { part, solved } of assistants.results()) solutions[part] = solved;
    return solutions;
  } finally {
    for (const part of parts.keys()) state.close(part);
    assistants.dismiss();
  }
}

export function assistRace(call: Call<Work>): void {
  const { parts, state } = call.work;
  workOnParts(parts, { state: new RaceState(state), resources: call.resources }, (result) => deliver(call, result));
}
