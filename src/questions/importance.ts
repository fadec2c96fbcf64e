/**
 * How much each assumption matters to a hypothesis, by the measures of reliability engineering.
 *
 * All of them follow from the degree of support with the assumption true and with it false, which the
 * derivatives of its masses give for every assumption at once.
 */

import * as Type from "@sinclair/typebox";
import { positive } from "../logic/literal.js";
import { onOff } from "../options.js";
import { Inquiry } from "../plan/inquiry.js";
import { type Influence, influenceOfSum } from "../probability/influence.js";
import { degreeOf } from "../probability/masses.js";
import type { Wide } from "../probability/wide.js";
import type { OpenBase } from "../query/open-base.js";
import { ifExact } from "../schedule/scheduler.js";
import { unionGoals, withFussellVesely } from "./fussell-vesely.js";
import { RANKING_OPTIONS } from "./options.js";
import { type HypothesisInput, type HypothesisQuestion, totalNamed } from "./question.js";
import { CUT, DEGREE, NUMBER, orNull, REMARKS, TEXT, type TypeOf, WHOLE } from "./reply.js";
import { partGoals, SEVERAL_INITIATORS, sumOf, weightedHypotheses, weightedSum } from "./totals.js";

const OPTIONS = {
  ...RANKING_OPTIONS,
  fussellVesely: onOff("Add the Fussell-Vesely measure, from the cut sets"),
};

const MEASURES = Type.Object({
  assumption: TEXT,
  probability: DEGREE,
  /** P₁ − P₀. */
  birnbaum: NUMBER,
  /** `birnbaum` · `probability` / P. */
  criticality: NUMBER,
  /** The probability of the assumption, given that the hypothesis is proved. */
  diagnostic: NUMBER,
  /** Risk achievement worth: P₁ / P. */
  raw: NUMBER,
  /** Risk reduction worth: P / P₀. */
  rrw: NUMBER,
  /** On request: the degree of the union of the cut sets that hold its fault, over P. */
  fussellVesely: Type.Optional(NUMBER),
});

const REPLY = Type.Object({
  hypothesis: TEXT,
  support: DEGREE,
  /** Of a total. It then takes the place of P in the measures. */
  frequency: Type.Optional(NUMBER),
  /** The most critical first; `null`, with a note, if the degree has no numbers to work with. */
  importance: orNull(Type.Array(MEASURES)),
  /** Whatever `limit` is. */
  count: WHOLE,
  cut: CUT,
  ...REMARKS,
});

/** With P the degree of support, and P₁ and P₀ that with the assumption true and false. `null` where one divides by 0. */
export interface Measures extends TypeOf<typeof MEASURES> {}
export interface Importance extends TypeOf<typeof REPLY> {}

export const importance: HypothesisQuestion<typeof OPTIONS, Importance> = {
  summary: "Rank the assumptions by how much they matter to a hypothesis",
  examples: [["cooling.db NoCooling", "Which basic events matter most?"]],
  hypothesis: "A formula, such as a top gate",
  options: OPTIONS,
  reply: REPLY,
  goals: (inquiry, input) => ({
    ...partGoals("importance", inquiry.base, input.hypothesis),
    ...(input.fussellVesely && unionGoals(inquiry, input.hypothesis, [])),
  }),
  answer,
  mentions: (reply) => [reply.hypothesis.trim(), ...(reply.importance ?? []).map(({ assumption }) => assumption)],
};

/** `null` for a division by 0, and for a ratio too large for a double. */
function ratio(part: Wide, whole: Wide): number | null {
  const value = whole.isZero ? Number.NaN : part.copy().divide(whole).toNumber();
  return Number.isFinite(value) ? value : null;
}

function measuresOf({ base, weights }: Inquiry, influence: Influence, variable: number): Measures {
  const probability = weights.probability(positive(variable));
  const { ifTrue, ifFalse, gain } = influence.of(variable);
  // Each degree is a quotient, so every measure is written as one product over another.
  const { proved, consistent } = influence;
  const both = ifTrue.consistent.copy().multiply(ifFalse.consistent);
  return {
    assumption: base.stored.symbols[variable].name,
    probability: weights.probabilities[variable],
    birnbaum: ratio(gain, both),
    criticality: ratio(gain.copy().multiply(probability).multiply(consistent), both.multiply(proved)),
    diagnostic: weights.isKnown(positive(variable)) ? ratio(ifTrue.proved.copy().multiply(probability), proved) : null,
    raw: ratio(ifTrue.proved.copy().multiply(consistent), ifTrue.consistent.copy().multiply(proved)),
    rrw: ratio(ifFalse.consistent.copy().multiply(proved), ifFalse.proved.copy().multiply(consistent)),
  };
}

function answer(base: OpenBase, options: HypothesisInput<typeof OPTIONS>): Importance {
  const { hypothesis: text, limit } = options;
  const inquiry = new Inquiry(base, options);
  const { notes } = inquiry;
  const terms = weightedHypotheses(base, text, options);
  const weights = terms.flatMap(({ parts, weight }) => parts.map(() => weight));
  const parts = Object.values(inquiry.reach(partGoals("importance", base, text))).flatMap((reached, i) => {
    const masses = ifExact(reached);
    return masses ? { masses, weight: weights[i] } : [];
  });
  const isReached = parts.length === weights.length;
  const influence = notes.orNull(isReached ? influenceOfSum(parts) : undefined);
  const degrees = isReached ? parts.map(({ masses }) => notes.orNull(degreeOf(masses, "proved"))) : [null];
  const support = sumOf(degrees);
  const all = influence ? base.assumptions().map((variable) => measuresOf(inquiry, influence, variable)) : [];
  const size = (value: number | null): number => Math.abs(value ?? 0);
  all.sort((a, b) => size(b.criticality) - size(a.criticality) || size(b.birnbaum) - size(a.birnbaum));
  return {
    hypothesis: text,
    support: terms.length > 1 ? notes.add(SEVERAL_INITIATORS) : support && Math.min(support, 1),
    ...(totalNamed(base, text) && { frequency: isReached ? weightedSum(parts, (_, i) => degrees[i]) : null }),
    importance:
      influence &&
      (options.fussellVesely ? withFussellVesely(inquiry, text, all.slice(0, limit)) : all.slice(0, limit)),
    count: all.length,
    ...(all.length > limit && { cut: true }),
    ...inquiry.remarks,
  };
}
