/**
 * The methods on terms need independent assumptions, which the values of a choice are not. A choice is therefore read
 * as a series of independent tries: its nth value holds if the tries before it fail and its own succeeds.
 */
import { type Literal, negate, positive } from "../logic/literal.js";
import type { Term } from "./term.js";
import { Weights } from "./weights.js";

/** Each try takes its value's variable. The terms hold values, and never their negations. */
export function asIndependent(weights: Weights): { readonly weights: Weights; readonly convert: (term: Term) => Term } {
  if (weights.choices.length === 0) return { weights, convert: (term) => term };
  const probabilities = [...weights.probabilities];
  const tries = new Map<Literal, Literal[]>();
  for (const values of weights.choices) {
    const own = values.map((value) => probabilities[value] ?? 0);
    values.forEach((value, i) => {
      const left = own.slice(i).reduce((a, b) => a + b);
      probabilities[value] = left === 0 ? 0 : own[i] / left;
      const failed = values.slice(0, i).map((earlier) => negate(positive(earlier)));
      tries.set(positive(value), i === values.length - 1 ? failed : [...failed, positive(value)]);
    });
  }
  return {
    weights: new Weights(probabilities),
    convert: (term) => term.flatMap((literal) => tries.get(literal) ?? literal),
  };
}
