/**
 * Masses as one circuit of steps a · b + c · d over the probabilities, to evaluate under many sets of them.
 *
 * BDDs and elimination circuits both take this form. It is plain data, so it can go to other threads. Nothing is
 * subtracted, so doubles keep their digits; only where the evidence is too improbable for them is a pass made in wide numbers.
 */

import type { Literal } from "../logic/literal.js";
import { cached } from "../once.js";
import { withRoom } from "../with-room.js";
import { Wide } from "./wide.js";

/** The place of a value: 0 and 1 hold those numbers, then come the literals' probabilities, and then the steps. */
export type Slot = number;

export interface MassSlots {
  readonly proved: Slot;
  readonly consistent: Slot;
}

export interface MassCircuit {
  /** The variables whose probabilities it reads. */
  readonly variables: readonly number[];
  readonly firstStep: Slot;
  /** The four operands of each step. */
  readonly steps: Int32Array;
}

/** How many sets of probabilities one pass takes. They share the reading of the steps, and the processor overlaps them. */
export const LANES = 4;
const TOO_SMALL = 1e-100;

export class MassRecorder {
  readonly #variables = new Set<number>();
  readonly #known = new Map<object, unknown>();
  readonly #firstStep: Slot;
  #steps = new Int32Array(1024);
  #words = 0;

  constructor(variables: number) {
    this.#firstStep = 2 + 2 * variables;
  }

  get circuit(): MassCircuit {
    return { variables: [...this.#variables], firstStep: this.#firstStep, steps: this.#steps.slice(0, this.#words) };
  }

  weight(literal: Literal): Slot {
    this.#variables.add(literal >> 1);
    return 2 + literal;
  }

  step(a: Slot, b: Slot, c: Slot, d: Slot): Slot {
    if (b === 0 && (c === 1 || d === 1)) return c * d;
    if (d === 0 && (a === 1 || b === 1)) return a * b;
    this.#steps = withRoom(this.#steps, this.#words + 4);
    this.#steps.set([a, b, c, d], this.#words);
    this.#words += 4;
    return this.#firstStep + this.#words / 4 - 1;
  }

  /** What several hypotheses have in common is recorded once. */
  once<Recorded>(source: object, record: () => Recorded): Recorded {
    return cached(this.#known, source, record) as Recorded;
  }
}

export const bytesOf = ({ firstStep, steps }: MassCircuit): number =>
  steps.byteLength + 8 * LANES * (firstStep + steps.length / 4);

export class MassPasses {
  readonly #circuit: MassCircuit;
  /** By slot, and then by lane. */
  readonly #values: Float64Array;
  #wide: { readonly lane: number; readonly values: Float64Array } | undefined;

  constructor(circuit: MassCircuit) {
    this.#circuit = circuit;
    this.#values = new Float64Array(LANES * (circuit.firstStep + circuit.steps.length / 4)).fill(1, LANES, 2 * LANES);
  }

  /** `probabilities` is by variable. The values of each choice must sum to 1. */
  set(lane: number, probabilities: Float64Array): void {
    for (const variable of this.#circuit.variables) {
      const at = LANES * (2 + 2 * variable) + lane;
      this.#values[at] = probabilities[variable];
      this.#values[at + LANES] = 1 - probabilities[variable];
    }
  }

  run(): void {
    const { steps, firstStep } = this.#circuit;
    const values = this.#values;
    this.#wide = undefined;
    for (let at = 0, to = firstStep << 2; at < steps.length; ) {
      // The nodes of one level of a BDD come together, and share a and c.
      const a = steps[at];
      const c = steps[at + 2];
      const a0 = values[4 * a];
      const a1 = values[4 * a + 1];
      const a2 = values[4 * a + 2];
      const a3 = values[4 * a + 3];
      const c0 = values[4 * c];
      const c1 = values[4 * c + 1];
      const c2 = values[4 * c + 2];
      const c3 = values[4 * c + 3];
      do {
        const b = steps[at | 1] << 2;
        const d = steps[at | 3] << 2;
        values[to] = a0 * values[b] + c0 * values[d];
        values[to | 1] = a1 * values[b | 1] + c1 * values[d | 1];
        values[to | 2] = a2 * values[b | 2] + c2 * values[d | 2];
        values[to | 3] = a3 * values[b | 3] + c3 * values[d | 3];
        at += 4;
        to += 4;
      } while (at < steps.length && steps[at] === a && steps[at | 2] === c);
    }
  }

  /** The degree of support in the last pass; `NaN` if the evidence has probability 0. */
  degree(lane: number, { proved, consistent }: MassSlots): number {
    const whole = this.#values[LANES * consistent + lane];
    if (whole > TOO_SMALL) return Math.min(1, this.#values[LANES * proved + lane] / whole);
    if (this.#wide?.lane !== lane) this.#wide = { lane, values: this.#inWideNumbers(lane) };
    const { values } = this.#wide;
    const divisor = new Wide().load(values, consistent);
    return divisor.isZero ? Number.NaN : new Wide().load(values, proved).divide(divisor).toNumber();
  }

  #inWideNumbers(lane: number): Float64Array {
    const { steps, firstStep } = this.#circuit;
    const values = new Float64Array(3 * (firstStep + steps.length / 4));
    for (let slot = 0; slot < firstStep; slot++) new Wide(this.#values[LANES * slot + lane]).store(values, slot);
    const [first, second, factor] = [new Wide(), new Wide(), new Wide()];
    for (let at = 0; at < steps.length; at += 4) {
      first.load(values, steps[at]).multiply(factor.load(values, steps[at + 1]));
      second.load(values, steps[at + 2]).multiply(factor.load(values, steps[at + 3]));
      first.add(second).store(values, firstStep + at / 4);
    }
    return values;
  }
}
