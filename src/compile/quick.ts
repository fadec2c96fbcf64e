/** A plain compile of a feature tree always ends: it is whole if that is quick, and else keeps heads of two literals. */
import { countClauses } from "../diagram/diagram.js";
import { isBounded } from "../logic/field-bounds.js";
import type { Model } from "../logic/model.js";
import type { Resources } from "../pool/resources.js";
import { finish, tried } from "../schedule/scheduler.js";
import { type CompiledField, hasAssumptions } from "../solve/field.js";
import { taskOf } from "../solve/problem.js";
import { solve } from "../solve/solve.js";

export const FALLBACK_BOUNDS = { maxHead: 2 };

/** Steps, and not the clock, so that a model gives the same file on every machine. */
const MAX_STEPS = 2_000_000;
/** More than this take longer to write than to find. */
const MAX_IMPLICATES = 100_000n;

export const isPlainFeatureModel = (model: Model): boolean =>
  model.features !== undefined && !isBounded(model.bounds) && !hasAssumptions(model);

/** The whole field, or `undefined` if it is not quick. */
export function wholeIfQuick(model: Model, resources: Resources): CompiledField | undefined {
  const { value } = finish(tried(solve(taskOf(model), { method: "auto" }, { ...resources, assistants: 0 }), MAX_STEPS));
  if (value === undefined || countClauses(value.diagram) > MAX_IMPLICATES) return undefined;
  const { method, ...main } = value;
  return { main, labels: [], bounds: model.bounds, method };
}
