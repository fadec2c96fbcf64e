/** The diagrams of one open base: those prepared once, and the table in which questions make their own. */

import { Bdds } from "../diagram/bdd.js";
import { ClauseSets } from "../diagram/clause-sets.js";
import { insert } from "../diagram/diagram.js";
import { type ClauseSet, NodeTable, type Ref } from "../diagram/node-table.js";
import { type Literal, renumber } from "../logic/literal.js";
import { invert } from "../logic/permutation.js";
import { machineBytes } from "../pool/pool.js";
import { Weights } from "../probability/weights.js";
import { SourceLines } from "../sat/source-lines.js";
import type { StoredBase } from "../store/reader.js";
import { TUNABLES } from "../tunables.js";

/** Any use of the statements starts by going through them all, and cannot be interrupted there. */
const MICROSECONDS_A_STATEMENT = 5;

/** The question belongs in a worker. */
export class TooLong extends Error {}

type Prepared = "implicates" | "contradictions by index" | "contradictions by diagram" | "consistent";

/** In a workspace, literals are over levels. */
export class Workspace {
  readonly base: StoredBase;
  readonly table = new NodeTable();
  readonly sets = new ClauseSets(this.table);
  readonly bdds = new Bdds(this.table);
  readonly levelOf: Int32Array;
  readonly isAssumption: Uint8Array;
  readonly weights: Weights;
  readonly #prepared = new Map<Prepared, Ref>();
  #collectAt = TUNABLES.lookup.uncollectedNodes;
  #assumptions: readonly number[] | undefined;
  #ranks: Int32Array | undefined;
  #source: SourceLines | undefined;
  /** When the question in hand must leave this thread, by `performance.now()`. */
  deadline = Number.POSITIVE_INFINITY;

  constructor(base: StoredBase) {
    const { symbols, order } = base;
    this.base = base;
    this.table.maxBytes = machineBytes() / 4;
    this.table.onTick = () => this.expect(0);
    this.levelOf = invert(order);
    this.isAssumption = Uint8Array.from(order, (variable) => Number(symbols[variable].assumption));
    this.weights = new Weights(Array.from(order, (v) => (symbols[v].assumption ? symbols[v].probability : 1)));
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
    return this.prepared("implicates", () => {
      const root = insert(this.table, this.base.diagram());
      this.#collectAt += 2 * this.table.size;
      return root;
    });
  }

  /** Gives up if about this many more microseconds would pass the deadline. */
  expect(microseconds: number): void {
    if (this.deadline === Number.POSITIVE_INFINITY) return;
    if (performance.now() + microseconds / 1000 > this.deadline) throw new TooLong();
  }

  toLevels(literal: Literal): Literal {
    return renumber(literal, this.levelOf);
  }

  toSymbols(literal: Literal): Literal {
    return renumber(literal, this.base.order);
  }

  nameAt(level: number): string {
    return this.base.symbols[this.base.order[level]].name;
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

  get source(): SourceLines {
    this.expect(MICROSECONDS_A_STATEMENT * this.base.statementCount);
    this.#source ??= new SourceLines(this.base.model(), () => this.expect(0));
    return this.#source;
  }

  /** Frees what earlier questions made. Call it between questions only: it moves every ref. */
  reclaim(): void {
    if (this.table.size < this.#collectAt) return;
    const moved = this.table.collect([...this.#prepared.values()]);
    [...this.#prepared.keys()].forEach((name, i) => {
      this.#prepared.set(name, moved[i]);
    });
    this.#collectAt = 2 * this.table.size + TUNABLES.lookup.uncollectedNodes;
  }
}
