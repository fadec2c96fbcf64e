/**
 * Degrees from a label's function, which needs none of its implicates.
 *
 * Let C be the configurations that agree with the evidence, and U those among them that do not prove the hypothesis.
 * Theorem 1 gives P(C ∧ ¬U) / (P(C ∧ ¬U) + P(U)). That grows with C and falls with U, so BDDs on either side of the
 * function give an interval that is sure to hold the degree.
 */
import { complement } from "../../diagram/bdd.js";
import { extract } from "../../diagram/diagram.js";
import { clausesOfFormula } from "../../diagram/formula-clauses.js";
import type { Bdd } from "../../diagram/node-table.js";
import type { Formula } from "../../logic/formula.js";
import type { Literal } from "../../logic/literal.js";
import { measure } from "../../probability/measure.js";
import { holdsUnknown } from "../../probability/symbolic.js";
import { Conditioning } from "../conditioning.js";
import { type Cases, type Interval, UNKNOWN } from "../finding.js";
import type { FunctionSpace } from "../open-base.js";
import type { Context } from "./exact.js";

/** More than the relative error of a measure, and of rounding it to a double. */
const ROUNDING = 2 ** -50;

export class ByFunction {
  readonly #loaded: FunctionSpace;
  readonly #literal: Literal;
  readonly #formulas: readonly Formula[];
  readonly #context: Context;

  /** The formulas are h ∨ ¬e and ¬e. They hold no proposition literal but the label's own. */
  constructor(loaded: FunctionSpace, literal: Literal, formulas: readonly [Formula, Formula], context: Context) {
    this.#loaded = loaded;
    this.#literal = literal;
    this.#formulas = formulas;
    this.#context = context;
  }

  cases(): Cases | undefined {
    const { space, function: own } = this.#loaded;
    if (own.upper !== undefined) return undefined;
    const [unproved, consistent] = this.#sides("lower");
    const weights = this.#context.weightsIn(space);
    return {
      proving: complement(unproved),
      conditioning: new Conditioning(space, weights, this.#context.notes, consistent, false),
    };
  }

  interval(): Interval {
    const { space } = this.#loaded;
    const weights = this.#context.weightsIn(space);
    const [[leastUnproved, leastConsistent], [mostUnproved, mostConsistent]] = [
      this.#sides("lower"),
      this.#sides("upper"),
    ];
    const degree = (consistent: Bdd, unproved: Bdd, rounding: number): number | undefined => {
      const sides = [space.bdds.and(consistent, complement(unproved)), unproved].map((f) => extract(space.table, f));
      if (sides.some((side) => holdsUnknown(side, weights))) return undefined;
      const [proved, rest] = sides.map((side) => measure(side, weights).holds);
      if (proved.isZero || rest.isZero) return proved.isZero === rest.isZero ? undefined : Number(rest.isZero);
      const nearest = proved.copy().divide(rest.add(proved)).toNumber();
      return Math.max(0, Math.min(1, nearest * (1 + rounding * ROUNDING) + rounding * Number.MIN_VALUE));
    };
    return {
      lower: degree(leastConsistent, mostUnproved, -1) ?? UNKNOWN.lower,
      upper: degree(mostConsistent, leastUnproved, 1) ?? UNKNOWN.upper,
    };
  }

  /** U and C, by one of the two BDDs. */
  #sides(which: "lower" | "upper"): Bdd[] {
    const { space, function: own } = this.#loaded;
    const { sets, bdds } = space;
    const knowledge = space.loaded(which, () => own[which] ?? own.lower);
    return this.#formulas.map((formula) => {
      const denied = complement(bdds.ofClauses(clausesOfFormula(sets, formula, space.levelOf)));
      return bdds.exists(bdds.and(bdds.and(knowledge, space.possible), denied), space.levelOf[this.#literal >> 1]);
    });
  }
}
