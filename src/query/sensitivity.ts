/**
 * How the degree of support changes with each assumption's probability q.
 *
 * The degree is N / (N + U), where N and U weigh the consistent configurations that do and do not prove h. Both are
 * linear in q, so the derivative is (N₁U₀ − N₀U₁) / (N + U)², with the assumption true (₁) or false (₀).
 * If it is a value of a choice, the other values share the rest in their present proportions.
 */

import { complement } from "../diagram/bdd.js";
import { type Diagram, extract } from "../diagram/diagram.js";
import type { Bdd } from "../diagram/node-table.js";
import { type Literal, negate, positive } from "../logic/literal.js";
import { cofactors } from "../probability/cofactors.js";
import { measure } from "../probability/measure.js";
import { holdsUnknown } from "../probability/symbolic.js";
import { Wide } from "../probability/wide.js";
import type { Conditioning } from "./conditioning.js";
import type { Cases } from "./finding.js";

interface Sensitivity {
  readonly assumption: string;
  readonly probability: number | null;
  readonly derivative: number | null;
}

/** Two products that agree this closely are equal but for rounding. */
const ROUNDING = 1e-27;

/** N, and N + U. */
interface Masses {
  readonly proved: Wide;
  readonly consistent: Wide;
}

export class Influence {
  readonly conditioning: Conditioning;
  /** N. */
  readonly proved: Wide;
  readonly #given: readonly ((literal: Literal) => Wide)[];

  /** `null`, with a note, if there are no numbers to work with. */
  static within({ conditioning, proving }: Cases): Influence | null {
    const { space, weights, notes, consistent, measured } = conditioning;
    if (measured.holds.isZero) return notes.undefinedDegree();
    const sides = [proving, complement(proving)].map((f) => extract(space.table, space.bdds.and(f, consistent)));
    return sides.some((side) => holdsUnknown(side, weights))
      ? notes.unknownDegree()
      : new Influence(conditioning, sides);
  }

  private constructor(conditioning: Conditioning, sides: readonly Diagram<Bdd>[]) {
    this.conditioning = conditioning;
    this.proved = measure(sides[0], conditioning.weights).holds;
    this.#given = sides.map((side) => cofactors(side, conditioning.weights));
  }

  /** The masses with the assumption true and false, and N₁U₀ − N₀U₁. */
  of(level: number): { readonly ifTrue: Masses; readonly ifFalse: Masses; readonly gain: Wide } {
    const [[n1, u1], [n0, u0]] = [positive(level), negate(positive(level))].map((literal) =>
      this.#given.map((given) => given(literal)),
    );
    const first = n1.copy().multiply(u0);
    const net = first.copy().subtract(n0.copy().multiply(u1));
    const isRounding = !first.isZero && Math.abs(net.copy().divide(first).toNumber()) < ROUNDING;
    return {
      ifTrue: { proved: n1, consistent: u1.add(n1) },
      ifFalse: { proved: n0, consistent: u0.add(n0) },
      gain: isRounding ? new Wide() : net,
    };
  }
}

export function sensitivities(cases: Cases): Sensitivity[] | null {
  const { space, weights, measured, notes } = cases.conditioning;
  const influence = Influence.within(cases);
  if (influence === null) return null;
  return space.assumptions
    .map((level) => ({
      assumption: space.nameAt(level),
      probability: weights.probabilities[level],
      derivative:
        weights.isValue(level) && weights.probability(negate(positive(level))).isZero
          ? notes.add("a value whose choice gives the others no probability has no derivative")
          : influence.of(level).gain.divide(measured.holds).divide(measured.holds).toNumber(),
    }))
    .sort((a, b) => Math.abs(b.derivative ?? 0) - Math.abs(a.derivative ?? 0));
}
