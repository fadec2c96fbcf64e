/**
 * The masses of a hypothesis from a circuit.
 *
 * A mass M is linear in each variable's distribution p, so with the variable fixed at a value v it is
 * M + ∂M/∂p(v) − Σ p(u) · ∂M/∂p(u). One backward pass gives that for every value. The conflict is 1 − M. Both
 * subtract, so a result that has lost its digits is worked out again in a way that does not.
 */

import { type Literal, negate } from "../logic/literal.js";
import { cached, once } from "../once.js";
import { type Decimal, toWide } from "../probability/decimal.js";
import type { MassRecorder, MassSlots } from "../probability/mass-circuit.js";
import type { Masses, Part } from "../probability/masses.js";
import { PRIME, residueOfDecimal, residueOfUnknown } from "../probability/symbolic.js";
import type { Weights } from "../probability/weights.js";
import { Wide } from "../probability/wide.js";
import { type Gate, LEAF, UNIT } from "./circuit.js";
import type { Eliminated } from "./eliminate.js";
import {
  backwards,
  forwards,
  gatesUnder,
  inWholeNumbers,
  leavesUnder,
  positiveIn,
  type WholeArithmetic,
} from "./evaluate.js";
import type { Marginal } from "./propagation.js";

/** A difference that is smaller than this share of its operands may have fewer than 13 good digits. */
const CANCELLED = 1e-15;

const hasCancelled = (difference: Wide, scale: Wide): boolean =>
  !scale.isZero && difference.copy().divide(scale).toNumber() < CANCELLED;

/** For each term, the sum of those before it and those after it, with no subtraction. */
function sumsOfOthers(terms: readonly Wide[]): Wide[] {
  const [before, after] = [new Wide(), new Wide()];
  const sums = terms.map((term) => {
    const sum = before.copy();
    before.add(term);
    return sum;
  });
  for (let i = terms.length - 1; i >= 0; i--) {
    sums[i].add(after);
    after.add(terms[i]);
  }
  return sums;
}

const modular = (weightOf: WholeArithmetic["weightOf"]): WholeArithmetic => ({
  one: 1n,
  weightOf,
  multiplyAdd: (a, b, c) => (a * b + c) % PRIME,
});

/** A circuit with one set of weights. */
export class Evaluated {
  readonly circuit: Eliminated;
  readonly weights: Weights;
  readonly tick: () => void;
  readonly values = once(() => forwards(this.circuit.gates, (literal) => this.weightOf(literal), this.tick));
  readonly #wide = new Map<Literal, Wide>();

  constructor(circuit: Eliminated, weights: Weights, tick: () => void) {
    this.circuit = circuit;
    this.weights = weights;
    this.tick = tick;
  }

  weightOf(literal: Literal): Wide {
    if (!this.weights.isValue(literal >> 1)) return this.weights.probability(literal);
    return cached(this.#wide, literal, () => toWide(this.weights.exact(literal)));
  }

  /** The values of the literal's variable. */
  rivalsOf(literal: Literal): Literal[] {
    return this.weights.choiceOf(literal >> 1)?.map((value) => 2 * value) ?? [literal & ~1, literal | 1];
  }

  areRivals(a: Literal, b: Literal): boolean {
    const choice = this.weights.choiceOf(a >> 1);
    return choice === undefined ? a >> 1 === b >> 1 : choice === this.weights.choiceOf(b >> 1);
  }
}

export class CircuitMasses implements Masses {
  readonly #evaluated: Evaluated;
  readonly #outputs: Readonly<Record<Part, Gate>>;
  readonly #residues = new Map<string, bigint>();

  /** Without a marginal, the hypothesis is never proved. */
  constructor(evaluated: Evaluated, marginal?: Marginal) {
    const { consistent } = evaluated.circuit;
    this.#evaluated = evaluated;
    this.#outputs = { proved: 0, unproved: consistent, ...marginal, consistent, conflict: consistent };
  }

