/**
 * The implicates of a compiled base with more statements.
 *
 * Theorem 11 can go on from the stored diagram, which is usually far quicker than compiling again. But the stored
 * variable order may be hopeless for the new clauses, so the two are rivals.
 */

import { countNodes, extract, insert } from "../diagram/diagram.js";
import type { Formula } from "../logic/formula.js";
import { negate } from "../logic/literal.js";
import type { Model } from "../logic/model.js";
import { completed } from "../logic/permutation.js";
import { SharedProgress } from "../pool/progress.js";
import { log, type Resources } from "../pool/resources.js";
import { finish, portfolio, required, type Work } from "../schedule/scheduler.js";
import { inTurns } from "../schedule/turns.js";
import { Incremental } from "./incremental.js";
import { overLevels } from "./order/arrange.js";
import { problemOf, taskOf } from "./problem.js";
import { newTable, type Solved, type SolveOptions, solve } from "./solve.js";

/** The steps that Theorem 11 has on the stored diagram before a fresh compile joins in. */
const HEAD_START = 2_000_000;
const HEAD_START_PER_NODE = 800;

/** `model` holds the `added` formulas already, and `stored` does not. The field has no bounds. */
export function extend(
  stored: Solved,
  added: readonly Formula[],
  model: Model,
  options: SolveOptions,
  resources: Resources,
): Solved {
  const afresh = (): Work<Solved> => solve(taskOf(model), options, resources);
  const problem = problemOf(added, model.field);
  // The field may have dropped implicates that the new clauses would resolve with.
  if (problem.clauses.some((clause) => clause.some((literal) => model.field[negate(literal)] === 0)))
    return finish(afresh());
  const arranged = overLevels(problem, completed(stored.order, problem.variableCount));
  const progress = new SharedProgress(resources.progress);
  function* resume(): Work<Solved> {
    const table = newTable(resources);
    const work = new Incremental(table, arranged, { start: insert(table, stored.diagram) });
    table.onTick = () => progress.set("compiling", work.done, work.total);
    const diagram = extract(table, yield* inTurns(table, () => work.run(), { resources }));
    log(resources, () => "resumed from the stored implicates");
    return { ...stored, diagram };
  }
  const headStart = HEAD_START + HEAD_START_PER_NODE * countNodes(stored.diagram);
  return required(finish(portfolio([{ start: resume, headStart }, { start: afresh }])));
}
