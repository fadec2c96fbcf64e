/** Where the stored production field ends, and what that does to a lookup. */
import { EMPTY_CLAUSE } from "../../diagram/clause-sets.js";
import type { ClauseSet } from "../../diagram/node-table.js";
import { ImplicateError } from "../../errors.js";
import { describeBounds } from "../../logic/field-bounds.js";
import type { Literal } from "../../logic/literal.js";
import { printLiteral } from "../../logic/print.js";
import { option } from "../../option-names.js";
import { withinBounds } from "../../solve/sizes.js";
import type { StoredBase } from "../../store/reader.js";
import type { Sets } from "../finding.js";
import type { Workspace } from "../workspace.js";

/** A question needs literals that the base was compiled without. */
export class OutsideField extends ImplicateError {
  constructor({ base }: Workspace, missing: readonly Literal[]) {
    const literals = missing.map((literal) => printLiteral(literal, base.symbols));
    const keep = [...JSON.parse(base.header.keep), ...literals];
    super(
      "outside-field",
      `${literals.join(", ")} ${missing.length > 1 ? "are" : "is"} outside the production field; compile with ${option("keep", keep)}, or ask with ${option("via", "search")}`,
    );
  }
}

/** A route that only looks up was chosen for a question that needs a search. */
export class PastBounds extends ImplicateError {
  constructor({ bounds }: StoredBase) {
    const cause = `the implicates within ${describeBounds(bounds)} do not answer this by lookup`;
    super("outside-field", `${cause}; ask with ${option("via", "auto")}`);
  }
}

/** A product of bounded sets may pass the bounds, and what does so need not be minimal. */
export function withinStoredBounds(found: Sets): Sets {
  const { sets, order, base } = found.space;
  const { maxOrder = 0, cutOff } = base.bounds;
  const within = (set: ClauseSet): ClauseSet =>
    withinBounds(sets, set, order, base.symbols, { ...base.bounds, maxHead: undefined });
  const quasiSupports = found.factors.reduce((product, factor) => within(sets.product(product, factor)), EMPTY_CLAUSE);
  return {
    ...found,
    factors: [quasiSupports],
    contradictions: within(found.contradictions),
    completeUpTo: cutOff === undefined ? maxOrder : 0,
  };
}
