import { usage } from "../check.js";
import { Fault } from "../formats/fault.js";
import { parseProbability } from "../formats/probability.js";
import { quote } from "../logic/names.js";
import { option } from "../option-names.js";
import { Weights } from "../probability/weights.js";
import type { ListOptions } from "./types.js";
import type { Workspace } from "./workspace.js";

/** A batch asks every question with the same changes. */
const latest = new WeakMap<Workspace, { readonly key: string; readonly weights: Weights }>();

/** The base's weights with some probabilities changed. Implicates do not depend on them, so nothing is recompiled. */
export function whatIf(space: Workspace, changes: ListOptions["probabilities"]): Weights {
  if (changes === undefined) return space.weights;
  if (typeof changes !== "object" || changes === null || Symbol.iterator in changes)
    throw usage("probabilities must be a plain object from names to numbers");
  const key = JSON.stringify(changes);
  const known = latest.get(space);
  if (known?.key === key) return known.weights;
  const probabilities = [...space.weights.probabilities];
  for (const [name, value] of Object.entries(changes)) {
    const level = space.levelOf[space.base.names.require(name, "probabilities")];
    if (space.isAssumption[level] === 0) throw usage(`${option("probabilities")}: ${quote(name)} is not an assumption`);
    try {
      probabilities[level] = parseProbability(String(value).trim(), 0);
    } catch (error) {
      throw error instanceof Fault ? usage(`${option("probabilities")} of ${quote(name)}: ${error.message}`) : error;
    }
  }
  const weights = new Weights(probabilities);
  latest.set(space, { key, weights });
  return weights;
}
