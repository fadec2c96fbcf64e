/**
 * Theorem 1: probabilities, given that the assumptions agree with the knowledge and the evidence.
 *
 * As written, (sp′(h) − sp′(○)) / (1 − sp′(○)) cancels to nothing when the conflict is near 1. The same number is
 * P′(φ_h ∧ ¬φ_○) / P′(¬φ_○), which needs no subtraction.
 */
import { complement, ONE, ZERO } from "../diagram/bdd.js";
import { type Diagram, extract } from "../diagram/diagram.js";
import type { Bdd } from "../diagram/node-table.js";
import { measure, TableMeasure } from "../probability/measure.js";
import { dependsOnUnknown } from "../probability/symbolic.js";
import type { Weights } from "../probability/weights.js";
import type { Wide } from "../probability/wide.js";
import type { Notes } from "./notes.js";
import type { Workspace } from "./workspace.js";

interface Measured {
  readonly diagram: Diagram<Bdd>;
  readonly holds: Wide;
  readonly fails: Wide;
}

/** With nothing given, a workspace's weights always give the same measure. */
const priors = new WeakMap<Weights, Measured>();

export class Conditioning {
  readonly space: Workspace;
  readonly weights: Weights;
  readonly notes: Notes;
  /** ¬φ_○: the configurations of the assumptions that agree with the evidence. */
  readonly consistent: Bdd;
  readonly #isPrior: boolean;
  #measured: Measured | undefined;
  #shared: TableMeasure | undefined;

  /** `isPrior` says that nothing is given. */
  constructor(space: Workspace, weights: Weights, notes: Notes, consistent: Bdd, isPrior: boolean) {
    this.space = space;
    this.weights = weights;
    this.notes = notes;
    this.consistent = space.bdds.and(consistent, space.possible);
    this.#isPrior = isPrior;
    this.#measured = isPrior ? priors.get(weights) : undefined;
  }

  /** The diagram of `consistent`, with its probability and that of its negation. */
  get measured(): Measured {
    if (this.#measured === undefined) {
      const diagram = extract(this.space.table, this.consistent);
      this.#measured = { diagram, ...measure(diagram, this.weights) };
      if (this.#isPrior) priors.set(this.weights, this.#measured);
    }
    return this.#measured;
  }

  /** Says that many degrees will be asked for before the table is next collected, and what may be kept for them. */
  expectMany(maxBytes: number): this {
    if (!this.weights.hasUnknown) this.#shared = new TableMeasure(this.space.table, this.weights, maxBytes);
    return this;
  }

  /** sp′(○). */
  conflict(): number | null {
    const { space } = this;
    if (space.possible === ONE) return this.#prior(this.measured.diagram, this.measured.fails)?.toNumber() ?? null;
    const conflicting = extract(space.table, space.bdds.and(complement(this.consistent), space.possible));
    return this.#prior(conflicting, measure(conflicting, this.weights).holds)?.toNumber() ?? null;
  }

  /** 1 − sp′(○), which may be far too small for a double. */
  evidence(): string | null {
    return this.#prior(this.measured.diagram, this.measured.holds)?.toDecimal() ?? null;
  }

  /** The measure of a diagram as a probability. */
  #prior(diagram: Diagram<Bdd>, measured: Wide): Wide | null {
    const { space, weights } = this;
    if (dependsOnUnknown(weights, diagram)) return this.notes.unknownDegree();
    return space.possible === ONE
      ? measured
      : measured.copy().divide(measure(extract(space.table, space.possible), weights).holds);
  }

  /** P(f), conditioned on consistency. */
  degree(f: Bdd): number | null {
    const { diagram, holds } = this.measured;
    if (holds.isZero) return this.notes.undefinedDegree();
    const both = this.space.bdds.and(f, this.consistent);
    if (both === ZERO || both === this.consistent) return both === ZERO ? 0 : 1;
    if (this.#shared?.hasRoomFor(both)) return this.#shared.of(both).divide(holds).toNumber();
    const numerator = extract(this.space.table, both);
    if (dependsOnUnknown(this.weights, numerator, diagram)) return this.notes.unknownDegree();
    return measure(numerator, this.weights).holds.divide(holds).toNumber();
  }
}
