/** One strategy at work on one part. It can be paused, and then goes on from where it was. */
import { ClauseSets } from "../diagram/clause-sets.js";
import { extract } from "../diagram/diagram.js";
import type { NodeTable } from "../diagram/node-table.js";
import { identity } from "../logic/permutation.js";
import { Direct } from "./direct.js";
import { Incremental } from "./incremental.js";
import { arrange } from "./order/arrange.js";
import type { Problem, Solution } from "./problem.js";
import type { Strategy } from "./race/strategies.js";
import { sieve } from "./sieve.js";
import { maxLengthOf } from "./sizes.js";
import type { Stepwise } from "./stepwise.js";

export interface Finished extends Solution {
  readonly strategy: Strategy;
}

const PAUSE = Symbol("pause");

/** What an attempt needs of a method. `run` calls the table's `onTick`, which may interrupt it. */
type Work = Pick<Stepwise, "table" | "done" | "total" | "bytes" | "order" | "run">;

function sieving(table: NodeTable, problem: Problem): Work {
  const steps = sieve(problem, problem.field, maxLengthOf(problem.field, problem.sizeLimit));
  let step = steps.next();
  const work = {
    table,
    done: 0,
    total: 1,
    bytes: 0,
    order: identity(problem.variableCount),
    run() {
      for (; !step.done; step = steps.next()) {
        Object.assign(work, step.value);
        table.spend(1);
      }
      return new ClauseSets(table).ofMinimal(step.value);
    },
  };
  return work;
}

export class Attempt {
  readonly work: Work;
  readonly #order: Int32Array;
  readonly #strategy: Strategy;

  constructor(problem: Problem, strategy: Strategy, table: NodeTable) {
    this.#strategy = strategy;
    if (strategy.method === "sieve") {
      this.work = sieving(table, problem);
      this.#order = this.work.order;
      return;
    }
    const { arranged, order } = arrange(problem, strategy.variables, strategy.clauses, strategy.swapped);
    const Method = strategy.method === "incremental" ? Incremental : Direct;
    this.work = new Method(table, arranged, { sifts: strategy.sifts });
    this.#order = order;
  }

  /** Works until it has the solution, or until `mustPause` says so. */
  advance(mustPause: () => boolean): Finished | undefined {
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
