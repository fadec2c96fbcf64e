/**
 * The widest bounds that can be finished by a deadline.
 *
 * Most bases compile whole at once, so that is tried first. Then the head grows one literal at a time, for as long as
 * every tail can be had. Where even the labels cannot, their BDDs are built for the degrees, and the order grows
 * instead. Whatever time is left goes to the whole field again.
 */
import { boundsTail, describeBounds, type FieldBounds } from "../logic/field-bounds.js";
import { forShare, log, now, type Resources } from "../pool/resources.js";
import { TUNABLES } from "../tunables.js";
import { type CompiledField, goesByLabel, hasAssumptions, solveField } from "./field.js";
import { type Functions, labelFunctions } from "./labels/by-label.js";
import { labelLiterals } from "./labels/label.js";
import type { Task } from "./problem.js";
import type { SolveOptions } from "./solve.js";
import { ifAffordable } from "./take-turns.js";
import { widen } from "./widen.js";

/** The task's own bounds are the widest that are wanted. */
export function solvePartially(task: Task, options: SolveOptions, resources: Resources): CompiledField {
  const shares = TUNABLES.partial;
  const within = (narrower: FieldBounds, own: Resources, functions?: Functions): CompiledField => {
    const bounds = { ...task.bounds, ...narrower };
    log(resources, () => `trying ${describeBounds(bounds) || "the whole field"}`);
    const functionsMs = TUNABLES.bounded.functionsShare * (own.deadline - now());
    return solveField({ ...task, bounds }, { ...options, functions: functions ?? functionsMs }, own);
  };
  const first = forShare(resources, shares.whole);
  const firstMs = first.deadline - now();
  // With a bounded tail, so short a try would settle for rough degrees.
  const whole = boundsTail(task.bounds) && goesByLabel(task) ? undefined : ifAffordable(() => within({}, first));
  if (whole !== undefined) return whole;

  const labels = labelLiterals(task).length;
  const widestHead = Math.min(task.bounds.maxHead ?? labels, labels);
  const byOrder = (maxHead: number): CompiledField | undefined => {
    const narrowed = { ...task, bounds: { ...task.bounds, maxHead, maxOrder: 0 } };
    const functions = goesByLabel(narrowed)
      ? labelFunctions(narrowed, forShare(resources, shares.functions))
      : undefined;
    // A bound on the head that cuts nothing is not worth stating.
    const head = maxHead < labels ? { maxHead } : {};
    const last = task.bounds.maxOrder ?? task.symbols.filter((symbol) => symbol.assumption).length;
    return widen(0, last, (maxOrder) => within({ ...head, maxOrder }, resources, functions), resources);
  };
  const byHead = (maxHead: number): CompiledField =>
    within({ maxHead }, maxHead <= 2 && !hasAssumptions(task) ? resources : forShare(resources, shares.head));

  // The widest head is the whole field, which has just failed.
  let best = widen(0, Math.min(widestHead - 1, boundsTail(task.bounds) ? 0 : widestHead), byHead, resources);
  if (hasAssumptions(task) && (best?.bounds.maxHead ?? 0) === 0) best = byOrder(Math.min(widestHead, 1)) ?? best;
  const hasTimeForMore = resources.deadline - now() > 2 * firstMs && !boundsTail(task.bounds);
  return (
    (hasTimeForMore ? ifAffordable(() => within({}, resources)) : undefined) ??
    best ??
    within(
      { maxHead: 0, ...(hasAssumptions(task) && { maxOrder: 0 }) },
      { ...resources, deadline: Number.POSITIVE_INFINITY },
    )
  );
}
