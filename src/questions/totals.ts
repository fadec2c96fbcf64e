/**
 * A total as a hypothesis. Within one initiating event it is the union of its sequences. Across initiating events it is
 * the sum of those unions, each times its frequency.
 */

import type { Goal } from "../engines/engine.js";
import { FALSE, type Formula, or } from "../logic/formula.js";
import { positive } from "../logic/literal.js";
import type { InitiatingEvent, Total } from "../logic/risk.js";
import type { OpenBase } from "../query/open-base.js";
import { type ParameterChanges, riskUnder } from "../query/parameters.js";
import { parseHypothesis, totalNamed } from "./question.js";

export interface WeightedHypothesis {
  readonly formula: Formula;
  /** The frequency, or 1 if there is none. */
  readonly weight: number;
  /** Formulas that exclude each other and whose union is `formula`. Their degrees add up, and are quicker to find. */
  readonly parts: readonly Formula[];
  /** Only for a total. */
  readonly initiatingEvent?: InitiatingEvent;
}

/** A term for each initiating event that leads to the total. */
export function termsOf(base: OpenBase, total: Total, changes: ParameterChanges): WeightedHypothesis[] {
  const { stored } = base;
  const { initiatingEvents = [], sequences = [], overlapping } = riskUnder(base, changes) ?? {};
  const [members, overlaps] = [new Set(total.sequences), new Set(overlapping)];
  const literalOf = (name: string): Formula => positive(stored.names.require(name, "total"));
  const held = sequences.filter(({ name }) => members.has(name));
  if (held.length === 0) return [{ formula: FALSE, weight: 1, parts: [FALSE] }];
  return initiatingEvents.flatMap((initiatingEvent) => {
    const names = held.filter((each) => each.initiatingEvent === initiatingEvent.name).map(({ name }) => name);
    if (names.length === 0) return [];
    const together = names.filter((name) => overlaps.has(name)).map(literalOf);
    const apart = names.filter((name) => !overlaps.has(name)).map(literalOf);
    const parts = together.length > 0 ? [...apart, or(together)] : apart;
    return { formula: or(names.map(literalOf)), weight: initiatingEvent.frequency ?? 1, parts, initiatingEvent };
  });
}

/** The terms of the total that the text names, or else the text as one formula of weight 1. */
export function weightedHypotheses(base: OpenBase, text: unknown, changes: ParameterChanges): WeightedHypothesis[] {
  const total = totalNamed(base, text);
  if (total !== undefined) return termsOf(base, total, changes);
  const formula = parseHypothesis(base, text);
  return [{ formula, weight: 1, parts: [formula] }];
}

export const SEVERAL_INITIATORS = "a total of several initiating events has a frequency, and no one probability";

/** The sum is `null` if a number is missing. */
export function sumOf(numbers: readonly (number | null | undefined)[]): number | null {
  let sum = 0;
  for (const number of numbers) {
    if (number === null || number === undefined) return null;
    sum += number;
  }
  return sum;
}

/** The same for each term's number times its weight. */
export function weightedSum<Term extends { readonly weight: number }>(
  terms: readonly Term[],
  numberOf: (term: Term, index: number) => number | null | undefined,
): number | null {
  return sumOf(terms.map(numberOf).map((number, index) => number && terms[index].weight * number));
}

/** A goal for each formula. One alone goes by the name, and several by the name and a number. */
export const numbered = <Value>(name: string, goals: readonly Value[]): Record<string, Value> =>
  Object.fromEntries(goals.map((goal, i) => [goals.length === 1 ? name : `${name} ${i + 1}`, goal]));

/** The masses of each part of the hypothesis. With all derivatives, they hold for any probabilities. */
export function partGoals(name: string, base: OpenBase, text: string): Record<string, Goal<"masses">> {
  const parts = weightedHypotheses(base, text, {}).flatMap(({ parts }) => parts);
  return numbered(
    name,
    parts.map((hypothesis) => ({ kind: "masses", hypothesis, derivatives: "all" })),
  );
}
