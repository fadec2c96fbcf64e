/** One strategy at work on one part. It can be paused, and then goes on from where it was. */
import { ClauseSets } from "../diagram/clause-sets.js";
import { extract } from "../diagram/diagram.js";
import type { NodeTable } from "../diagram/node-table.js";
import { identity } from "../logic/permutation.js";
import type { Resources } from "../pool/resources.js";
import type { Work } from "../schedule/scheduler.js";
import { inTurns } from "../schedule/turns.js";
import { TUNABLES } from "../tunables.js";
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

/** What a run needs of a method. `run` calls the table's `onTick`, which may interrupt it. */
type Compilation = Pick<Stepwise, "table" | "done" | "total" | "bytes" | "order" | "run">;

function sieving(table: NodeTable, problem: Problem): Compilation {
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
        table.spend(TUNABLES.sat.sieveSlice);
      }
      return new ClauseSets(table).ofMinimal(step.value);
    },
  };
  return work;
}

export class StrategyRun {
  readonly work: Compilation;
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

  /** `mustPause` is called at every tick, and may end a turn early. */
  *run(resources: Resources, mustPause?: () => boolean): Work<Finished> {
    const { work } = this;
    const { table } = work;
    const otherBytes = (): number => Math.max(0, work.bytes - table.bytes);
    const diagram = extract(table, yield* inTurns(table, () => work.run(), { resources, otherBytes, mustPause }));
    return { diagram, order: work.order.map((level) => this.#order[level]), strategy: this.#strategy };
  }
}
