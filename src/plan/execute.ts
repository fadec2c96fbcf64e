/**
 * Carries out the plans of a question's goals that need a search.
 *
 * All their rivals take turns in one portfolio, so no goal is starved by another that is hopeless, and work that two
 * goals share is done once. The clock divides the time once: the last part goes to the fallbacks of the open goals.
 */

import { assert } from "../assert.js";
import type { Context, Goal, GoalKind, Method, Partials, Prospect, Result, Run } from "../engines/engine.js";
import { ENGINES } from "../engines/index.js";
import { OutOfMemory } from "../errors.js";
import { forShare, type Resources } from "../pool/resources.js";
import {
  bounded,
  finish,
  immediately,
  portfolio,
  type Reason,
  type Rival,
  required,
  type Unavailable,
  unavailable,
  type Work,
} from "../schedule/scheduler.js";
import { TUNABLES } from "../tunables.js";
import { type Attempt, isSearch } from "./planner.js";

export type Reached<Kind extends GoalKind = GoalKind> = Result<Kind> | Unavailable;

/** A goal on its way. */
export interface Pending {
  readonly goal: Goal;
  readonly attempts: readonly Attempt[];
  result?: Result<GoalKind>;
  offered?: () => Partials[GoalKind];
}

/** One engine's work on one goal. */
export function workOf(goal: Goal, { engine }: Attempt, run: Run<GoalKind>): Work<Result<GoalKind> | undefined> {
  const method = ENGINES[engine][goal.kind] as Method<GoalKind> | undefined;
  assert(method !== undefined, "a plan names only engines that can reach its goal");
  const work = method(goal, run);
  return work !== undefined && "next" in work ? work : immediately(work);
}

/** The steps by which a rival that is `late` starts behind. With a minor share, it waits that many times longer. */
const LATE_STEPS = { one: 2_000_000, many: 200_000 };

/** The attempt as a rival. It gives the goal its result, and wins if that is exact. */
function rivalOf(pending: Pending, attempt: Attempt, context: Context, resources: Resources): Rival<true> {
  const { minorShare } = TUNABLES.search;
  const shares: Record<Prospect, number> = { sure: Number.POSITIVE_INFINITY, likely: 4, unlikely: minorShare / 2 };
  const { role, label } = attempt;
  const others = pending.attempts.filter((other) => other !== attempt);
  // Where the others pay for each literal, one that serves them all at once is their equal.
  const servesMany = pending.goal.kind === "literals";
  const rival = {
    share: role === "first" ? shares.sure : role === "late" && !servesMany ? minorShare : 1,
    headStart: role === "late" ? -LATE_STEPS[servesMany ? "many" : "one"] : 0,
    *start(): Work<true | undefined> {
      if (isSearch(attempt)) context.took("search");
      const result = yield* workOf(pending.goal, attempt, {
        context,
        label,
        resources: () => resources,
        offer(partial) {
          pending.offered = partial;
        },
        expect(prospect) {
          rival.share = role === "late" && prospect === "likely" ? minorShare : shares[prospect];
          // A long shot is not worth keeping a fallback waiting.
          return prospect !== "unlikely" || others.length === 0 || others.some((other) => other.role !== "fallback");
        },
      });
      pending.result = result ?? pending.result;
      return result?.kind === "exact" || undefined;
    },
  };
  return rival;
}

/** The first goal is the one that matters most, and gets most of the steps. */
function rivalsOf(
  goals: readonly Pending[],
  context: Context,
  resources: Resources,
  onEnded: () => void,
): Rival<never>[] {
  return goals.map((pending, index) => ({
    share: index === 0 ? 1 : TUNABLES.search.minorShare,
    *start() {
      const attempts = pending.attempts.filter(({ role }) => role !== "fallback");
      const outcome = yield* portfolio(attempts.map((attempt) => rivalOf(pending, attempt, context, resources)));
      if (outcome.kind === "unavailable" && outcome.reason !== "unsuited") required(outcome);
      onEnded();
      return undefined;
    },
  }));
}

/** `resources` are those of all the search. `onEnded` is called each time that the rivals for a goal have ended. */
export function execute(
  goals: readonly Pending[],
  context: Context,
  resources: Resources,
  onEnded: () => void,
): Reached[] {
  const { budget } = context.base;
  const fallbacks = (): { pending: Pending; attempt: Attempt }[] =>
    goals
      .filter(({ result }) => result?.kind !== "exact")
      .flatMap((pending) =>
        pending.attempts.filter(({ role }) => role === "fallback").map((attempt) => ({ pending, attempt })),
      );
  const forRivals = fallbacks().length === 0 ? resources : forShare(resources, TUNABLES.search.rivals);
  const outcome = budget.until(forRivals.deadline, () =>
    finish(portfolio(rivalsOf(goals, context, forRivals, onEnded))),
  );
  const reason: Reason = outcome.kind === "exact" ? "unsuited" : outcome.reason;
  // A question that had only a share of the memory is asked again with all of it, and does not settle for less.
  if (reason === "memory" && budget.mayGrow && goals.some(({ result }) => result === undefined))
    throw new OutOfMemory();
  fallbacks().forEach(({ pending, attempt }, index, all) => {
    const part = forShare(resources, 1 / (all.length - index));
    budget.until(part.deadline, () => finish(portfolio([rivalOf(pending, attempt, context, part)])));
  });
  return goals.map(({ result, offered }) => result ?? (offered ? bounded(offered(), reason) : unavailable(reason)));
}
