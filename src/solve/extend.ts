/**
 * The implicates of a compiled base with more statements.
 *
 * Theorem 11 can go on from the stored diagram, which is usually far quicker than compiling again. But the stored
 * variable order may be hopeless for the new clauses, so the two take turns that grow until one of them ends.
 */
import { extract, insert } from "../diagram/diagram.js";
import { OutOfMemory, OutOfTime } from "../errors.js";
import type { Formula } from "../logic/formula.js";
import { negate } from "../logic/literal.js";
import type { Model } from "../logic/model.js";
import { identity } from "../logic/permutation.js";
import { SharedProgress } from "../pool/progress.js";
import { checkDeadline, forAtMost, log, type Resources } from "../pool/resources.js";
import { TUNABLES } from "../tunables.js";
import { Incremental } from "./incremental.js";
import { overLevels } from "./order/arrange.js";
import { type Method, problemOf, type Solution } from "./problem.js";
import { newTable, type SolveOptions, solve } from "./solve.js";

type Compiled = Solution & { readonly method: Method };

/** `model` holds the `added` formulas already, and `stored` does not. */
export function extend(
  stored: Compiled,
  added: readonly Formula[],
  model: Model,
  options: SolveOptions,
  resources: Resources,
): Compiled {
  try {
    const result = takeTurns(stored, added, model, options, resources);
    if (result !== undefined) return result;
  } catch (error) {
    if (!(error instanceof OutOfMemory)) throw error;
  }
  return solve(model, options, resources);
}

/** `undefined` if the production field has dropped implicates that the new clauses would resolve with. */
function takeTurns(
  stored: Compiled,
  added: readonly Formula[],
  model: Model,
  options: SolveOptions,
  resources: Resources,
): Compiled | undefined {
  const problem = problemOf(added, model.field);
  if (problem.clauses.some((clause) => clause.some((literal) => model.field[negate(literal)] === 0))) return undefined;
  const order = identity(problem.variableCount);
  order.set(stored.order);
  const table = newTable(resources);
  const work = new Incremental(table, overLevels(problem, order), { start: insert(table, stored.diagram) });
  const progress = new SharedProgress(resources.progress);
  const resume = (turn: Resources): Compiled => {
    table.onTick = () => {
      progress.set("compiling", work.done, work.total);
      checkDeadline(turn);
    };
    const diagram = extract(table, work.run());
    log(resources, () => "resumed from the stored implicates");
    return { ...stored, diagram };
  };
  const afresh = (turn: Resources): Compiled =>
    solve(model, options, { ...turn, maxBytes: turn.maxBytes - work.bytes });
  const { firstTurnMs, firstTurnMsPerNode, turnGrowth } = TUNABLES.add;
  for (let milliseconds = firstTurnMs + firstTurnMsPerNode * table.size; ; milliseconds *= turnGrowth) {
    for (const way of [resume, afresh]) {
      try {
        return way(forAtMost(resources, milliseconds));
      } catch (error) {
        if (!(error instanceof OutOfTime)) throw error;
        checkDeadline(resources);
      }
    }
  }
}
