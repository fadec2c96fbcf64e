/**
 * The implicates of a compiled base with more statements.
 *
 * Theorem 11 can go on from the stored diagram, which is usually far quicker than compiling again. But the stored
 * variable order may be hopeless for the new clauses, so the two take turns that grow until one of them ends.
 */

import { extract, insert } from "../diagram/diagram.js";
import type { Formula } from "../logic/formula.js";
import { negate } from "../logic/literal.js";
import type { Model } from "../logic/model.js";
import { completed } from "../logic/permutation.js";
import { SharedProgress } from "../pool/progress.js";
import { checkDeadline, log, type Resources } from "../pool/resources.js";
import { TUNABLES } from "../tunables.js";
import { Incremental } from "./incremental.js";
import { overLevels } from "./order/arrange.js";
import { problemOf, taskOf } from "./problem.js";
import { newTable, type Solved, type SolveOptions, solve } from "./solve.js";
import { takeTurns } from "./take-turns.js";

/** `model` holds the `added` formulas already, and `stored` does not. The field has no bounds. */
export function extend(
  stored: Solved,
  added: readonly Formula[],
  model: Model,
  options: SolveOptions,
  resources: Resources,
): Solved {
  const afresh = (turn: Resources): Solved => solve(taskOf(model), options, turn);
  const problem = problemOf(added, model.field);
  // The field may have dropped implicates that the new clauses would resolve with.
  if (problem.clauses.some((clause) => clause.some((literal) => model.field[negate(literal)] === 0)))
    return afresh(resources);
  const arranged = overLevels(problem, completed(stored.order, problem.variableCount));
  const progress = new SharedProgress(resources.progress);
  const resume = (turn: Resources): Solved => {
    const table = newTable(turn);
    const work = new Incremental(table, arranged, { start: insert(table, stored.diagram) });
    table.onTick = () => {
      progress.set("compiling", work.done, work.total);
      checkDeadline(turn);
    };
    const diagram = extract(table, work.run());
    log(resources, () => "resumed from the stored implicates");
    return { ...stored, diagram };
  };
  const { firstTurnMs, firstTurnMsPerNode } = TUNABLES.add;
  return takeTurns([resume, afresh], firstTurnMs + (firstTurnMsPerNode * stored.diagram.nodes.length) / 4, resources);
}
