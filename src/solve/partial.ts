/**
 * The widest bounds that can be finished by a deadline.
 *
 * Most bases compile whole at once, so that is tried first. Then the head grows one literal at a time, for as long as
 * every tail can be had. Where even the labels cannot, their BDDs are built for the degrees, and the order grows
 * instead. That gets only a share of the time, so that more than half is left for the whole field again. If that is
 * hopeless, or runs out of memory, the bound goes on growing.
 */
import { boundsTail, describeBounds, type FieldBounds } from "../logic/field-bounds.js";
import { once } from "../once.js";
import { forShare, log, now, type Resources } from "../pool/resources.js";
import { bestOf, outcomeOf } from "../schedule/scheduler.js";
import { widening } from "../schedule/widening.js";
import { TUNABLES } from "../tunables.js";
import { type CompiledField, goesByLabel, hasAssumptions, solveField } from "./field.js";
import { type BddsByLiteral, buildLabelBdds, supportable } from "./labels/by-label.js";
import { labelLiterals } from "./labels/label.js";
import type { Task } from "./problem.js";
import type { SolveOptions } from "./solve.js";

/** The share of the memory that one try may take. What the try before it has dropped may not be freed yet. */
const MEMORY_SHARE = 0.65;
/** The share of the time for the first try of the whole field. */
const WHOLE_SHARE = 0.1;
/** Shares of the time then left: for widening a bound before the whole field's second try, and for the labels' BDDs. */
const NARROW_SHARE = 0.22;
const BDDS_SHARE = 0.88;
/** The whole field is tried again only with this many times as long left as its labels' BDDs took. */
const WHOLE_PER_BDDS = 2.5;

function* widened(
  first: number,
  last: number,
  compile: (bound: number) => CompiledField,
  resources: Resources,
): Generator<CompiledField> {
  for (const bound of widening(first, last, resources)) yield compile(bound);
}

/** The result's bounds are never wider than those of the task. */
export function solvePartially(task: Task, options: SolveOptions, all: Resources): CompiledField {
  const resources = { ...all, maxBytes: MEMORY_SHARE * all.maxBytes };
  const literals = once(() => supportable(task, resources));
  const within = (narrower: FieldBounds, share: Resources, bdds?: BddsByLiteral): CompiledField => {
    const bounds = { ...task.bounds, ...narrower };
    log(resources, () => `trying ${describeBounds(bounds) || "the whole field"}`);
    const bddsMs = TUNABLES.bounded.functionsShare * (share.deadline - now());
    return solveField({ ...task, bounds }, { ...options, literals, bdds: bdds ?? bddsMs }, share);
  };
  const first = forShare(resources, WHOLE_SHARE);
  const firstMs = first.deadline - now();
  // With a bounded tail this first try is left out, since in so short a time it would give only intervals for the degrees.
  const whole = boundsTail(task.bounds) && goesByLabel(task) ? undefined : outcomeOf(() => within({}, first)).value;
  if (whole !== undefined) return whole;

  const labels = labelLiterals(task).length;
  const widestHead = Math.min(task.bounds.maxHead ?? labels, labels);
  const labelHead = Math.min(widestHead, 1);
  // The widest head is the whole field, which has just failed.
  const lastHead = Math.min(widestHead - 1, boundsTail(task.bounds) ? 0 : widestHead);
  let best: CompiledField | undefined;
  const widenHead = (last: number, share: Resources): void => {
    const next = (best?.bounds.maxHead ?? -1) + 1;
    best = bestOf(widened(next, Math.min(last, lastHead), (maxHead) => within({ maxHead }, share), share)) ?? best;
  };
  const orderWidener = (bdds: BddsByLiteral | undefined): ((share: Resources) => void) => {
    // A bound on the head that cuts nothing is not worth stating.
    const head = labelHead < labels ? { maxHead: labelHead } : {};
    const last = task.bounds.maxOrder ?? task.symbols.filter((symbol) => symbol.assumption).length;
    let next = 0;
    return (share) => {
      const wider = bestOf(widened(next, last, (maxOrder) => within({ ...head, maxOrder }, share, bdds), share));
      best = wider ?? best;
      next = (wider?.bounds.maxOrder ?? next - 1) + 1;
    };
  };

  // The heads that the sieve can find may take all the time, and not just a share of it.
  if (!hasAssumptions(task)) widenHead(TUNABLES.bounded.maxSievedLength, resources);
  let widenFurther = (share: Resources): void => widenHead(lastHead, share);
  widenFurther(forShare(resources, NARROW_SHARE));
  let mayBeWhole = !boundsTail(task.bounds);
  if (hasAssumptions(task) && (best?.bounds.maxHead ?? 0) === 0) {
    const narrowed = { ...task, bounds: { ...task.bounds, maxHead: labelHead, maxOrder: 0 } };
    const start = now();
    const bdds = goesByLabel(narrowed)
      ? outcomeOf(() => buildLabelBdds({ task: narrowed, literals: literals() }, true, forShare(resources, BDDS_SHARE)))
          .value
      : undefined;
    mayBeWhole &&= WHOLE_PER_BDDS * (now() - start) < resources.deadline - now();
    widenFurther = orderWidener(bdds);
    if (mayBeWhole) widenFurther(forShare(resources, NARROW_SHARE));
  }
  const retried =
    mayBeWhole && resources.deadline - now() > 2 * firstMs && outcomeOf(() => within({}, resources)).value;
  if (retried) return retried;
  widenFurther(resources);
  return (
    best ??
    within(
      { maxHead: 0, ...(hasAssumptions(task) && { maxOrder: 0 }) },
      { ...resources, deadline: Number.POSITIVE_INFINITY },
    )
  );
}
