/** The degree of a hypothesis, or the frequency of a total, as the model's expressions vary with the time or with draws. */
import { usage } from "../check.js";
import { type Environment, prepare, type Sampling, type Value } from "../logic/expression/evaluate.js";
import { type Condition, type Expression, MISSION_TIME } from "../logic/expression/expression.js";
import { LANES, type MassCircuit, MassPasses, type MassSlots } from "../probability/mass-circuit.js";
import { checkCondition, SLACK, withReason } from "./parameters.js";

/** All that is needed, as plain data that can go to other threads. */
export interface Varying {
  /** Only those that are used, each after those that it uses. */
  readonly parameters: ReadonlyMap<string, Expression>;
  readonly conditions: readonly Condition[];
  /** By variable: the probabilities that stay. */
  readonly fixed: Float64Array;
  readonly events: readonly { readonly variable: number; readonly name: string; readonly expression: Expression }[];
  /** The values of each choice that share a probability, which is 1 unless the question sets the others. */
  readonly choices: readonly { readonly values: readonly number[]; readonly share: number }[];
  readonly circuit: MassCircuit;
  /** The result is the sum of these degrees, each times its frequency. */
  readonly terms: readonly { readonly frequency: Expression; readonly parts: readonly MassSlots[] }[];
}

/** Evaluates each parameter once for each case, which is a time or a trial. */
export class ParameterValues implements Environment {
  readonly sampling: Sampling | undefined;
  readonly #places = new Map<string, number>();
  readonly #values: Float64Array;
  readonly #parameters: Value[] = [];
  #time: number | undefined;

  constructor(parameters: Varying["parameters"], sampling?: Sampling) {
    this.sampling = sampling;
    this.#values = new Float64Array(parameters.size);
    for (const [name, expression] of parameters) {
      const value = prepare(expression, this);
      this.#places.set(name, this.#parameters.length);
      this.#parameters.push(name === MISSION_TIME ? () => this.#time ?? value() : value);
    }
  }

  parameter(name: string): Value {
    const [values, place] = [this.#values, this.#places.get(name) ?? -1];
    return () => values[place];
  }

  /** Without a time, it is the mission time. */
  next(time?: number): void {
    this.#time = time;
    for (let i = 0; i < this.#parameters.length; i++) this.#values[i] = this.#parameters[i]();
  }
}

export class Evaluation {
  /** How many trials drew a value outside its range. */
  outOfRange = 0;
  readonly #varying: Varying;
  readonly #parameters: ParameterValues;
  readonly #conditions: readonly Value[];
  readonly #events: readonly Value[];
  readonly #frequencies: readonly Value[];
  readonly #passes: MassPasses;
  readonly #probabilities: Float64Array;
  /** By term, and then by lane. */
  readonly #weights: Float64Array;
  #isOutside = false;

  /** Without a sampler, each deviate stands for its mean, and a value outside its range is an error. */
  constructor(varying: Varying, sampler?: Sampling["sampler"]) {
    const outOfRange = (): void => {
      this.#isOutside = true;
    };
    this.#varying = varying;
    this.#parameters = new ParameterValues(varying.parameters, sampler && { sampler, outOfRange });
    this.#conditions = varying.conditions.map(({ expression }) => prepare(expression, this.#parameters));
    this.#events = varying.events.map(({ expression }) => prepare(expression, this.#parameters));
    this.#frequencies = varying.terms.map(({ frequency }) => prepare(frequency, this.#parameters));
    this.#passes = new MassPasses(varying.circuit);
    this.#probabilities = varying.fixed.slice();
    this.#weights = new Float64Array(LANES * varying.terms.length);
  }

  /** `NaN` if the evidence has probability 0. */
  at(time: number): number {
    withReason(`at time ${time}`, () => this.#set(0, time));
    this.#passes.run();
    return this.#result(0);
  }

  /** `NaN` for a trial in which the evidence has probability 0. */
  trials(count: number, tick: () => void): Float64Array {
    const results = new Float64Array(count);
    withReason("in a trial", () => {
      for (let first = 0; first < count; first += LANES) {
        const lanes = Math.min(LANES, count - first);
        for (let lane = 0; lane < lanes; lane++) this.#set(lane);
        this.#passes.run();
        for (let lane = 0; lane < lanes; lane++) results[first + lane] = this.#result(lane);
        tick();
      }
    });
    return results;
  }

  #set(lane: number, time?: number): void {
    const { conditions, events, choices, terms } = this.#varying;
    const probabilities = this.#probabilities;
    this.#isOutside = false;
    this.#parameters.next(time);
    for (let i = 0; i < conditions.length; i++) checkCondition(conditions[i], this.#conditions[i]());
    for (let i = 0; i < events.length; i++) {
      const value = this.#events[i]();
      probabilities[events[i].variable] =
        value >= 0 && value <= 1 ? value : this.#nearest(value, `the probability of ${events[i].name}`);
    }
    for (const { values, share } of choices) {
      let total = 0;
      for (const value of values) total += probabilities[value];
      if (total === 0 && share > SLACK) throw usage("the values of a choice would not sum to 1");
      for (const value of values) probabilities[value] &&= share * (probabilities[value] / total);
    }
    for (let i = 0; i < terms.length; i++) {
      const value = this.#frequencies[i]();
      this.#weights[LANES * i + lane] = value >= 0 ? value : this.#nearest(value, "a frequency");
    }
    this.#passes.set(lane, probabilities);
    if (this.#isOutside) this.outOfRange++;
  }

  #nearest(value: number, what: string): number {
    const nearest = Number(value > 1);
    if (Math.abs(value - nearest) <= SLACK) return nearest;
    if (this.#parameters.sampling === undefined) throw usage(`${what} is ${value}, which is out of its range`);
    this.#isOutside = true;
    return nearest;
  }

  #result(lane: number): number {
    const { terms } = this.#varying;
    let total = 0;
    for (let i = 0; i < terms.length; i++)
      for (const part of terms[i].parts) total += this.#weights[LANES * i + lane] * this.#passes.degree(lane, part);
    return total;
  }
}
