/** A table in which questions make their diagrams, under one variable order, and those diagrams that it keeps. */

import { Bdds, ONE } from "../diagram/bdd.js";
import { ClauseSets, NO_CLAUSES } from "../diagram/clause-sets.js";
import { type Diagram, extract, insert } from "../diagram/diagram.js";
import { type Bdd, type ClauseSet, NodeTable, type Ref } from "../diagram/node-table.js";
import { relevel } from "../diagram/ordered.js";
import { primeImplicates } from "../diagram/primes.js";
import { type Literal, renumber } from "../logic/literal.js";
import { invert } from "../logic/permutation.js";
import { Weights } from "../probability/weights.js";
import type { CompiledFile } from "../store/reader.js";
import { TUNABLES } from "../tunables.js";
import type { Budget } from "./budget.js";

type Prepared =
  | "implicates"
  | "contradictions by index"
  | "contradictions by diagram"
  | "consistent"
  | "lower"
  | "upper"
  | "one value each"
  | "exclusions";

const noImplicates = (): Diagram => extract(new NodeTable(), NO_CLAUSES);

/** In a diagram space, literals are over levels. */
export class DiagramSpace {
  readonly base: CompiledFile;
  readonly table = new NodeTable();
  readonly sets = new ClauseSets(this.table);
  readonly bdds = new Bdds(this.table);
  readonly budget: Budget;
  /** The symbol at each level, and the level of each symbol. */
  readonly order: Int32Array;
  readonly levelOf: Int32Array;
  readonly isAssumption: Uint8Array;
  /** Counts the collections. A ref that is not prepared is good only until the next. */
  generation = 0;
  readonly #prepared = new Map<Prepared, Ref>();
  #collectAt = TUNABLES.lookup.uncollectedNodes;
  #assumptions: readonly number[] | undefined;
  #reweighted: { readonly bySymbol: Weights; readonly weights: Weights } | undefined;
  #weights: Weights | undefined;
  #ranks: Int32Array | undefined;
  readonly #load: () => Diagram;
  /** The order of the diagrams that are loaded, where `order` has symbols between theirs. */
  readonly #loadedOrder: Int32Array | undefined;

  /** `load` gives the implicates, in this order. The order may hold a variable past the symbols, for a hypothesis. */
  constructor(
    base: CompiledFile,
    order: Int32Array,
    budget: Budget,
    load: () => Diagram = noImplicates,
    loadedOrder?: Int32Array,
  ) {
    const { symbols } = base;
    this.base = base;
    this.order = order;
    this.budget = budget;
    this.#load = load;
    this.#loadedOrder = loadedOrder;
    this.table.maxBytes = budget.maxBytes;
    this.table.onTick = budget.tick;
    this.levelOf = invert(order);
    this.isAssumption = Uint8Array.from(order, (variable) => Number(symbols[variable]?.assumption === true));
  }

  /** The stored probabilities, by level. */
  get weights(): Weights {
    const { base } = this;
    this.#weights ??= new Weights(
      Array.from(this.order, (v) => (base.symbols[v]?.assumption ? base.symbols[v].probability : 1)),
      base.choices.map((values) => values.map((value) => this.levelOf[value])),
    );
    return this.#weights;
  }

  /** A diagram that is made on first use and survives collection. */
  prepared(name: Prepared, make: () => Ref): Ref {
    let ref = this.#prepared.get(name);
    if (ref === undefined) {
      ref = make();
      this.#prepared.set(name, ref);
    }
    return ref;
  }

  get implicates(): ClauseSet {
    return this.loaded("implicates", this.#load);
  }

  /** A prepared diagram that comes from outside the table. */
  loaded<Kind extends Ref>(name: Prepared, load: () => Diagram<Kind>): Kind {
    return this.prepared(name, () => {
      const loadedOrder = this.#loadedOrder;
      const root = insert(
        this.table,
        loadedOrder ? relevel(load(), (level) => this.levelOf[loadedOrder[level]]) : load(),
      );
      this.#collectAt += 2 * this.table.size;
      return root;
    }) as Kind;
  }

  /** The configurations in which every choice has exactly one value. */
  get possible(): Bdd {
    const { bdds, weights } = this;
    if (weights.choices.length === 0) return ONE;
    return this.prepared("one value each", () => bdds.oneOfEach(weights.choices));
  }

  /** The prime implicants of ¬f, negated. Of a choice they name the value that holds, never those that do not. */
  primes(f: Bdd): ClauseSet {
    const { sets, bdds, weights } = this;
    if (weights.choices.length === 0) return primeImplicates(sets, bdds, f);
    const field = new Uint8Array(2 * this.order.length).map((_, literal) =>
      Number(literal & 1 || !weights.isValue(literal >> 1)),
    );
    const exclusions = this.prepared("exclusions", () => sets.exclusions(weights.choices));
    return sets.without(primeImplicates(sets, bdds, bdds.and(f, this.possible), { field }), exclusions);
  }

  /** Weights by symbol, put in this order. */
  reweighted(bySymbol: Weights): Weights {
    if (this.#reweighted?.bySymbol !== bySymbol) {
      const byLevel = this.weights.probabilities.slice();
      for (const level of this.assumptions) byLevel[level] = bySymbol.probabilities[this.order[level]];
      this.#reweighted = { bySymbol, weights: new Weights(byLevel, this.weights.choices) };
    }
    return this.#reweighted.weights;
  }

  toLevels(literal: Literal): Literal {
    return renumber(literal, this.levelOf);
  }

  toSymbols(literal: Literal): Literal {
    return renumber(literal, this.order);
  }

  nameAt(level: number): string {
    return this.base.symbols[this.order[level]].name;
  }

  /** The levels of the assumptions, in the order of their names. */
  get assumptions(): readonly number[] {
    this.#assumptions ??= [...this.isAssumption.keys()]
      .filter((level) => this.isAssumption[level] === 1)
      .sort((a, b) => (this.nameAt(a) < this.nameAt(b) ? -1 : 1));
    return this.#assumptions;
  }

  /** By level: the place of each assumption in that order. */
  get ranks(): Int32Array {
    if (this.#ranks === undefined) {
      this.#ranks = new Int32Array(this.isAssumption.length);
      for (const [rank, level] of this.assumptions.entries()) this.#ranks[level] = rank;
    }
    return this.#ranks;
  }

  /** Frees what earlier questions made, and takes up the new limit. Call it between questions only: it moves refs. */
  prepare(): void {
    const { table, budget } = this;
    table.maxBytes = budget.maxBytes;
    if (table.size < this.#collectAt && table.bytes <= budget.maxBytes / 2) return;
    this.generation++;
    const moved = this.table.collect([...this.#prepared.values()]);
    [...this.#prepared.keys()].forEach((name, i) => {
      this.#prepared.set(name, moved[i]);
    });
    this.#collectAt = 2 * this.table.size + TUNABLES.lookup.uncollectedNodes;
  }
}
