import { extract } from "../diagram/diagram.js";
import type { NodeTable } from "../diagram/node-table.js";
import { Direct } from "./direct.js";
import { Incremental } from "./incremental.js";
import { arrange } from "./order/arrange.js";
import type { Problem, Solution } from "./problem.js";
import type { Strategy } from "./race/strategies.js";
import type { Stepwise } from "./stepwise.js";

export interface Solved extends Solution {
  readonly strategy: Strategy;
}

const PAUSE = Symbol("pause");

/** One strategy at work on one part. */
export class Attempt {
  readonly work: Stepwise;
  readonly #order: Int32Array;
  readonly #strategy: Strategy;

  constructor(problem: Problem, strategy: Strategy, table: NodeTable) {
    const { arranged, order } = arrange(problem, strategy.variables, strategy.clauses, strategy.swapped);
    this.work =
      strategy.method === "incremental"
        ? new Incremental(table, arranged, { sifts: strategy.sifts })
        : new Direct(table, arranged, { sifts: strategy.sifts });
    this.#order = order;
    this.#strategy = strategy;
  }

  /** Works until it has the solution, or until `mustPause` says so. It can then go on from where it was. */
  advance(mustPause: () => boolean): Solved | undefined {
    const { work } = this;
    work.table.onTick = () => {
      if (mustPause()) throw PAUSE;
    };
    try {
      const diagram = extract(work.table, work.run());
      return { diagram, order: work.order.map((level) => this.#order[level]), strategy: this.#strategy };
    } catch (error) {
      if (error === PAUSE) return undefined;
      throw error;
    }
  }
}
