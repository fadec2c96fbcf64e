/**
 * How much each assumption matters to a hypothesis, by the measures of reliability engineering.
 *
 * All of them follow from the degree of support with the assumption true and with it false, which one pass over each of
 * two BDDs gives for every assumption at once.
 */
import { positive } from "../logic/literal.js";
import type { Wide } from "../probability/wide.js";
import { Inquiry } from "./inquiry.js";
import type { OpenBase } from "./open-base.js";
import { parseHypothesis } from "./query.js";
import { Influence } from "./sensitivity.js";
import { DEFAULT_LIMIT, type Importance, type Measures, type RankingOptions } from "./types.js";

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

export function importance(base: OpenBase, text: string, options: RankingOptions): Importance {
  const { limit = DEFAULT_LIMIT } = options;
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
