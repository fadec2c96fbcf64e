/** Carc(Σ, P) for any production field: all at once, or label by label where that suits the bounds. */
import { boundsTail, type FieldBounds } from "../logic/field-bounds.js";
import { forAtMost, type Resources } from "../pool/resources.js";
import { TUNABLES } from "../tunables.js";
import { type Functions, labelFunctions, solveByLabel } from "./labels/by-label.js";
import { type Implicates, labelLiterals } from "./labels/label.js";
import type { Method, Task } from "./problem.js";
import { type SolveOptions, solve } from "./solve.js";
import { ifAffordable } from "./take-turns.js";

export interface CompiledField extends Implicates {
  readonly bounds: FieldBounds;
  readonly method: Method;
}

export interface FieldOptions extends SolveOptions {
  /** The labels' functions if they are known, or else the milliseconds that may be spent on them. */
  readonly functions: Functions | number;
}

export const hasAssumptions = ({ symbols }: Pick<Task, "symbols">): boolean =>
  symbols.some((symbol) => symbol.assumption);

/** Whether the field is made of labels, and there is something to gain from taking them apart. */
export function goesByLabel(task: Task): boolean {
  const { maxHead } = task.bounds;
  if (!hasAssumptions(task) || maxHead === 0) return false;
  const labels = labelLiterals(task).length;
  return labels === 1 ? boundsTail(task.bounds) : labels > 1 && maxHead === 1;
}

export function solveField(task: Task, options: FieldOptions, resources: Resources): CompiledField {
  const { bounds } = task;
  const { functions: known, method, swapped } = options;
  const together = (own: Resources): CompiledField => {
    const { diagram, order, method: used } = solve(task, options, own);
    const labels = typeof known === "number" ? [] : Array.from(known, ([literal, own]) => ({ literal, function: own }));
    return { main: { diagram, order }, labels, bounds, method: used };
  };
  if (!goesByLabel(task)) return together(resources);
  const { togetherMs, togetherMsPerLabelAndClause, fewLabels } = TUNABLES.bounded;
  const labels = labelLiterals(task).length;
  if (!boundsTail(bounds) || labels > fewLabels) {
    // Each label goes through all the clauses, which for many labels costs more than an easy base does in all.
    const milliseconds = togetherMs + togetherMsPerLabelAndClause * labels * task.cnf.clauses.length;
    const compiled = milliseconds > 0 ? ifAffordable(() => together(forAtMost(resources, milliseconds))) : undefined;
    if (compiled !== undefined) return compiled;
  }
  const build = (milliseconds: number): Functions =>
    boundsTail(bounds) ? labelFunctions(task, forAtMost(resources, milliseconds)) : new Map();
  return {
    ...solveByLabel(task, typeof known === "number" ? build(known) : known, { method, swapped }, resources),
    bounds,
  };
}
