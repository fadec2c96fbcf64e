/** The errors for a question that goes past the stored production field. */

import { ImplicateError } from "../errors.js";
import { describeBounds } from "../logic/field-bounds.js";
import { adviceOnFixed } from "../logic/fixed-events.js";
import type { Literal } from "../logic/literal.js";
import { hintOnMember } from "../logic/names.js";
import { printLiteral } from "../logic/print.js";
import { cached } from "../once.js";
import { option } from "../option-names.js";
import type { CompiledFile } from "../store/reader.js";

/** For each base and literal, so that a batch reads the statements once. */
const FIXED = new WeakMap<CompiledFile, Map<Literal, string | undefined>>();

/** If a statement of an Open-PSA model is this literal, how to change it. Keeping it would only make evidence clash. */
export function adviceOn(base: CompiledFile, literal: Literal): string | undefined {
  const known = FIXED.get(base) ?? new Map<Literal, string | undefined>();
  FIXED.set(base, known);
  return cached(known, literal, () => {
    const { symbols, header } = base;
    const file = base.fileStating(printLiteral(literal, symbols));
    const model = { symbols, top: JSON.parse(header.top), missionTime: header.mission_time ?? undefined };
    return file && adviceOnFixed({ file, formula: literal, fact: false }, model);
  });
}

/** A question needs literals that the base was compiled without. */
export class OutsideField extends ImplicateError {
  constructor(base: CompiledFile, missing: readonly Literal[]) {
    const fixed = missing.flatMap((literal) => adviceOn(base, literal) ?? []);
    const literals = missing.map((literal) => printLiteral(literal, base.symbols));
    const keep = [...JSON.parse(base.header.keep), ...literals];
    super(
      "outside-field",
      fixed.join("; ") ||
        `${literals.join(", ")} ${missing.length > 1 ? "are" : "is"} outside the production field (the literals that were kept); compile with ${option("keep", keep)}, or ask with ${option("via", "search")}${missing.map((literal) => hintOnMember(literal >> 1, base.symbols)).join("")}`,
    );
  }
}

/** A route that only looks up was chosen for a question that needs a search. */
export class PastBounds extends ImplicateError {
  constructor({ bounds }: CompiledFile) {
    const cause = `the implicates within ${describeBounds(bounds)} do not answer this by lookup`;
    super("outside-field", `${cause}; ask with ${option("via", "auto")}`);
  }
}
