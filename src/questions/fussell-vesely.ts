/**
 * The Fussell-Vesely measure: the degree of the union of the cut sets that hold an assumption's fault, over that of the
 * hypothesis. For a total, both are sums over its initiating events, weighted by their frequencies.
 */
import type { Goal } from "../engines/engine.js";
import type { Inquiry } from "../plan/inquiry.js";
import type { Degree } from "../probability/masses.js";
import { outcomeOf } from "../schedule/scheduler.js";
import { numbered, weightedHypotheses, weightedSum } from "./totals.js";

export function unionGoals(
  { base }: Inquiry,
  hypothesis: string,
  variables: readonly number[],
): Record<string, Goal<"cutSetUnions">> {
  const terms = weightedHypotheses(base, hypothesis, {});
  return numbered(
    "fussellVesely",
    terms.map(({ formula }) => ({ kind: "cutSetUnions", hypothesis: formula, variables })),
  );
}

export function withFussellVesely<Row extends { readonly assumption: string }>(
  inquiry: Inquiry,
  hypothesis: string,
  rows: readonly Row[],
): (Row & { readonly fussellVesely: number | null })[] {
  if (rows.length === 0) return [];
  const { base, notes } = inquiry;
  const variables = rows.map(({ assumption }) => base.stored.names.require(assumption, "fussellVesely"));
  const { deadline } = base.budget.forSearch();
  const goals = Object.values(unionGoals(inquiry, hypothesis, variables));
  const terms = weightedHypotheses(base, hypothesis, inquiry.changes).map(({ weight }, i) => {
    const reached = outcomeOf(() => base.budget.until(deadline, () => inquiry.reach({ goal: goals[i] }).goal));
    return { weight, found: reached.value?.value };
  });
  const sum = (degreeOf: (term: (typeof terms)[number]) => Degree | undefined): number | null =>
    weightedSum(terms, (term) => notes.orNull<number>(degreeOf(term), "a Fussell-Vesely measure is"));
  const whole = sum(({ found }) => found?.support);
  inquiry.noteGuesses(undefined);
  return rows.map((row, i) => {
    const part = sum(({ found }) => found?.unions.get(variables[i]));
    return { ...row, fussellVesely: part === null || !whole ? null : part / whole };
  });
}
