/**
 * The methods of disjoint sums need independent assumptions, which the values of a choice are not. A choice is therefore read
 * as a series of independent tries: its nth value holds if the tries before it fail and its own succeeds.
 */
import { type Literal, negate, positive } from "../logic/literal.js";
import { align, isLess, minus, sum } from "./decimal.js";
import { nearest } from "./rounding.js";
import type { Term } from "./term.js";
import { Weights } from "./weights.js";

/** Each try takes its value's variable. The terms hold values, and never their negations. */
export function asIndependent(weights: Weights): { readonly weights: Weights; readonly convert: (term: Term) => Term } {
  if (weights.choices.length === 0) return { weights, convert: (term) => term };
  const probabilities = [...weights.probabilities];
  const tries = new Map<Literal, Literal[]>();
  for (const values of weights.choices) {
    const exact = values.map((value) => weights.exact(positive(value)));
    const failed: Literal[] = [];
    let left = sum(exact);
    values.forEach((value, i) => {
      const later = minus(left, exact[i]);
      // The variable stands for the rarer outcome, since a double near 1 would lose the digits of its complement.
      const isLikely = isLess(later, exact[i]);
      const succeeds = positive(value) | Number(isLikely);
      probabilities[value] = left.digits === 0n ? 0 : nearest(...align(isLikely ? later : exact[i], left));
      tries.set(positive(value), i === values.length - 1 ? [...failed] : [...failed, succeeds]);
      failed.push(negate(succeeds));
      left = later;
    });
  }
  return {
    weights: new Weights(probabilities),
    convert: (term) => term.flatMap((literal) => tries.get(literal) ?? literal),
  };
}
