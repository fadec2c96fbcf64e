/**
 * A hypothesis that the stored field cannot answer is compiled as a label of its own, within the question's time.
 * If all its supports cannot be had, those up to some order are; if its BDD cannot, two that lie on either side.
 */
import { EMPTY_CLAUSE, NO_CLAUSES } from "../../diagram/clause-sets.js";
import { lookup } from "../../diagram/lookup.js";
import { FALSE, type Formula, not } from "../../logic/formula.js";
import { forShare, type Resources } from "../../pool/resources.js";
import { bestOf, finish } from "../../schedule/scheduler.js";
import { widening } from "../../schedule/widening.js";
import { boundingFunction } from "../../solve/labels/bounding.js";
import type { LabelFunction } from "../../solve/labels/label.js";
import { exactFunction, labelImplicates } from "../../solve/labels/one-label.js";
import type { Solution } from "../../solve/problem.js";
import { ifAffordable } from "../../solve/take-turns.js";
import { TUNABLES } from "../../tunables.js";
import { type Finding, once, type Sets } from "../finding.js";
import type { OpenBase } from "../open-base.js";
import { ByFunction } from "./by-function.js";
import type { Context, Finder } from "./exact.js";

/** For a base with no assumptions, where a formula either follows or does not. */
export function bySolver({ search }: OpenBase): Finder {
  return { via: "search", factors: (formula) => [search.isSatisfiable(not(formula)) ? NO_CLAUSES : EMPTY_CLAUSE] };
}

/** `resources` gives what this hypothesis may use of the question's. */
export function bySearch(base: OpenBase, hypothesis: Formula, context: Context, resources: () => Resources): Finding {
  const shares = TUNABLES.search;
  const searched = once(() => base.search.taskFor(context.evidence.formulas, hypothesis));
  const compiling = (share: number): Resources => {
    // The compiler cannot be interrupted for a move to a worker, so that comes first.
    base.budget.expect(Number.POSITIVE_INFINITY);
    base.budget.expectDepth(searched().cnf.variableCount);
    return forShare(resources(), share);
  };
  const degrees = (own: LabelFunction): ByFunction => {
    const { goal } = base.search;
    return new ByFunction({ space: base.spaceFor(own.order), function: own }, goal, [goal, FALSE], context);
  };
  let exact: LabelFunction | undefined;

  const implicates = (): { readonly solution?: Solution; readonly completeUpTo: number } => {
    const upTo = (completeUpTo: number, own: Resources): { solution: Solution; completeUpTo: number } => {
      const bounds = Number.isFinite(completeUpTo) ? { maxHead: 1, maxOrder: completeUpTo } : {};
      return {
        solution: finish(labelImplicates({ ...searched(), bounds }, exact, { method: "auto" }, own)),
        completeUpTo,
      };
    };
    const all = ifAffordable(() => upTo(Number.POSITIVE_INFINITY, compiling(shares.whole)));
    if (all !== undefined) return all;
    const rest = compiling(shares.whole);
    function* rounds(): Generator<ReturnType<typeof upTo>> {
      for (const order of widening(0, base.assumptionCount, rest)) yield upTo(order, rest);
    }
    return bestOf(rounds()) ?? { completeUpTo: -1 };
  };
  const sets = once((): Sets => {
    const { solution, completeUpTo } = implicates();
    const space =
      solution === undefined ? base.spaceFor(new Int32Array(0)) : base.spaceFor(solution.order, () => solution.diagram);
    const under = (clause: readonly number[]): number =>
      lookup(space.sets, space.isAssumption, space.implicates, space.sets.clause(clause));
    return {
      space,
      weights: context.weightsIn(space),
      factors: [under([space.toLevels(base.search.goal)])],
      contradictions: under([]),
      completeUpTo: completeUpTo < base.assumptionCount ? completeUpTo : Number.POSITIVE_INFINITY,
    };
  });
  const cases = once(() => {
    exact = ifAffordable(() => finish(exactFunction(searched(), compiling(shares.exact))));
    return exact && degrees(exact).cases();
  });
  const interval = once(() => degrees(boundingFunction(searched(), compiling(shares.bounding))).interval());
  return { sets, cases, interval, searched };
}
