/** Passes over a finished circuit: forwards for its values, in two kinds of number, and backwards for derivatives. */
import type { Literal } from "../logic/literal.js";
import { Wide } from "../probability/wide.js";
import { type Gate, LEAF, NOUGHT, UNIT } from "./circuit.js";

const GATES_PER_TICK = 0xffff;

/** Every gate's value, laid out for `Wide.load`. Nothing is subtracted, so each has about 30 digits. */
export function forwards(gates: Int32Array, weightOf: (literal: Literal) => Wide, tick: () => void): Float64Array {
  const values = new Float64Array(gates.length);
  const [value, operand] = [new Wide(1), new Wide()];
  value.store(values, UNIT);
  for (let gate = UNIT + 1, at = 3 * gate; at < gates.length; gate++, at += 3) {
    if ((gate & GATES_PER_TICK) === 0) tick();
    if (gates[at] === LEAF) value.assign(weightOf(gates[at + 1]));
    else
      value
        .load(values, gates[at])
        .multiply(operand.load(values, gates[at + 1]))
        .add(operand.load(values, gates[at + 2]));
    value.store(values, gate);
  }
  return values;
}

/** The derivative of one gate by each weight that it depends on. */
export function backwards(gates: Int32Array, values: Float64Array, output: Gate, tick: () => void): Map<Literal, Wide> {
  const slopes = new Float64Array(3 * output + 3);
  const [slope, term, sum] = [new Wide(1), new Wide(), new Wide()];
  const derivatives = new Map<Literal, Wide>();
  slope.store(slopes, output);
  for (let gate = output, at = 3 * gate; gate > UNIT; gate--, at -= 3) {
    if ((gate & GATES_PER_TICK) === 0) tick();
    if (slope.load(slopes, gate).isZero) continue;
    if (gates[at] === LEAF) {
      derivatives.set(gates[at + 1], slope.copy());
      continue;
    }
    for (let i = 0; i < 3; i++) {
      term.assign(slope);
      if (i < 2) term.multiply(sum.load(values, gates[at + 1 - i]));
      sum
        .load(slopes, gates[at + i])
        .add(term)
        .store(slopes, gates[at + i]);
    }
  }
  return derivatives;
}

/** Whole numbers that stand for the gates' values: counts, residues or numbers with a fixed point. */
export interface WholeArithmetic {
  readonly one: bigint;
  weightOf(literal: Literal): bigint;
  multiplyAdd(a: bigint, b: bigint, c: bigint): bigint;
}

export function inWholeNumbers(gates: Int32Array, output: Gate, arithmetic: WholeArithmetic, tick: () => void): bigint {
  const values = [0n, arithmetic.one];
  for (let at = 3 * values.length; values.length <= output; at += 3) {
    if ((values.length & GATES_PER_TICK) === 0) tick();
    const [a, b] = [gates[at], gates[at + 1]];
    values.push(
      a === LEAF ? arithmetic.weightOf(b) : arithmetic.multiplyAdd(values[a], values[b], values[gates[at + 2]]),
    );
  }
  return values[output];
}

/** Whether a gate is above 0 in each of 32 cases. `positive` gives a bit for each case in which a weight is. */
export function positiveIn(gates: Int32Array, output: Gate, positive: (literal: Literal) => number): number {
  const cases = new Int32Array(output + 2);
  [cases[NOUGHT], cases[UNIT]] = [0, -1];
  for (let gate = UNIT + 1, at = 3 * gate; gate <= output; gate++, at += 3)
    cases[gate] =
      gates[at] === LEAF ? positive(gates[at + 1]) : (cases[gates[at]] & cases[gates[at + 1]]) | cases[gates[at + 2]];
  return cases[output];
}

/** The gates that the outputs are worked out from, the oldest first, without the two constants. */
export function gatesUnder(gates: Int32Array, outputs: readonly Gate[]): Gate[] {
  const isUsed = new Uint8Array(Math.max(...outputs) + 1);
  const used: Gate[] = [];
  for (const output of outputs) isUsed[output] = 1;
  for (let gate = isUsed.length - 1, at = 3 * gate; gate > UNIT; gate--, at -= 3) {
    if (isUsed[gate] === 0) continue;
    used.push(gate);
    if (gates[at] !== LEAF) isUsed[gates[at]] = isUsed[gates[at + 1]] = isUsed[gates[at + 2]] = 1;
  }
  return used.reverse();
}

/** The weights that a gate is worked out from. */
export const leavesUnder = (gates: Int32Array, output: Gate): Literal[] =>
  gatesUnder(gates, [output])
    .filter((gate) => gates[3 * gate] === LEAF)
    .map((gate) => gates[3 * gate + 1]);
