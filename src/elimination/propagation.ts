/**
 * Local computation along an elimination order (Shenoy and Shafer; Dechter's bucket elimination).
 *
 * Messages go inwards to the last bucket, which then has the masses of its own variable. A variable is removed as soon as
 * all the factors that hold it have been combined, so the cost follows the width of the tree. Where the masses of other
 * variables are wanted too, messages go back outwards to their buckets.
 */
import { complement, ONE, ZERO } from "../diagram/bdd.js";
import { fold } from "../diagram/clause-sets.js";
import type { Bdd } from "../diagram/node-table.js";
import { isNegative, type Literal } from "../logic/literal.js";
import { TUNABLES } from "../tunables.js";
import { type Bucket, type Shape, treeOf } from "./buckets.js";
import { type Fingerprint, type Gate, NOUGHT, UNIT } from "./circuit.js";
import { type Factor, Factors, middleOf, NO_LEVEL } from "./factors.js";
import { type Arranged, graphOf } from "./long-clauses.js";
import { type Network, valuesOf, variableIn } from "./network.js";

/** The masses of the cases that prove a literal, and of the consistent ones that do not. */
export interface Marginal {
  readonly proved: Gate;
  readonly unproved: Gate;
}

export interface Propagated {
  readonly consistent: Gate;
  readonly marginals: ReadonlyMap<Literal, Marginal>;
}

export class Propagation {
  readonly factors: Factors;
  readonly #network: Network;
  readonly #clauses: readonly Shape[];
  readonly #buckets: readonly Bucket[];
  /** By variable: its first level, its bucket, and the weights of its values if it is counted. */
  readonly #levels: Int32Array;
  readonly #bucketOf: Int32Array;
  readonly #weights: (readonly Gate[] | undefined)[];
  /** By symbol: its place among its variable's values. */
  readonly #places: Int32Array;
  /** By bucket: the literals that are wanted of it, and whether any are of it or the buckets below it. */
  readonly #wanted = new Map<number, Literal[]>();
  readonly #isVisited: Uint8Array;
  /** By bucket: its message inwards, and the one that it gets from the rest of the tree. */
  readonly #inwards = new Map<number, Factor>();
  readonly #outwards = new Map<number, Factor>();
  /** By bucket: the clauses within its message's scope that the message already obeys. */
  readonly #obeyed = new Map<number, readonly number[]>();
  readonly #marginals = new Map<Literal, Marginal>();
  #done = 0;
  #consistent = NOUGHT;
  #collectAt = TUNABLES.table.minCollected;

  constructor(
    { network, order }: Arranged,
    wanted: readonly Literal[],
    fingerprintsOf: (values: Literal[]) => Fingerprint[],
  ) {
    const { kinds, groups, clauses } = network;
    const graph = graphOf(network, clauses);
    this.#network = network;
    this.#clauses = graph.factors;
    this.#buckets = treeOf(graph, order).buckets;
    [this.#levels, this.#bucketOf, this.#places] = [0, 1, 2].map(() => new Int32Array(kinds.length));
    let [level, firstExistential] = [0, 0];
    for (const isExistential of [false, true]) {
      firstExistential = level;
      for (const variable of order.filter((other) => graph.isExistential[other] === isExistential)) {
        this.#levels[variable] = level;
        level += this.#depthOf(variable);
      }
    }
    this.factors = new Factors(firstExistential);
    this.#weights = new Array(kinds.length).fill(undefined);
    order.forEach((variable, index) => {
      const values = valuesOf(network, variable);
      this.#bucketOf[variable] = index;
      for (const [place, symbol] of groups[variable]?.entries() ?? []) this.#places[symbol] = place;
      if (kinds[variable] === "determined") this.#weights[variable] = values.map(() => UNIT);
      if (kinds[variable] === "weighted")
        this.#weights[variable] = fingerprintsOf(values).map((print, i) => this.factors.circuit.leaf(values[i], print));
    });
    for (const literal of wanted) {
      const index = this.#bucketOf[variableIn(network, literal)];
      if (this.#wanted.get(index)?.push(literal) === undefined) this.#wanted.set(index, [literal]);
    }
    this.#isVisited = new Uint8Array(order.length);
    this.#buckets.forEach(({ children }, index) => {
      this.#isVisited[index] = Number(this.#wanted.has(index) || children.some((child) => this.#isVisited[child]));
    });
  }

