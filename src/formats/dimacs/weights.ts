import { option } from "../../option-names.js";
import { Fault, mention } from "../fault.js";
import { complement, distributionOf, LEAST_SLACK, parseProbability, precisionOf } from "../probability.js";

interface Weight {
  readonly value: number;
  readonly text: string;
  readonly offset: number;
}

/** What a variable is. Without a probability, it is a proposition. */
export interface Role {
  readonly probability: number | undefined;
  readonly offset: number;
  readonly line: number;
}

interface Pair {
  positive?: Weight;
  negative?: Weight;
  readonly line: number;
}

export interface Reading {
  /** In the competition's dialect of 2020, a literal without a weight has the weight 1. */
  readonly isMissingOne: boolean;
  readonly normalise: boolean;
  readonly warn: (offset: number, message: string) => void;
  /** Runs the work, and reports any fault that it throws. */
  readonly attempt: (work: () => void) => void;
}

/** The weights of literals, which decide whether each variable is an assumption or a proposition. */
export class WeightTable {
  readonly #pairs = new Map<number, Pair>();

  get size(): number {
    return this.#pairs.size;
  }

  /** Throws a fault if the text is no weight, or the literal has another. */
  set(literal: number, text: string, offset: number, line: number): void {
    const value = parseProbability(text, offset, "weight");
    const pair = this.#pairs.get(Math.abs(literal)) ?? { line };
    const side = literal > 0 ? "positive" : "negative";
    const first = pair[side];
    if (first !== undefined && first.value !== value) {
      throw new Fault("bad-input", offset, `the literal ${literal} already has the weight ${first.text}`);
    }
    pair[side] = first ?? { value, text, offset };
    this.#pairs.set(Math.abs(literal), pair);
  }

  /** The probabilities of a choice's values, which then have no role of their own. Throws a fault if they are none. */
  takeChoice(name: string, variables: readonly number[], offset: number): number[] {
    const weights = variables.map((variable) => {
      const { positive, negative } = this.#pairs.get(variable) ?? {};
      if (positive !== undefined && negative?.value === 1) return positive;
      const message = `variable ${variable} is a value of ${mention(name)}, so it needs a weight, and its negation the weight 1`;
      throw new Fault("bad-input", offset, message);
    });
    for (const variable of variables) this.#pairs.delete(variable);
    return distributionOf(name, weights, offset);
  }

  /** The role of each weighted variable. One whose weights are no probabilities is reported, and left out. */
  roles(reading: Reading): Map<number, Role> {
    const roles = new Map<number, Role>();
    for (const [variable, pair] of this.#pairs) {
      const offset = Math.max(pair.positive?.offset ?? 0, pair.negative?.offset ?? 0);
      const { line } = pair;
      reading.attempt(() =>
        roles.set(variable, { probability: interpret(variable, pair, offset, reading), offset, line }),
      );
    }
    return roles;
  }
}

/** The probability of a variable; `undefined` for a proposition. */
function interpret(
  variable: number,
  pair: Pair,
  offset: number,
  { isMissingOne, normalise, warn }: Reading,
): number | undefined {
  const one = { value: 1, text: "1", offset };
  const { positive = one, negative = one } = pair;
  const refusal = (message: string): Fault => new Fault("bad-input", offset, message);
  const advice = `${option("normaliseWeights")} scales each variable's weights to a sum of 1`;
  const lone = positive === one ? negative : negative === one ? positive : undefined;
  if (lone !== undefined && !(isMissingOne && lone.value === 1)) {
    const only = `variable ${variable} has only one weight, ${lone.text}`;
    if (normalise && (isMissingOne || lone.value > 1)) warn(offset, `${only}; the other is read as 1`);
    else if (lone.value > 1) throw refusal(`the weight ${mention(lone.text)} is not between 0 and 1; ${advice}`);
    else {
      const rest = complement(lone.value);
      if (isMissingOne)
        warn(
          offset,
          `${only}; the other is read as ${rest}, but as 1 by the competition of 2020, and with ${option("normaliseWeights")}`,
        );
      return lone === positive ? lone.value : rest;
    }
  }
  if (positive.value === 1 && negative.value === 1 && !(normalise && lone === undefined)) return undefined;
  const greater = Math.max(positive.value, negative.value);
  if (greater === 0) throw refusal(`both weights of variable ${variable} are 0, which gives no probability`);
  if (!normalise) {
    const probability = greater > 1 ? undefined : probabilityOf(positive, negative);
    if (probability === undefined) throw refusal(`${mismatch(variable, positive, negative)}; ${advice}`);
    return probability;
  }
  // Halving is exact, and keeps the sum of large weights finite.
  const [yes, no] = [positive, negative].map(({ value }) => (greater > 1 ? value / 2 : value));
  const probability = yes / (yes + no);
  if (probability === 0 && positive.value > 0)
    throw refusal(`the probability of variable ${variable} is too small to tell from 0`);
  return probability;
}

/** `undefined` unless the weights sum to 1 as closely as they are printed. If they do, the more precise decides. */
function probabilityOf(positive: Weight, negative: Weight): number | undefined {
  const miss = Math.abs(positive.value + negative.value - 1) - 4 * Number.EPSILON;
  if (miss <= 0) return positive.value;
  const [yes, no] = [precisionOf(positive), precisionOf(negative)];
  if (miss > Math.max(LEAST_SLACK, yes.slack + no.slack)) return undefined;
  return no.unit < yes.unit ? complement(negative.value) : positive.value;
}

function mismatch(variable: number, positive: Weight, negative: Weight): string {
  const sum = Number((positive.value + negative.value).toPrecision(12));
  return (
    `the weights of variable ${variable}, ${positive.text} and ${negative.text}, sum to ${sum}; ` +
    "an assumption's weights sum to 1, and a proposition's are both 1"
  );
}
