import { cached } from "../../once.js";
import { option } from "../../option-names.js";
import { Fault, mention } from "../fault.js";
import {
  complement,
  distributionOf,
  LEAST_SLACK,
  parseProbability,
  precisionOf,
  type Written,
} from "../probability.js";
import type { Report } from "../report.js";
import type { Place } from "../source.js";

/** The weights of a variable's literals, and where the first and the last of them stand. */
interface Pair {
  positive?: Written;
  negative?: Written;
  readonly first: Place;
  last: Place;
}

/** What a variable is. Without a probability, it is a proposition. */
export interface Role extends Pick<Pair, "first" | "last"> {
  readonly probability: number | undefined;
}

interface Reading {
  /** In the competition's dialect of 2020, a literal without a weight has the weight 1. */
  readonly isMissingOne: boolean;
  readonly normalise: boolean;
}

const ONE: Written = { value: 1, text: "1" };

/** The weights of literals, which decide whether each variable is an assumption or a proposition. */
export class WeightTable {
  readonly #pairs = new Map<number, Pair>();

  get size(): number {
    return this.#pairs.size;
  }

  /** Throws a fault if the text is no weight, or the literal has another. */
  set(literal: number, text: string, place: Place): void {
    const value = parseProbability(text, "weight", place);
    const pair = cached(this.#pairs, Math.abs(literal), (): Pair => ({ first: place, last: place }));
    const side = literal > 0 ? "positive" : "negative";
    const known = pair[side];
    if (known !== undefined && known.value !== value)
      throw new Fault(place, `the literal ${literal} already has the weight ${known.text}`);
    if (known !== undefined) return;
    pair[side] = { value, text };
    pair.last = place;
  }

  /** The probabilities of a choice's values, which then have no role of their own. Throws a fault if they are none. */
  takeChoice(name: string, variables: readonly number[], place: Place): number[] {
    const weights = variables.map((variable) => {
      const { positive, negative } = this.#pairs.get(variable) ?? {};
      if (positive !== undefined && negative?.value === 1) return positive;
      const message = `variable ${variable} is a value of ${mention(name)}, so it needs a weight, and its negation the weight 1`;
      throw new Fault(place, message);
    });
    for (const variable of variables) this.#pairs.delete(variable);
    return distributionOf(name, weights, place);
  }

  /** The role of each weighted variable. One whose weights are no probabilities is reported, and left out. */
  roles(reading: Reading, report: Report): Map<number, Role> {
    const roles = new Map<number, Role>();
    for (const [variable, pair] of this.#pairs) {
      const { first, last } = pair;
      report.attempt(() =>
        roles.set(variable, { probability: interpret(variable, pair, reading, report), first, last }),
      );
    }
    return roles;
  }
}

/** The probability of a variable; `undefined` for a proposition. */
function interpret(
  variable: number,
  pair: Pair,
  { isMissingOne, normalise }: Reading,
  report: Report,
): number | undefined {
  const { positive = ONE, negative = ONE, last } = pair;
  const warn = (message: string): void => report.warn(last, "lone weights", message);
  const advice = `${option("normaliseWeights")} scales each variable's weights to a sum of 1`;
  const lone = positive === ONE ? negative : negative === ONE ? positive : undefined;
  if (lone !== undefined && !(isMissingOne && lone.value === 1)) {
    const only = `variable ${variable} has only one weight, ${lone.text}`;
    if (normalise && (isMissingOne || lone.value > 1)) warn(`${only}; the other is read as 1`);
    else if (lone.value > 1)
      throw new Fault(last, `the weight ${mention(lone.text)} is not between 0 and 1; ${advice}`);
    else {
      const rest = complement(lone.value);
      const otherwise = `but as 1 by the competition of 2020, and with ${option("normaliseWeights")}`;
      if (isMissingOne) warn(`${only}; the other is read as ${rest}, ${otherwise}`);
      return lone === positive ? lone.value : rest;
    }
  }
  if (positive.value === 1 && negative.value === 1 && !(normalise && lone === undefined)) return undefined;
  const greater = Math.max(positive.value, negative.value);
  if (greater === 0) throw new Fault(last, `both weights of variable ${variable} are 0, which gives no probability`);
  if (!normalise) {
    const probability = greater > 1 ? undefined : probabilityOf(positive, negative);
    if (probability === undefined) throw new Fault(last, `${mismatch(variable, positive, negative)}; ${advice}`);
    return probability;
  }
  // Halving is exact, and keeps the sum of large weights finite.
  const [yes, no] = [positive, negative].map(({ value }) => (greater > 1 ? value / 2 : value));
  const probability = yes / (yes + no);
  if (probability === 0 && positive.value > 0)
    throw new Fault(last, `the probability of variable ${variable} is too small to tell from 0`);
  return probability;
}

/** `undefined` unless the weights sum to 1 as closely as they are printed. If they do, the more precise decides. */
function probabilityOf(positive: Written, negative: Written): number | undefined {
  const miss = Math.abs(positive.value + negative.value - 1) - 4 * Number.EPSILON;
  if (miss <= 0) return positive.value;
  const [yes, no] = [precisionOf(positive.text), precisionOf(negative.text)];
  if (miss > Math.max(LEAST_SLACK, yes.slack + no.slack)) return undefined;
  return no.unit < yes.unit ? complement(negative.value) : positive.value;
}

function mismatch(variable: number, positive: Written, negative: Written): string {
  const sum = Number((positive.value + negative.value).toPrecision(12));
  return (
    `the weights of variable ${variable}, ${positive.text} and ${negative.text}, sum to ${sum}; ` +
    "an assumption's weights sum to 1, and a proposition's are both 1"
  );
}
