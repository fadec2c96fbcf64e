/** The cut sets of a top beside its supports. The supports of a sequence also name all that must work, so they are many. */
import { NO_CLAUSES } from "../diagram/clause-sets.js";
import { bottomUp, extract, literalsIn } from "../diagram/diagram.js";
import type { Goal } from "../engines/engine.js";
import type { Formula } from "../logic/formula.js";
import { negate, positive } from "../logic/literal.js";
import type { Inquiry } from "../plan/inquiry.js";
import { Wide } from "../probability/wide.js";
import { describe } from "../query/family.js";
import { type Listing, listingOf, type QuasiSupports } from "../query/listing.js";
import type { Family, Item, Selection } from "../query/lists.js";
import { outcomeOf } from "../schedule/scheduler.js";

export interface CutSet extends Item {
  /** Its probability over the sum of those of all the cut sets; `null` if that sum is 0 or not known. */
  readonly share: number | null;
}

/** @internal Supports that hold only faults, with nothing to contradict them, are the cut sets. */
export function holdsOnlyFaults({ base }: Inquiry, found: QuasiSupports): boolean {
  const { space, set } = listingOf(found, "supports");
  const faults = new Set(base.faults().map((fault) => negate(space.toLevels(fault))));
  return (
    found.contradictions === NO_CLAUSES && literalsIn(extract(space.table, set)).every((literal) => faults.has(literal))
  );
}

function sumOf({ space, weights, set, completeness }: Listing): Wide | undefined {
  const diagram = extract(space.table, set);
  if (completeness.kind !== "all" || !literalsIn(diagram).every((literal) => weights.isKnown(literal)))
    return undefined;
  return bottomUp(diagram, [new Wide(), new Wide(1)], (level, pos, neg, rest) => {
    const withNegation = pos.copy().multiply(weights.probability(negate(positive(level))));
    return neg
      .copy()
      .multiply(weights.probability(positive(level)))
      .add(withNegation)
      .add(rest);
  })(diagram.root);
}

/** @internal */
export function withShares(listing: Listing, options: Selection): Family<CutSet> {
  const sum = sumOf(listing);
  return describe(listing, options, (literals) => {
    const product = literals.reduce((all, literal) => all.multiply(listing.weights.probability(literal)), new Wide(1));
    return { share: sum?.isZero === false ? product.divide(sum).toNumber() : null };
  });
}

/** @internal `undefined` if the hypothesis is no top, or its cut sets are the supports that are `listed`. */
export function cutSetsOfTop(
  inquiry: Inquiry,
  hypothesis: Formula,
  found: QuasiSupports,
  listed: Family,
  options: Selection,
): Family<CutSet> | undefined {
  const { symbols, header } = inquiry.base.stored;
  if (typeof hypothesis !== "number" || hypothesis & 1) return undefined;
  if (!JSON.parse(header.top).includes(symbols[hypothesis >> 1].name)) return undefined;
  const { limit, maxSize, containing } = options;
  const cutSets: Goal<"cutSets"> = {
    kind: "cutSets",
    hypothesis,
    list: "supports",
    limit,
    maxSize,
    containing,
    isOptional: true,
  };
  // Where the supports were cut short, a further search would only keep the answer waiting.
  const isWorthwhile = (): boolean =>
    found.completeness.kind === "all"
      ? !holdsOnlyFaults(inquiry, found)
      : inquiry.describe({ cutSets })[0]?.role === "direct";
  const outcome = outcomeOf(() => {
    const listing = isWorthwhile() ? inquiry.reach({ cutSets }).cutSets?.value : null;
    return listing && withShares(listing, options);
  });
  const family = outcome.value === null ? null : inquiry.notes.orNull(outcome.value, "the cut sets are");
  const sets = ({ items }: Family): string => JSON.stringify(items.map(({ literals }) => literals));
  return !family || (family.count === listed.count && sets(family) === sets(listed)) ? undefined : family;
}
