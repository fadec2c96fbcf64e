/**
 * Factors: decision diagrams over the counted variables whose terminals are mass functions over the existential ones.
 *
 * A mass function gives a weight, which is a gate of the circuit, to each of its focal sets, which are BDDs. With no
 * existential variable a factor is an algebraic decision diagram. With no counted one, equal focal sets merge as the
 * states of the frontier method for network reliability do. Factors combine by Dempster's rule, without normalising.
 *
 * All of it lives in one node table. A decision is (level, high, low). A mass function is a list, sorted by focal set, of
 * entries (BOTTOM + weight, focal set, next), and 0 is the empty list. Counted levels come before existential ones.
 */
import { Bdds, ONE, ZERO } from "../diagram/bdd.js";
import { type Bdd, BOTTOM, MISS, NodeTable, OP_BITS, Op, type Ref } from "../diagram/node-table.js";
import { OutOfMemory } from "../errors.js";
import { Circuit, type Gate, NOUGHT, UNIT } from "./circuit.js";

export type Factor = Ref;

export const NO_LEVEL = -1;

/** The weights of a mass function with more focal sets than this are unlikely to equal any others. */
const MAX_SHARED = 16;
const PAIRS_PER_TICK = 4096;

/** A variable's values are the leaves of a balanced binary tree, whose root is at its first level. */
export const middleOf = (from: number, to: number): number => (from + to) >> 1;

export class Factors {
  readonly table = new NodeTable();
  readonly bdds = new Bdds(this.table);
  readonly circuit = new Circuit((bytes) => {
    if (this.table.bytes + bytes > this.table.maxBytes) throw new OutOfMemory();
  });
  readonly #firstExistential: number;
  /** The vacuous mass function. It is the table's first node, and so stays in place. */
  readonly one: Factor = this.#entry(UNIT, ONE, 0);
  /** Tells the sums with different weights apart in the table's cache. */
  #sums = 0;

  constructor(firstExistential: number) {
    this.#firstExistential = firstExistential;
  }

  /** The factor that gives weight 1 to whatever a BDD over all the variables allows. */
  ofConstraint(f: Bdd): Factor {
    if (f === ZERO) return 0;
    const { table } = this;
    const at = f & ~1;
    const level = table.nodes[at];
    if (level >= this.#firstExistential) return this.#entry(UNIT, f, 0);
    const known = table.recall(Op.factorOf, f, 0);
    if (known !== MISS) return known;
    const high = this.ofConstraint(table.nodes[at + 1] ^ (f & 1));
    const low = this.ofConstraint(table.nodes[at + 2] ^ (f & 1));
    return table.remember(Op.factorOf, f, 0, this.#decision(level, high, low));
  }

  /** Dempster's rule. With a level, that existential variable is quantified in the same pass. */
  combine(f: Factor, g: Factor, quantified: number = NO_LEVEL): Factor {
    if (f > g) return this.combine(g, f, quantified);
    if (f === 0) return 0;
    if (f === this.one && quantified === NO_LEVEL) return g;
    const { table } = this;
    const op = Op.combine | ((quantified + 1) << OP_BITS);
    const known = table.recall(op, f, g);
    if (known !== MISS) return known;
    const { nodes } = table;
    const level = Math.min(nodes[f], nodes[g]);
    if (level >= BOTTOM) return table.remember(op, f, g, this.#combineMasses(f, g, quantified));
    const splitsF = nodes[f] === level;
    const splitsG = nodes[g] === level;
    const high = this.combine(splitsF ? nodes[f + 1] : f, splitsG ? nodes[g + 1] : g, quantified);
    const low = this.combine(splitsF ? nodes[f + 2] : f, splitsG ? nodes[g + 2] : g, quantified);
    return table.remember(op, f, g, this.#decision(level, high, low));
  }

  /** Removes the counted variable whose levels start at `first`: the sum of its cofactors, each times its weight. */
  sumOut(root: Factor, first: number, weights: readonly Gate[]): Factor {
    const { table } = this;
    const firstSum = this.#sums;
    this.#sums += weights.length;
    const op = Op.sumOut | (firstSum << OP_BITS);
    const visit = (f: Factor): Factor => {
      const known = table.recall(op, f, 0);
      if (known !== MISS) return known;
      const level = table.nodes[f];
      if (level < first)
        return table.remember(op, f, 0, this.#decision(level, visit(table.nodes[f + 1]), visit(table.nodes[f + 2])));
      const cofactors = this.cofactors(f, first, weights.length);
      let [sum, scale] = [cofactors[0], weights[0]];
      if (weights.length === 1) sum = this.#weightedSum(sum, scale, 0, NOUGHT, Op.weightedSum | (firstSum << OP_BITS));
      for (let value = 1; value < weights.length; value++, scale = UNIT)
        sum = this.#weightedSum(
          sum,
          scale,
          cofactors[value],
          weights[value],
          Op.weightedSum | ((firstSum + value) << OP_BITS),
        );
      return table.remember(op, f, 0, sum);
    };
    return visit(root);
  }

  /** The factor for each value of a counted variable. It depends on no earlier level. */
  cofactors(f: Factor, level: number, to: number, from = 0, into: Factor[] = []): Factor[] {
    if (to - from === 1) into.push(f);
    else {
      const { nodes } = this.table;
      this.cofactors(nodes[f] === level ? nodes[f + 2] : f, level + 1, middleOf(from, to), from, into);
      this.cofactors(nodes[f] === level ? nodes[f + 1] : f, level + 1, to, middleOf(from, to), into);
    }
    return into;
  }

  /** The focal sets of a factor that depends on no counted variable, with their weights. */
  entriesOf(f: Factor): [focal: Bdd, weight: Gate][] {
    const { nodes } = this.table;
    const entries: [Bdd, Gate][] = [];
    for (let at = f; at !== 0; at = nodes[at + 2]) entries.push([nodes[at + 1], nodes[at] - BOTTOM]);
    return entries;
  }

  #decision(level: number, high: Factor, low: Factor): Factor {
    return high === low ? low : this.table.node(level, high, low, 0);
  }

  #entry(weight: Gate, focal: Bdd, next: Factor): Factor {
    return weight === NOUGHT || focal === ZERO ? next : this.table.node(BOTTOM + weight, focal, next, 0);
  }

  #massFunction(weights: ReadonlyMap<Bdd, Gate>): Factor {
    const focals = Int32Array.from(weights.keys()).sort();
    let list: Factor = 0;
    for (let i = focals.length - 1; i >= 0; i--) list = this.#entry(weights.get(focals[i]) as Gate, focals[i], list);
    return list;
  }

  #combineMasses(f: Factor, g: Factor, quantified: number): Factor {
    const { table, circuit } = this;
    // The lists are read from this array even if the table grows, since no node changes.
    const { nodes } = table;
    if (nodes[f + 2] === 0 && nodes[g + 2] === 0) {
      const focal = this.#meet(nodes[f + 1], nodes[g + 1], quantified);
      return focal === ZERO
        ? 0
        : this.#entry(circuit.multiplyAdd(nodes[f] - BOTTOM, nodes[g] - BOTTOM, NOUGHT), focal, 0);
    }
    const weights = new Map<Bdd, Gate>();
    let pairs = 0;
    for (let a = f; a !== 0; a = nodes[a + 2]) {
      for (let b = g; b !== 0; b = nodes[b + 2]) {
        if (++pairs % PAIRS_PER_TICK === 0) table.spend(PAIRS_PER_TICK);
        const focal = this.#meet(nodes[a + 1], nodes[b + 1], quantified);
        if (focal === ZERO) continue;
        const before = weights.get(focal) ?? NOUGHT;
        weights.set(
          focal,
          circuit.multiplyAdd(nodes[a] - BOTTOM, nodes[b] - BOTTOM, before, weights.size < MAX_SHARED),
        );
      }
    }
    return this.#massFunction(weights);
  }

