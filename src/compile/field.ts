/** The production field that `--keep` and `--hide` describe. */

import { usage } from "../check.js";
import type { Diagnostic } from "../errors.js";
import type { BuiltModel } from "../formats/builder.js";
import { Names, quote } from "../logic/names.js";
import { matches, partsOf } from "../logic/patterns.js";
import { option } from "../option-names.js";

export interface FieldOptions {
  /** Literals that implicates may hold, beside the assumptions': `x`, `!x`, or patterns with `*`. */
  readonly keep?: readonly string[];
  /** Propositions that no implicate may hold: names, or patterns with `*`. */
  readonly hide?: readonly string[];
}

/** Where patterns overlap, the one with more fixed characters decides, and a plain name most of all. */
export function fieldOf(model: BuiltModel, { keep = [], hide = [] }: FieldOptions, warnings: Diagnostic[]): Uint8Array {
  if (keep.length + hide.length === 0) return model.field;
  const { symbols } = model;
  const names = new Names(symbols);
  // `--keep` adds to a field that the format has already narrowed.
  const isNarrowed = model.field.some((kept, literal) => kept === 0 && !model.constants?.has(literal >> 1));
  const field = keep.length > 0 && !isNarrowed ? new Uint8Array(model.field.length) : model.field.slice();
  const strength = new Float64Array(field.length).fill(-1);
  const apply = (flag: "keep" | "hide", pattern: string, signs: readonly number[]): void => {
    const parts = partsOf(pattern);
    const exact = parts.length === 1;
    const variables = exact
      ? [names.require(parts[0], flag)]
      : [...symbols.keys()].filter((v) => matches(parts, symbols[v].name));
    if (variables.length === 0) warnings.push({ message: `${option(flag)} ${quote(pattern)} matches no name` });
    if (exact && flag === "hide" && symbols[variables[0]].assumption) {
      throw usage(`${option("hide")}: ${quote(parts[0])} is an assumption, and assumptions are always kept`);
    }
    const fixed = exact ? Number.POSITIVE_INFINITY : parts.join("").length;
    for (const literal of variables.flatMap((variable) => signs.map((sign) => 2 * variable + sign))) {
      if (fixed < strength[literal]) continue;
      strength[literal] = fixed;
      field[literal] = Number(flag === "keep");
    }
  };
  for (const literal of keep) apply("keep", literal.replace(/^[!~¬-]/, ""), [Number(/^[!~¬-]/.test(literal))]);
  for (const name of hide) apply("hide", name, [0, 1]);
  return field.map((kept, literal) => kept | Number(symbols[literal >> 1].assumption));
}