  /** It calls `checkpoint` between buckets. If that or the table's `onTick` throws, the next call takes up that bucket again. */
  run(checkpoint: () => void): Propagated {
    const last = this.#buckets.length - 1;
    for (; this.#done <= 2 * last; this.#done++) {
      this.#collect();
      checkpoint();
      if (this.#done < last) this.#sendInwards(this.#done);
      else if (this.#done === last || this.#isVisited[2 * last - this.#done]) this.#sendOutwards(2 * last - this.#done);
    }
    return { consistent: this.#consistent, marginals: this.#marginals };
  }

  #depthOf(variable: number): number {
    return Math.ceil(Math.log2(this.#network.groups[variable]?.length ?? 2));
  }

  #collect(): void {
    const { table, one } = this.factors;
    if (table.size < this.#collectAt) return;
    const moved = table.collect([one, ...this.#inwards.values(), ...this.#outwards.values()]);
    let next = 1;
    for (const messages of [this.#inwards, this.#outwards])
      for (const index of messages.keys()) messages.set(index, moved[next++]);
    this.#collectAt = Math.max(TUNABLES.table.minCollected, 3 * table.size + 4 * moved.length);
  }

  #bddOf(literal: Literal): Bdd {
    const { bdds } = this.factors;
    const variable = variableIn(this.#network, literal);
    const group = this.#network.groups[variable];
    if (group === undefined) return bdds.literal(2 * this.#levels[variable] + (literal & 1));
    const place = this.#places[literal >> 1];
    const path = (level: number, from: number, to: number): Bdd => {
      if (to - from === 1) return ONE;
      const middle = middleOf(from, to);
      return place < middle
        ? bdds.node(level, ZERO, path(level + 1, from, middle))
        : bdds.node(level, path(level + 1, middle, to), ZERO);
    };
    const holds = path(this.#levels[variable], 0, group.length);
    return isNegative(literal) ? complement(holds) : holds;
  }

  #constraintOf(indexes: readonly number[]): Factor {
    const { bdds } = this.factors;
    const clauses = indexes.map((index) =>
      this.#network.clauses[index]
        .map((literal) => this.#bddOf(literal))
        .sort((f, g) => bdds.level(g) - bdds.level(f))
        .reduce((below, literal) => bdds.or(literal, below), ZERO),
    );
    return this.factors.ofConstraint(fold(clauses, ONE, (f, g) => bdds.and(f, g)));
  }

  /** The messages of these buckets, the narrowest first, with those of one scope combined. */
  #messagesOf(children: readonly number[]): Factor[] {
    const byScope = new Map<string, Factor>();
    for (const child of children.toSorted((a, b) => this.#buckets[a].scope.length - this.#buckets[b].scope.length)) {
      const key = children.length > 2 ? this.#buckets[child].scope.toSorted().join() : String(child);
      byScope.set(key, this.factors.combine(byScope.get(key) ?? this.factors.one, this.#inwards.get(child) as Factor));
    }
    return [...byScope.values()];
  }

  /** Combines the factors, and removes the variables. */
  #marginal(inputs: readonly Factor[], variables: readonly number[]): Factor {
    const { factors } = this;
    let pending = inputs.at(-1) ?? factors.one;
    let product = inputs.slice(0, -1).reduce((f, g) => factors.combine(f, g), factors.one);
    for (const variable of variables.toSorted((a, b) => this.#levels[b] - this.#levels[a])) {
      const [first, weights] = [this.#levels[variable], this.#weights[variable]];
      const levels = weights ? [NO_LEVEL] : Array.from({ length: this.#depthOf(variable) }, (_, i) => first + i);
      for (const level of levels) [product, pending] = [factors.combine(product, pending, level), factors.one];
      if (weights) product = factors.sumOut(product, first, weights);
    }
    return factors.combine(product, pending);
  }

  /**
   * A clause may be combined any number of times, so a bucket with messages takes every clause within its scope that
   * they do not obey yet. That rules out cases, and merges focal sets, long before the clause's own bucket would.
   */
  #sendInwards(index: number): void {
    const { variable, scope, children } = this.#buckets[index];
    const inScope = new Set([variable, ...scope]);
    const covered = (children.length === 0 ? [variable] : [...inScope]).flatMap((other) =>
      this.#buckets[this.#bucketOf[other]].factors.filter((clause) =>
        this.#clauses[clause].scope.every((v) => inScope.has(v)),
      ),
    );
    const obeyed = new Set(children.flatMap((child) => this.#obeyed.get(child) ?? []));
    const constraint = this.#constraintOf(covered.filter((clause) => !obeyed.has(clause)));
    this.#inwards.set(index, this.#marginal([constraint, ...this.#messagesOf(children)], [variable]));
    this.#obeyed.set(
      index,
      covered.filter((clause) => !this.#clauses[clause].scope.includes(variable)),
    );
    for (const child of children) {
      this.#obeyed.delete(child);
      if (!this.#isVisited[index]) this.#inwards.delete(child);
    }
  }

  #sendOutwards(index: number): void {
    const { factors } = this;
    const { variable, scope, children, factors: clauses } = this.#buckets[index];
    const visited = children.filter((child) => this.#isVisited[child]);
    const others = this.#messagesOf(children.filter((child) => !this.#isVisited[child]));
    // Each child gets the product of all else, which is that of the inputs before it and of those after it.
    const before = [
      this.#marginal([this.#constraintOf(clauses), ...others, this.#outwards.get(index) ?? factors.one], []),
    ];
    const messages = visited.map((child) => this.#inwards.get(child) as Factor);
    for (const message of messages.slice(0, -1)) before.push(factors.combine(before[before.length - 1], message));
    let after = factors.one;
    for (let i = visited.length - 1; i >= 0; i--) {
      const kept = this.#buckets[visited[i]].scope;
      const removed = [variable, ...scope].filter((other) => !kept.includes(other));
      this.#outwards.set(visited[i], this.#marginal([before[i], after], removed));
      if (i > 0) after = factors.combine(after, messages[i]);
    }
    if (this.#wanted.has(index) || index === this.#buckets.length - 1)
      this.#readOff(index, this.#marginal([before[before.length - 1], messages.at(-1) ?? factors.one], scope));
    this.#outwards.delete(index);
    for (const child of children) this.#inwards.delete(child);
  }

  /** The factor holds the bucket's own variable alone. */
  #readOff(index: number, belief: Factor): void {
    const { factors } = this;
    const { bdds, circuit } = factors;
    const { variable } = this.#buckets[index];
    const [values, weights] = [valuesOf(this.#network, variable), this.#weights[variable]];
    const entries = weights
      ? factors
          .cofactors(belief, this.#levels[variable], values.length)
          .flatMap((cofactor, i) =>
            factors
              .entriesOf(cofactor)
              .map(([, mass]) => [this.#bddOf(values[i]), circuit.multiplyAdd(mass, weights[i], NOUGHT)]),
          )
      : factors.entriesOf(belief);
    const massOf = (counts: (focal: Bdd) => boolean): Gate =>
      entries.reduce((sum, [focal, mass]) => (counts(focal) ? circuit.multiplyAdd(mass, UNIT, sum) : sum), NOUGHT);
    if (index === this.#buckets.length - 1) this.#consistent = massOf(() => true);
    for (const literal of this.#wanted.get(index) ?? []) {
      const proves = (focal: Bdd): boolean => bdds.and(focal, complement(this.#bddOf(literal))) === ZERO;
      this.#marginals.set(literal, { proved: massOf(proves), unproved: massOf((focal) => !proves(focal)) });
    }
  }
}