  #meet(a: Bdd, b: Bdd, quantified: number): Bdd {
    return quantified === NO_LEVEL ? this.bdds.and(a, b) : this.bdds.andExists(a, b, quantified);
  }

  /** a · f + b · g. `op` stands for the two weights. */
  #weightedSum(f: Factor, a: Gate, g: Factor, b: Gate, op: number): Factor {
    if (g === 0 && (f === 0 || a === UNIT)) return f;
    if (f === 0 && b === UNIT) return g;
    const { table, circuit } = this;
    const known = table.recall(op, f, g);
    if (known !== MISS) return known;
    const { nodes } = table;
    const level = Math.min(nodes[f], nodes[g]);
    if (level < BOTTOM) {
      const splitsF = nodes[f] === level;
      const splitsG = nodes[g] === level;
      const high = this.#weightedSum(splitsF ? nodes[f + 1] : f, a, splitsG ? nodes[g + 1] : g, b, op);
      const low = this.#weightedSum(splitsF ? nodes[f + 2] : f, a, splitsG ? nodes[g + 2] : g, b, op);
      return table.remember(op, f, g, this.#decision(level, high, low));
    }
    if (nodes[f + 2] === 0 && nodes[g + 2] === 0 && (f === 0 || g === 0 || nodes[f + 1] === nodes[g + 1])) {
      const first = circuit.multiplyAdd(nodes[f] - BOTTOM, a, NOUGHT, g === 0);
      const weight = circuit.multiplyAdd(nodes[g] - BOTTOM, b, first);
      return table.remember(op, f, g, this.#entry(weight, nodes[(f || g) + 1], 0));
    }
    const weights = new Map<Bdd, Gate>();
    for (const [list, weight] of [
      [f, a],
      [g, b],
    ])
      for (const [focal, mass] of this.entriesOf(list))
        weights.set(focal, circuit.multiplyAdd(mass, weight, weights.get(focal) ?? NOUGHT, weights.size < MAX_SHARED));
    return table.remember(op, f, g, this.#massFunction(weights));
  }
}