  mass(part: Part): Wide {
    const mass = new Wide().load(this.#evaluated.values(), this.#outputs[part]);
    if (part !== "conflict") return mass;
    const conflict = new Wide(1).subtract(mass);
    return hasCancelled(conflict, mass) ? this.#smallConflict() : conflict;
  }

  given(part: Part): (literal: Literal) => Wide {
    const evaluated = this.#evaluated;
    const { circuit, weights, tick } = evaluated;
    const [output, mass] = [this.#outputs[part], this.mass(part)];
    const derivatives = backwards(circuit.gates, evaluated.values(), output, tick);
    const byValue = new Map<Literal, Wide>();
    const cancelled: Literal[] = [];
    for (const leaf of derivatives.keys()) {
      if (byValue.has(leaf)) continue;
      const values = evaluated.rivalsOf(leaf);
      const slopes = values.map((value) => derivatives.get(value) ?? new Wide());
      const mean = values.reduce(
        (sum, value, i) => sum.add(slopes[i].copy().multiply(evaluated.weightOf(value))),
        new Wide(),
      );
      values.forEach((value, i) => {
        const fixed = slopes[i].copy().add(mass).subtract(mean);
        byValue.set(value, fixed);
        if (hasCancelled(fixed, mean)) cancelled.push(value);
      });
    }
    for (let from = 0; from < cancelled.length; from += 32)
      for (const [value, fixed] of this.#withoutSubtraction(output, cancelled.slice(from, from + 32)))
        byValue.set(value, fixed);
    const given = (value: Literal): Wide => (byValue.get(value) ?? mass).copy();
    const byDenial = new Map<Literal, Wide>();
    return (literal) => {
      if (!weights.isValue(literal >> 1) || (literal & 1) === 0) return given(literal);
      if (!byDenial.has(literal)) {
        const values = evaluated.rivalsOf(literal);
        const rests = sumsOfOthers(values.map((value) => evaluated.weightOf(value)));
        const joints = sumsOfOthers(values.map((value) => given(value).multiply(evaluated.weightOf(value))));
        for (const [i, rest] of rests.entries())
          byDenial.set(negate(values[i]), rest.isZero ? rest : joints[i].divide(rest));
      }
      return (byDenial.get(literal) as Wide).copy();
    };
  }

  record(recorder: MassRecorder): MassSlots {
    const { gates } = this.#evaluated.circuit;
    const { proved, consistent } = this.#outputs;
    const slots = new Int32Array(gates.length / 3);
    slots[UNIT] = 1;
    for (const gate of gatesUnder(gates, [proved, consistent])) {
      const [a, b, c] = gates.subarray(3 * gate, 3 * gate + 3);
      slots[gate] = a === LEAF ? recorder.weight(b) : recorder.step(slots[a], slots[b], 1, slots[c]);
    }
    return { proved: slots[proved], consistent: slots[consistent] };
  }

  /** A leaf may be there and cancel. The known weights are varied too, since one of 0 could hide an unknown one. */
  holdsUnknown(part: Part): boolean {
    const evaluated = this.#evaluated;
    const { circuit, weights, tick } = evaluated;
    const output = this.#outputs[part];
    if (!weights.hasUnknown || leavesUnder(circuit.gates, output).every((leaf) => weights.isKnown(leaf))) return false;
    const varied = (point: 0 | 1): bigint => {
      const free = (value: Literal): bigint => residueOfUnknown(value >> 1, weights.isKnown(value) ? 0 : point);
      const weightOf = (value: Literal): bigint => {
        const [first, ...others] = evaluated.rivalsOf(value).toReversed();
        return value === first ? others.reduce((left, other) => left - free(other), 1n) : free(value);
      };
      return inWholeNumbers(circuit.gates, output, modular(weightOf), tick);
    };
    return (this.residue(part, 0) - this.residue(part, 1)) % PRIME !== 0n || (varied(0) - varied(1)) % PRIME !== 0n;
  }

  residue(part: Part, point: 0 | 1, literal?: Literal): bigint {
    if (part === "conflict") return 1n - this.residue("consistent", point);
    const evaluated = this.#evaluated;
    const { circuit, weights, tick } = evaluated;
    const ofWeight = (value: Literal): bigint => {
      if (weights.isKnown(value)) return residueOfDecimal(weights.exact(value));
      return value & 1 ? 1n - residueOfUnknown(value >> 1, point) : residueOfUnknown(value >> 1, point);
    };
    const weightOf = (value: Literal): bigint =>
      literal !== undefined && evaluated.areRivals(literal, value) ? BigInt(value === literal) : ofWeight(value);
    const residue = cached(this.#residues, `${part} ${point} ${literal}`, () =>
      inWholeNumbers(circuit.gates, this.#outputs[part], modular(weightOf), tick),
    );
    return literal === undefined ? residue : residue * ofWeight(literal);
  }

  terms(): number {
    return this.#evaluated.circuit.gates.length / 3;
  }

  /** The gate with each of up to 32 values fixed. Most such results are 0, and one pass finds all those. */
  #withoutSubtraction(output: Gate, values: readonly Literal[]): [Literal, Wide][] {
    const evaluated = this.#evaluated;
    const { circuit, tick } = evaluated;
    const weightIf = (value: Literal, leaf: Literal): Wide =>
      evaluated.areRivals(value, leaf) ? new Wide(Number(leaf === value)) : evaluated.weightOf(leaf);
    const variableOf = (literal: Literal): number => evaluated.weights.choiceOf(literal >> 1)?.[0] ?? literal >> 1;
    const changed = new Set(values.map(variableOf));
    tick();
    const positive = positiveIn(circuit.gates, output, (leaf) =>
      changed.has(variableOf(leaf))
        ? values.reduce((bits, value, i) => bits | (Number(!weightIf(value, leaf).isZero) << i), 0)
        : -Number(!evaluated.weightOf(leaf).isZero),
    );
    return values.map((value, i) => [
      value,
      (positive >> i) & 1
        ? new Wide().load(
            forwards(circuit.gates, (leaf) => weightIf(value, leaf), tick),
            output,
          )
        : new Wide(),
    ]);
  }

  /** In decimals with ever more places, until two in a row agree. */
  #smallConflict(): Wide {
    const { circuit, weights, tick } = this.#evaluated;
    if (circuit.consistent === UNIT || this.residue("conflict", 0) % PRIME === 0n) return new Wide();
    let before = new Wide();
    for (let places = 48; ; places *= 2) {
      tick();
      const one = 10n ** BigInt(places);
      const scaled = ({ digits, places: written }: Decimal): bigint => (digits * one) / 10n ** BigInt(written);
      const weightOf = (literal: Literal): bigint => scaled(weights.exact(literal));
      const arithmetic = { one, weightOf, multiplyAdd: (a: bigint, b: bigint, c: bigint) => (a * b) / one + c };
      const digits = one - inWholeNumbers(circuit.gates, circuit.consistent, arithmetic, tick);
      const conflict = toWide({ digits, places });
      if (digits > 0n && Math.abs(before.divide(conflict).toNumber() - 1) < CANCELLED) return conflict;
      before = conflict;
    }
  }
}
