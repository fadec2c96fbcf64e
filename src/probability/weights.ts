/** The probabilities of assumption literals, in each form that the calculations need, worked out on first use. */

import type { Literal } from "../logic/literal.js";
import { cached, once } from "../once.js";
import { type Decimal, decimalOf, minus, ONE, plus, quotient, sum } from "./decimal.js";
import { Wide } from "./wide.js";

interface Weight {
  readonly value: Wide;
  /** Only lists need this, and it takes a factorisation. */
  readonly cost: () => number;
}

/** A value of a choice. */
interface Value {
  readonly exact: Decimal;
  /** The sum of the other values' probabilities. */
  readonly complement: Wide;
  /** The weights of its two literals in a measure. */
  readonly inMeasure: readonly Wide[];
}

const COST_UNIT = 2 ** 40;
const COST_OF_TWO = Math.round(Math.log10(2) * COST_UNIT);

/**
 * log10 of a whole number, in whole units. Each small prime factor is rounded on its own, so that equal products
 * (0.2 · 0.2 and 0.04) have exactly equal sums.
 */
function logarithm(whole: bigint): number {
  let rest = Number(whole);
  let sum = 0;
  for (let factor = 2; factor < 1000 && rest > 1 && rest <= Number.MAX_SAFE_INTEGER; factor++) {
    for (; rest % factor === 0; rest /= factor) {
      sum += factor === 5 ? COST_UNIT - COST_OF_TWO : Math.round(Math.log10(factor) * COST_UNIT);
    }
  }
  return sum + Math.round(Math.log10(rest) * COST_UNIT);
}

/** The weights of a literal and of its negation, from the decimal: 1 − 0.999999 is then 1e-6 to every digit. */
function weigh(probability: number): readonly Weight[] {
  const { digits, places } = decimalOf(probability);
  const weight = (whole: bigint): Weight => ({
    value: Wide.fraction(whole, places),
    cost: once(() => (whole === 0n ? Number.POSITIVE_INFINITY : places * COST_UNIT - logarithm(whole))),
  });
  const plain = weight(digits);
  if (probability < 1e-20) return [plain, { value: new Wide(1).subtract(plain.value), cost: () => 0 }];
  return [plain, weight(10n ** BigInt(places) - digits)];
}

/** What `Weights.cost` gives for a literal of this probability. */
export const costOf = (probability: number): number => weigh(probability)[0].cost();

export class Weights {
  /** By variable; `null` for a purely symbolic assumption. What a proposition has here is never read. */
  readonly probabilities: readonly (number | null)[];
  readonly choices: readonly (readonly number[])[];
  readonly hasUnknown: boolean;
  readonly #byVariable: (readonly Weight[] | undefined)[];
  readonly #byValue = new Map<number, readonly Weight[]>();
  /** By variable. */
  readonly #choices: (readonly number[] | undefined)[];
  readonly #values = new Map<number, Value>();
  #normaliser: Wide | undefined;

  /** `choices` lists the variables of each choice's values. */
  constructor(probabilities: readonly (number | null)[], choices: readonly (readonly number[])[] = []) {
    this.choices = choices;
    this.probabilities = probabilities;
    this.hasUnknown = probabilities.includes(null);
    this.#byVariable = new Array(probabilities.length);
    this.#choices = new Array(choices.length > 0 ? probabilities.length : 0);
    for (const choice of choices) for (const value of choice) this.#choices[value] = choice;
  }

  /** Turns a measure into a probability: one over the measure of "each choice has exactly one value". */
  get normaliser(): Wide {
    this.#normaliser ??= this.choices.reduce((product, choice) => {
      const total = choice.reduce((sum, value) => sum.add(this.probability(2 * value)), new Wide());
      return choice.reduce((rest, value) => rest.divide(this.of(2 * value + 1)), product.divide(total));
    }, new Wide(1));
    return this.#normaliser;
  }

  isKnown(literal: Literal): boolean {
    return this.probabilities[literal >> 1] !== null;
  }

  isValue(variable: number): boolean {
    return this.#choices[variable] !== undefined;
  }

  /** The values of the choice that the variable belongs to, if it does. */
  choiceOf(variable: number): readonly number[] | undefined {
    return this.#choices[variable];
  }

  /** The probability as a decimal. A choice's values sum to exactly 1. */
  exact(literal: Literal): Decimal {
    const holds = this.#value(literal >> 1)?.exact ?? this.#written(literal >> 1);
    return literal & 1 ? minus(ONE, holds) : holds;
  }

  /** The caller must not change the result. A symbolic assumption weighs ½, for results known not to depend on it. */
  probability(literal: Literal): Wide {
    const value = literal & 1 ? this.#value(literal >> 1) : undefined;
    return value?.complement ?? this.#weight(literal).value;
  }

  /**
   * The weight in a measure, which takes all variables to be independent. For a value of probability p it is
   * p / (1 + p): given that exactly one of its choice's values holds, that comes to p.
   */
  of(literal: Literal): Wide {
    return this.#value(literal >> 1)?.inMeasure[literal & 1] ?? this.#weight(literal).value;
  }

  /** −log of the weight as a whole number: sums of costs rank conjunctions alike in any order of addition. */
  cost(literal: Literal): number {
    return this.#weight(literal).cost();
  }

  /** The probability of a conjunction; `null` if it holds a symbolic assumption. */
  product(literals: readonly Literal[]): number | null {
    const product = new Wide(1);
    for (const literal of literals) {
      if (!this.isKnown(literal)) return null;
      product.multiply(this.probability(literal));
    }
    return product.toNumber();
  }

  /** `undefined` if the variable is no value of a choice. A choice is worked out when one of its values is first needed. */
  #value(variable: number): Value | undefined {
    const choice = this.#choices[variable];
    if (choice === undefined || this.#values.has(variable)) return choice && this.#values.get(variable);
    const written = choice.map((value) => this.#written(value));
    const total = sum(written);
    // Thirds, for one, sum to just under 1. What scaling them leaves over is far below the precision of any result.
    const scaled = minus(ONE, total).digits === 0n ? written : written.map((value) => quotient(value, total, 40));
    const remainder = minus(ONE, sum(scaled));
    const likeliest = choice.reduce((a, b) => (this.#number(b) > this.#number(a) ? b : a));
    choice.forEach((value, i) => {
      const probability = this.#weight(2 * value).value;
      const whole = new Wide(1).add(probability);
      const rest = minus(total, written[i]);
      this.#values.set(value, {
        exact: value === likeliest ? plus(scaled[i], remainder) : scaled[i],
        complement: Wide.fraction(rest.digits, rest.places),
        inMeasure: [probability.copy().divide(whole), new Wide(1).divide(whole)],
      });
    });
    return this.#values.get(variable);
  }

  #number(variable: number): number {
    return this.probabilities[variable] ?? 0.5;
  }

  #written(variable: number): Decimal {
    return decimalOf(this.#number(variable));
  }

  #weight(literal: Literal): Weight {
    let pair = this.#byVariable[literal >> 1];
    if (pair === undefined) {
      const probability = this.#number(literal >> 1);
      pair = cached(this.#byValue, probability, () => weigh(probability));
      this.#byVariable[literal >> 1] = pair;
    }
    return pair[literal & 1];
  }
}
