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

/** Turns are counted in steps of a diagram. A propagation is quicker, so this many count as one step. */
const PROPAGATIONS_PER_STEP = 4;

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
        table.spend(Math.ceil(TUNABLES.sat.sieveSlice / PROPAGATIONS_PER_STEP));
      }
      return new ClauseSets(table).ofMinimal(step.value);
    },
  };
  return work;
}

/** The compilation, and the problem's variable at each of the levels with which it starts. */
function begin(problem: Problem, strategy: Strategy, table: NodeTable): [Compilation, Int32Array] {
  if (strategy.method === "sieve") return [sieving(table, problem), identity(problem.variableCount)];
  const { arranged, order } = arrange(problem, strategy.variables, strategy.clauses, strategy.swapped);
  const Method = strategy.method === "incremental" ? Incremental : Direct;
  return [new Method(table, arranged, { sifts: strategy.sifts }), order];
}

/** `mustPause` is called at every tick, and may end a turn early. */
export function* runStrategy(
  problem: Problem,
  strategy: Strategy,
  table: NodeTable,
  resources: Resources,
  mustPause: (work: Compilation) => boolean,
): Work<Finished> {
  const [work, order] = begin(problem, strategy, table);
  const options = {
    resources,
    otherBytes: () => Math.max(0, work.bytes - table.bytes),
    mustPause: () => mustPause(work),
  };
  const diagram = extract(table, yield* inTurns(table, () => work.run(), options));
  return { diagram, order: work.order.map((level) => order[level]), strategy };
}
