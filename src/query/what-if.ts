/** The options `probabilities`, `parameters` and `missionTime`: other weights for one question. */

import { usage } from "../check.js";
import { Fault } from "../formats/fault.js";
import { parseProbability } from "../formats/probability.js";
import { hintOnMember, quote } from "../logic/names.js";
import { option } from "../option-names.js";
import { type Decimal, decimalOf, minus, ONE, sum, toWide } from "../probability/decimal.js";
import { Weights } from "../probability/weights.js";
import type { OpenBase } from "./open-base.js";
import { evaluatedUnder, type ParameterChanges } from "./parameters.js";

export interface Changes extends ParameterChanges {
  /** By name: a number, or text such as `5%`. Each overrides the assumption's expression. */
  readonly probabilities?: Readonly<Record<string, number | string>>;
}

const ROUNDING = 1e-9;

/** The base's weights, by symbol, with some probabilities changed. Implicates do not depend on them, so nothing is recompiled. */
export function whatIf(base: OpenBase, changes: Changes): Weights {
  const { probabilities, parameters, missionTime } = changes;
  const evaluated = evaluatedUnder(base, changes)?.probabilities;
  if (probabilities === undefined && evaluated === undefined) return base.weights();
  // A batch asks every question with the same changes.
  return base.keepLatest("weights", [probabilities, parameters, missionTime], () =>
    changedWeights(base, changes, evaluated),
  );
}

/** `evaluated` has the probabilities that the model's expressions give under the changes. */
function changedWeights(base: OpenBase, changes: Changes, evaluated?: ReadonlyMap<number, number>): Weights {
  const changed = new Set<number>();
  const probabilities = base.weights().probabilities.slice();
  for (const [variable, value] of evaluated ?? []) probabilities[variable] = value;
  for (const [name, value] of Object.entries(changes.probabilities ?? {})) {
    const variable = base.stored.names.require(name, "probabilities");
    if (!base.stored.symbols[variable].assumption)
      throw usage(
        `${option("probabilities")}: ${quote(name)} is not an assumption${hintOnMember(variable, base.stored.symbols)}`,
      );
    changed.add(variable);
    try {
      probabilities[variable] = parseProbability(String(value).trim(), "probability");
    } catch (error) {
      throw error instanceof Fault ? usage(`${option("probabilities")} of ${quote(name)}: ${error.message}`) : error;
    }
  }
  const { choices } = base.weights();
  for (const values of choices) shareRest(base, values, changed, probabilities);
  return new Weights(probabilities, choices);
}

/** The values of a choice that were not changed share what is left, in their old proportions. */
function shareRest(
  base: OpenBase,
  values: readonly number[],
  changed: ReadonlySet<number>,
  probabilities: (number | null)[],
): void {
  const others = values.filter((value) => !changed.has(value));
  if (others.length === values.length) return;
  const written = (value: number): Decimal => decimalOf(probabilities[value] ?? 0);
  const named = values.filter((value) => changed.has(value)).map(written);
  const [rest, before] = [minus(ONE, sum(named)), sum(others.map(written))];
  const left = toWide(rest).toNumber();
  if (left < -ROUNDING || (before.digits === 0n && left > ROUNDING)) {
    const choice = quote(base.stored.symbols[values[0]].choice ?? "");
    throw usage(`${option("probabilities")}: the values of ${choice} would not sum to 1`);
  }
  // A fraction such as 1/3 fills every digit of a double, and three of those leave nothing.
  const rounded = named.filter(({ digits }) => digits >= 10n ** 15n);
  const isSpent = left <= Number.EPSILON * toWide(sum(rounded)).toNumber();
  for (const value of others)
    probabilities[value] &&= isSpent
      ? 0
      : toWide(written(value)).multiply(toWide(rest)).divide(toWide(before)).toNumber();
}
