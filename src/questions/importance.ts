/**
 * How much each assumption matters to a hypothesis, by the measures of reliability engineering.
 *
 * All of them follow from the degree of support with the assumption true and with it false, which one pass over each of
 * two BDDs gives for every assumption at once.
 */
import * as Type from "@sinclair/typebox";
import { positive } from "../logic/literal.js";
import type { Wide } from "../probability/wide.js";
import { Inquiry } from "../query/inquiry.js";
import type { OpenBase } from "../query/open-base.js";
import { Influence } from "../query/sensitivity.js";
import { RANKING_OPTIONS } from "./options.js";
import { type HypothesisInput, type HypothesisQuestion, parseHypothesis } from "./question.js";
import { CUT, DEGREE, NUMBER, orNull, REMARKS, TEXT, type TypeOf, WHOLE } from "./reply.js";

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
});

const REPLY = Type.Object({
  hypothesis: TEXT,
  support: DEGREE,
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

export const importance: HypothesisQuestion<typeof RANKING_OPTIONS, Importance> = {
  summary: "Rank the assumptions by how much they matter to a hypothesis",
  examples: [["cooling.db NoCooling", "Which basic events matter most?"]],
  hypothesis: "A formula, such as a top gate",
  options: RANKING_OPTIONS,
  reply: REPLY,
  answer,
  mentions: (reply) => [reply.hypothesis.trim(), ...(reply.importance ?? []).map(({ assumption }) => assumption)],
};

/** `null` for a division by 0, and for a ratio too large for a double. */
function ratio(part: Wide, whole: Wide): number | null {
  const value = whole.isZero ? Number.NaN : part.copy().divide(whole).toNumber();
  return Number.isFinite(value) ? value : null;
}

function measuresOf(influence: Influence, level: number): Measures {
  const { space, weights, measured } = influence.conditioning;
  const probability = weights.probability(positive(level));
  const { ifTrue, ifFalse, gain } = influence.of(level);
  // Each degree is a quotient, so every measure is written as one product over another.
  const [proved, consistent] = [influence.proved, measured.holds];
  const both = ifTrue.consistent.copy().multiply(ifFalse.consistent);
  return {
    assumption: space.nameAt(level),
    probability: weights.probabilities[level],
    birnbaum: ratio(gain, both),
    criticality: ratio(gain.copy().multiply(probability).multiply(consistent), both.multiply(proved)),
    diagnostic: weights.isKnown(positive(level)) ? ratio(ifTrue.proved.copy().multiply(probability), proved) : null,
    raw: ratio(ifTrue.proved.copy().multiply(consistent), ifTrue.consistent.copy().multiply(proved)),
    rrw: ratio(ifFalse.consistent.copy().multiply(proved), ifFalse.proved.copy().multiply(consistent)),
  };
}

function answer(base: OpenBase, options: HypothesisInput<typeof RANKING_OPTIONS>): Importance {
  const { hypothesis: text, limit } = options;
  const hypothesis = parseHypothesis(base, text);
  const inquiry = new Inquiry(base, options);
  const { notes } = inquiry;
  const cases = inquiry.about(hypothesis).cases();
  const influence = cases === undefined ? notes.outOfReach() : Influence.within(cases);
  const all = influence?.conditioning.space.assumptions.map((level) => measuresOf(influence, level)) ?? [];
  const size = (value: number | null): number => Math.abs(value ?? 0);
  all.sort((a, b) => size(b.criticality) - size(a.criticality) || size(b.birnbaum) - size(a.birnbaum));
  return {
    hypothesis: text,
    support: cases?.conditioning.degree(cases.proving) ?? null,
    importance: influence && all.slice(0, limit),
    count: all.length,
    ...(all.length > limit && { cut: true }),
    ...inquiry.searched,
    ...notes.field,
  };
}
