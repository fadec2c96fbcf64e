/** Carc(Σ, P) for any production field: all at once, or label by label where that suits the bounds. */
import { boundsTail, type FieldBounds } from "../logic/field-bounds.js";
import type { Literal } from "../logic/literal.js";
import type { Statement } from "../logic/model.js";
import { once } from "../once.js";
import { forAtMost, type Resources } from "../pool/resources.js";
import { finish, tried, type Work } from "../schedule/scheduler.js";
import { TUNABLES } from "../tunables.js";
import { type BddsByLiteral, buildLabelBdds, solveByLabel, supportable } from "./labels/by-label.js";
import { definitionsOf, solveDefined } from "./labels/defined.js";
import { type Implicates, labelLiterals } from "./labels/label.js";
import type { Method, Task } from "./problem.js";
import { type SolveOptions, solve } from "./solve.js";

/** What a larger base adds to the steps for which its labels are tried together. */
const STEPS_PER_LABEL_AND_CLAUSE = 0.8;

export interface CompiledField extends Implicates {
  readonly bounds: FieldBounds;
  readonly method: Method;
}

export interface FieldOptions extends SolveOptions {
  /** The labels' BDDs if they are known, or else the milliseconds that may be spent on them. */
  readonly bdds: BddsByLiteral | number;
  /** The literals whose labels may hold something, for a caller that compiles one task under several bounds. */
  readonly literals?: () => readonly Literal[];
  /** The task's statements, which may turn out to be mere definitions. */
  readonly statements?: readonly Statement[];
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
  const { bdds: known, method, swapped, literals = once(() => supportable(task, resources)) } = options;
  const { togetherSteps, fewLabels } = TUNABLES.bounded;
  const labels = labelLiterals(task).length;
  // Where a tail is bounded, the implicates no longer give a label's degree, so its BDD is stored beside them.
  const needsBdds = boundsTail(bounds) && hasAssumptions(task) && bounds.maxHead !== 0 && labels > 0;
  const bddsIf = (isWanted: boolean): BddsByLiteral => {
    if (typeof known !== "number") return known;
    if (!isWanted) return new Map();
    return buildLabelBdds({ task, literals: literals() }, goesByLabel(task), forAtMost(resources, known));
  };
  function* together(): Work<CompiledField> {
    const { statements } = options;
    const mayBeDefined =
      statements && bounds.maxHead === 1 && goesByLabel(task) && method !== "incremental" && !boundsTail(bounds);
    const definitions = mayBeDefined ? definitionsOf({ symbols: task.symbols, statements }) : undefined;
    const { method: used, ...main } = definitions
      ? { ...(yield* solveDefined(task, definitions, resources)), method: "direct" as const }
      : yield* solve(task, options, resources);
    const built = bddsIf(needsBdds && labels <= fewLabels);
    const apart = Array.from(built, ([literal, bdds]) => ({ literal, bdds }));
    return { main, labels: apart, bounds, method: used };
  }
  if (!goesByLabel(task)) return finish(together());
  if (!needsBdds || labels > fewLabels) {
    // Each label goes through all the clauses, which for many labels costs more than an easy base does in all.
    const steps = togetherSteps + STEPS_PER_LABEL_AND_CLAUSE * labels * task.cnf.clauses.length;
    const { value } = finish(tried(together(), steps));
    if (value !== undefined) return value;
  }
  const labelling = { task, literals: literals() };
  return { ...solveByLabel(labelling, bddsIf(needsBdds), { method, swapped }, resources), bounds };
}
