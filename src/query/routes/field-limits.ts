/** Where the stored production field ends, and what that does to a lookup. */
import { EMPTY_CLAUSE } from "../../diagram/clause-sets.js";
import type { ClauseSet } from "../../diagram/node-table.js";
import { ImplicateError } from "../../errors.js";
import { describeBounds } from "../../logic/field-bounds.js";
import { adviceOnFixed } from "../../logic/fixed-events.js";
import type { Literal } from "../../logic/literal.js";
import { printLiteral } from "../../logic/print.js";
import { option } from "../../option-names.js";
import { withinBounds } from "../../solve/sizes.js";
import type { StoredBase } from "../../store/reader.js";
import { build, PARAMETER, prepare } from "../../store/schema.js";
import type { Sets } from "../finding.js";
import type { Workspace } from "../workspace.js";

/** For each base and literal, so that a batch reads the statements once. */
const FIXED = new WeakMap<StoredBase, Map<Literal, string | undefined>>();

/** If a statement of an Open-PSA model is this literal, how to change it. Keeping it would only make evidence clash. */
function adviceOn(base: StoredBase, literal: Literal): string | undefined {
  const known = FIXED.get(base) ?? new Map<Literal, string | undefined>();
  FIXED.set(base, known);
  if (!known.has(literal)) {
    const { symbols, header, db } = base;
    const stated = build.selectFrom("statement").select("file").where("is_fact", "=", PARAMETER);
    const place = prepare(db, stated.where("formula", "=", PARAMETER)).get(0, printLiteral(literal, symbols));
    const model = { symbols, top: JSON.parse(header.top), missionTime: header.mission_time ?? undefined };
    known.set(literal, place && adviceOnFixed({ ...place, formula: literal, fact: false }, model));
  }
  return known.get(literal);
}

/** A question needs literals that the base was compiled without. */
export class OutsideField extends ImplicateError {
  constructor({ base }: Workspace, missing: readonly Literal[]) {
    const fixed = missing.flatMap((literal) => adviceOn(base, literal) ?? []);
    const literals = missing.map((literal) => printLiteral(literal, base.symbols));
    const keep = [...JSON.parse(base.header.keep), ...literals];
    super(
      "outside-field",
      fixed.join("; ") ||
        `${literals.join(", ")} ${missing.length > 1 ? "are" : "is"} outside the production field (the literals that were kept); compile with ${option("keep", keep)}, or ask with ${option("via", "search")}`,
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
