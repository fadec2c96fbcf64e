/**
 * The scheduler: it runs work that may not finish, and is the one place that catches a lack of time or memory.
 *
 * No method wins on every model, and a loser may need a thousand times as long, so hard work is given to a portfolio of
 * rivals. They take turns, and each keeps its state between its turns. Turns are counted in steps, so a run on one
 * thread repeats exactly; the clock is only the deadline.
 */
import { OutOfMemory, OutOfTime } from "../errors.js";
import { TUNABLES } from "../tunables.js";

/** A computation that can be paused. It yields the number of steps that each of its turns took. */
export type Work<Result> = Generator<number, Result, void>;

/**
 * Why there is no exact result. `bounds` are those of the file or the question. A method is `unsuited` if it does not
 * apply, or has used up its budget of steps.
 */
export type Reason = "time" | "memory" | "bounds" | "unsuited";

export interface Exact<Value> {
  readonly kind: "exact";
  readonly value: Value;
}

/** Less than was asked for, but sure: an interval, or part of a list. */
export interface Bounded<Value> {
  readonly kind: "bounded";
  readonly value: Value;
  readonly reason: Reason;
}

export interface Unavailable {
  readonly kind: "unavailable";
  readonly value?: undefined;
  readonly reason: Reason;
}

export type Outcome<Value> = Exact<Value> | Unavailable;

/** The value if it is exact. */
export const ifExact = <Value>(outcome: Outcome<Value> | Bounded<unknown> | undefined): Value | undefined =>
  outcome?.kind === "exact" ? outcome.value : undefined;

export const exact = <Value>(value: Value): Exact<Value> => ({ kind: "exact", value });
export const bounded = <Value>(value: Value, reason: Reason): Bounded<Value> => ({ kind: "bounded", value, reason });
export const unavailable = (reason: Reason): Unavailable => ({ kind: "unavailable", reason });

export interface Rival<Result> {
  /** The work returns `undefined` to withdraw. */
  start(): Work<Result | undefined>;
  /** Its part of the steps, relative to the others' (default 1). It is read again before each turn. */
  readonly share?: number;
  /** The steps that it has before the others begin; if negative, those by which it starts late. */
  readonly headStart?: number;
  /** Whether it is to go on after so many steps. One that is not loses its state, but may be wanted again later. */
  isWanted?(steps: number): boolean;
}

interface Entry<Result> {
  readonly rival: Rival<Result>;
  work?: Work<Result | undefined>;
  steps: number;
  /** A rival is `crowded out` if its memory ran out while others held some. It starts again when it can be alone. */
  state: "running" | "crowded out" | "ended";
}

function reasonOf(error: unknown): Reason {
  if (error instanceof OutOfTime) return "time";
  if (error instanceof OutOfMemory) return "memory";
  throw error;
}

/** Ends paused work, which lets its `finally` blocks give back what it holds. */
const close = (work: Work<unknown> | undefined): void => void work?.return(undefined);

function stop(entry: Entry<unknown>): void {
  close(entry.work);
  entry.work = undefined;
}

/** The rival with the lowest value has the next turn. */
const usage = ({ rival, steps }: Entry<unknown>): number =>
  (steps + TUNABLES.schedule.firstTurn - (rival.headStart ?? 0)) / (rival.share ?? 1);

/** The result of the first rival that has one. */
export function* portfolio<Result>(rivals: readonly Rival<Result>[]): Work<Outcome<Result>> {
  const entries = rivals.map((rival): Entry<Result> => ({ rival, steps: 0, state: "running" }));
  let reason: Reason = "unsuited";
  try {
    while (reason !== "time") {
      const wanted = entries.filter(
        ({ rival, state, steps }) => state !== "ended" && rival.isWanted?.(steps) !== false,
      );
      for (const entry of entries) if (!wanted.includes(entry)) stop(entry);
      if (wanted.length === 0) break;
      const running = wanted.filter(({ state }) => state === "running");
      const next = running.reduce((a, b) => (usage(b) < usage(a) ? b : a), running[0] ?? wanted[0]);
      let turn: IteratorResult<number, Result | undefined>;
      try {
        next.work ??= next.rival.start();
        turn = next.work.next();
      } catch (error) {
        reason = reasonOf(error);
        next.work = undefined;
        next.state = wanted.some(({ work }) => work !== undefined) ? "crowded out" : "ended";
        continue;
      }
      if (!turn.done) {
        next.steps += turn.value;
        yield turn.value;
      } else if (turn.value === undefined) next.state = "ended";
      else return exact(turn.value);
    }
    return unavailable(reason);
  } finally {
    for (const entry of entries) stop(entry);
  }
}

/** The outcome of one piece of work, within a budget of steps. */
export function tried<Result>(work: Work<Result>, maxSteps: number = Number.POSITIVE_INFINITY): Work<Outcome<Result>> {
  return portfolio([{ start: () => work, isWanted: (steps) => steps < maxSteps }]);
}

/** The outcome of work that cannot be paused. */
export function outcomeOf<Result>(work: () => Result): Outcome<Result> {
  try {
    return exact(work());
  } catch (error) {
    return unavailable(reasonOf(error));
  }
}

/** The results that a computation yields before it ends, or runs out of time or memory. */
export function* untilExhausted<Result>(results: Iterable<Result>): Generator<Result> {
  try {
    yield* results;
  } catch (error) {
    reasonOf(error);
  }
}

/** The last of those results, for a computation whose results get better and better. */
export function bestOf<Result>(results: Iterable<Result>): Result | undefined {
  let best: Result | undefined;
  for (const result of untilExhausted(results)) best = result;
  return best;
}

/** The value, for a caller that cannot do without it. */
export function required<Value>(outcome: Outcome<Value> | Bounded<unknown>): Value {
  if (outcome.kind === "exact") return outcome.value;
  throw outcome.reason === "time" ? new OutOfTime() : new OutOfMemory();
}

/** Work that is already done. */
// biome-ignore lint/correctness/useYield: it has no turn to take.
export function* immediately<Result>(result: Result): Work<Result> {
  return result;
}

/** Runs work to its end. */
export function finish<Result>(work: Work<Result>): Result {
  for (let turn = work.next(); ; turn = work.next()) if (turn.done) return turn.value;
}

/**
 * Work that several rivals need. It is done once, in the turns of all that wait for it, and its result is kept. If they
 * all give up, so does the work.
 */
export function shared<Result>(start: () => Work<Result>): () => Work<Result> {
  let run: { readonly work: Work<Outcome<Result>>; waiting: number; outcome?: Outcome<Result> } | undefined;
  return function* () {
    run ??= { work: tried(start()), waiting: 0 };
    const joined = run;
    joined.waiting++;
    try {
      while (joined.outcome === undefined) {
        const turn = joined.work.next();
        if (turn.done) joined.outcome = turn.value;
        else yield turn.value;
      }
      return required(joined.outcome);
    } finally {
      if (--joined.waiting === 0 && joined.outcome?.kind !== "exact") {
        close(joined.work);
        run = undefined;
      }
    }
  };
}
