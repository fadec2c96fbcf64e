/** The masses of a hypothesis from two BDDs over the assumptions: φ_h, and the consistent configurations ¬φ_○. */

import { complement, ZERO } from "../diagram/bdd.js";
import { countNodes, type Diagram, extract } from "../diagram/diagram.js";
import { type Bdd, slotOf } from "../diagram/node-table.js";
import type { Literal } from "../logic/literal.js";
import { cofactors } from "../probability/cofactors.js";
import type { MassRecorder, MassSlots, Slot } from "../probability/mass-circuit.js";
import type { Masses, Part } from "../probability/masses.js";
import { measure, TableMeasure } from "../probability/measure.js";
import { holdsUnknown, residueOf } from "../probability/symbolic.js";
import type { Weights } from "../probability/weights.js";
import { Wide } from "../probability/wide.js";
import type { DiagramSpace } from "../query/diagram-space.js";

interface Measured {
  readonly diagram: Diagram<Bdd>;
  readonly holds: Wide;
  readonly fails: Wide;
}

/** With nothing given, a diagram space's weights always give the same measure. */
const priors = new WeakMap<Weights, Measured>();

/** The configurations that agree with the evidence, which all the hypotheses under it share. */
export class ConsistentCases {
  readonly space: DiagramSpace;
  readonly weights: Weights;
  readonly bdd: Bdd;
  readonly #isPrior: boolean;
  #measured: Measured | undefined;
  #shared: TableMeasure | undefined;

  /** `isPrior` says that nothing is given. */
  constructor(space: DiagramSpace, weights: Weights, consistent: Bdd, isPrior: boolean) {
    this.space = space;
    this.weights = weights;
    this.bdd = space.bdds.and(consistent, space.possible);
    this.#isPrior = isPrior;
    this.#measured = isPrior ? priors.get(weights) : undefined;
  }

  get measured(): Measured {
    if (this.#measured === undefined) {
      const diagram = extract(this.space.table, this.bdd);
      this.#measured = { diagram, ...measure(diagram, this.weights) };
      if (this.#isPrior) priors.set(this.weights, this.#measured);
    }
    return this.#measured;
  }

  /** Says that many BDDs will be measured before the table is next collected, and what may be kept for them. */
  expectMany(maxBytes: number): this {
    this.#shared = new TableMeasure(this.space.table, this.weights, maxBytes);
    return this;
  }

  diagramOf(f: Bdd): Diagram<Bdd> {
    return f === this.bdd ? this.measured.diagram : extract(this.space.table, f);
  }

  measureOf(f: Bdd): Wide {
    if (f === ZERO) return new Wide();
    if ((f ^ this.bdd) <= 1) return (f === this.bdd ? this.measured.holds : this.measured.fails).copy();
    return this.#shared?.hasRoomFor(f) ? this.#shared.of(f) : measure(this.diagramOf(f), this.weights).holds;
  }
}

export class BddMasses implements Masses {
  readonly consistent: ConsistentCases;
  /** φ_h. */
  readonly proving: Bdd;

  constructor(consistent: ConsistentCases, proving: Bdd) {
    this.consistent = consistent;
    this.proving = proving;
  }

  /** The configurations that make up a part. */
  bddOf(part: Part): Bdd {
    const { bdd, space } = this.consistent;
    if (part === "consistent") return bdd;
    if (part === "conflict") return space.bdds.and(complement(bdd), space.possible);
    return space.bdds.and(part === "proved" ? this.proving : complement(this.proving), bdd);
  }

  mass(part: Part): Wide {
    return this.#normalised(this.consistent.measureOf(this.bddOf(part)));
  }

  given(part: Part): (literal: Literal) => Wide {
    const { space, weights } = this.consistent;
    const given = cofactors(this.consistent.diagramOf(this.bddOf(part)), weights);
    return (literal) => this.#normalised(given(space.toLevels(literal)));
  }

  record(recorder: MassRecorder): MassSlots {
    const { space, weights, measured } = this.consistent;
    // Every path to 1 gives each choice exactly one value, so a value that is not taken weighs 1.
    const weightOf = (literal: Literal): Slot =>
      literal & 1 && weights.isValue(literal >> 1) ? 1 : recorder.weight(space.toSymbols(literal));
    const slotFor = ({ nodes, root }: Diagram<Bdd>): Slot => {
      const slots = new Int32Array(nodes.length / 2);
      const isUsed = new Uint8Array(slots.length);
      slots[slotOf(1)] = isUsed[slotOf(root)] = 1;
      for (let at = nodes.length - 4; at >= 4; at -= 4)
        for (const sign of [0, 1])
          if (isUsed[slotOf(at | sign)])
            isUsed[slotOf(nodes[at + 1] ^ sign)] = isUsed[slotOf(nodes[at + 2] ^ sign)] = 1;
      const all = Array.from({ length: nodes.length / 4 - 1 }, (_, i) => 4 * i + 4);
      for (const at of all.sort((a, b) => nodes[b] - nodes[a])) {
        for (const sign of [0, 1]) {
          if (!isUsed[slotOf(at | sign)]) continue;
          const [high, low] = [slots[slotOf(nodes[at + 1] ^ sign)], slots[slotOf(nodes[at + 2] ^ sign)]];
          slots[slotOf(at | sign)] = recorder.step(weightOf(2 * nodes[at]), high, weightOf(2 * nodes[at] + 1), low);
        }
      }
      return slots[slotOf(root)];
    };
    return {
      proved: slotFor(this.consistent.diagramOf(this.bddOf("proved"))),
      consistent: recorder.once(measured, () => slotFor(measured.diagram)),
    };
  }

  holdsUnknown(part: Part): boolean {
    const { weights } = this.consistent;
    return weights.hasUnknown && holdsUnknown(this.consistent.diagramOf(this.bddOf(part)), weights);
  }

  residue(part: Part, point: 0 | 1, literal?: Literal): bigint {
    const { space, weights } = this.consistent;
    const all = this.bddOf(part);
    const f = literal === undefined ? all : space.bdds.and(all, space.bdds.literal(space.toLevels(literal)));
    return residueOf(this.consistent.diagramOf(f), weights, point);
  }

  terms(): number {
    return countNodes(extract(this.consistent.space.table, this.proving));
  }

  #normalised(measured: Wide): Wide {
    const { weights } = this.consistent;
    return weights.choices.length === 0 ? measured : measured.multiply(weights.normaliser);
  }
}
