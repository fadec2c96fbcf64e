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

/** The weights of literals, which decide whether each variable is an assumption or a proposition. */
export class WeightTable {
  readonly #pairs = new Map<number, Pair>();

  get size(): number {
    return this.#pairs.size;
  }

  /** Throws a fault if the text is no weight from 0 to 1, or the literal has another. */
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

  /** The role of each weighted variable. Those whose weights are no probabilities go to `refuse`. */
  roles(refuse: (fault: Fault) => void): Map<number, Role> {
    const roles = new Map<number, Role>();
    for (const [variable, { positive, negative, line }] of this.#pairs) {
      const offset = Math.max(positive?.offset ?? 0, negative?.offset ?? 0);
      const role = (probability: number | undefined): unknown => roles.set(variable, { probability, offset, line });
      if (negative === undefined) role(positive?.value);
      else if (positive === undefined) role(complement(negative.value));
      else if (positive.value === 1 && negative.value === 1) role(undefined);
      else {
        const probability = probabilityOf(positive, negative);
        if (probability !== undefined) role(probability);
        else refuse(new Fault("bad-input", offset, mismatch(variable, positive, negative)));
      }
    }
    return roles;
  }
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
