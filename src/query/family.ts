/** From a set of negated conjunctions to the list that the user sees. */

import { texts, usage } from "../check.js";
import {
  clausesOf,
  countClauses,
  countsBySize,
  type Diagram,
  exactCountsBySize,
  extract,
  literalsIn,
} from "../diagram/diagram.js";
import type { ClauseSet } from "../diagram/node-table.js";
import { ImplicateError, OutOfMemory } from "../errors.js";
import { parseFormula } from "../formats/kb/formula.js";
import { LIMITS } from "../limits.js";
import { type Completeness, covers } from "../logic/completeness.js";
import { type Literal, negate } from "../logic/literal.js";
import { hintOnMember, jsonLiteral, quote } from "../logic/names.js";
import { option } from "../option-names.js";
import type { Weights } from "../probability/weights.js";
import type { CompiledFile } from "../store/reader.js";
import type { DiagramSpace } from "./diagram-space.js";
import type { Listing } from "./listing.js";
import { DEFAULT_LIMIT, type Family, type Item, type Selection } from "./lists.js";
import { leading } from "./ranking.js";

/** After every finite cost come the conjunctions of probability 0, then those with no probability. */
const IMPOSSIBLE = 1e300;
const UNKNOWN = 2e300;

/** The least that a listed conjunction takes, as numbers and then as names. */
const BYTES_PER_ITEM = 200;
const ITEMS_PER_TICK = 4096;

interface Ranked {
  readonly count: bigint;
  readonly total: bigint;
  /** Each in the order of its names. */
  readonly conjunctions: readonly (readonly Literal[])[];
}

/** The literals of the option `containing`. */
export function literalsHeld(base: CompiledFile, containing: Selection["containing"]): Literal[] {
  return texts("containing", containing).map((text) => {
    const literal = parseFormula(text, base.names);
    if (typeof literal === "number" && base.symbols[literal >> 1].assumption) return literal;
    const hint = typeof literal === "number" ? hintOnMember(literal >> 1, base.symbols) : "";
    throw usage(`${option("containing")} takes an assumption or its negation, not ${quote(text)}${hint}`);
  });
}

/** The conjunctions that hold them all. */
function holding({ space, set }: Listing, containing: Selection["containing"]): ClauseSet {
  const { sets } = space;
  return literalsHeld(space.base, containing).reduce(
    (kept: ClauseSet, literal) =>
      sets.difference(kept, sets.without(kept, sets.clause([negate(space.toLevels(literal))]))),
    set,
  );
}

/** How many conjunctions there are of each size. */
export function ordersOf(
  listing: Listing,
  { containing, maxSize = Number.POSITIVE_INFINITY }: Selection,
): Record<string, string> {
  const counts = exactCountsBySize(
    extract(listing.space.table, holding(listing, containing)),
    listing.space.budget.tick,
  );
  return Object.fromEntries(counts.filter(([size]) => size <= maxSize).map(([size, count]) => [size, String(count)]));
}

function rank(listing: Listing, { limit = DEFAULT_LIMIT, maxSize, containing }: Selection): Ranked {
  const { space, weights } = listing;
  const set = containing === undefined ? listing.set : holding(listing, containing);
  const whole = extract(space.table, set);
  const total = countClauses(whole);
  const short = maxSize === undefined || maxSize >= space.levelOf.length ? set : space.sets.upTo(set, maxSize);
  const diagram = short === set ? whole : extract(space.table, short);
  const count = short === set ? total : countClauses(diagram);
  const wanted = Math.min(limit, Number(count));
  if (wanted === 0) return { count, total, conjunctions: [] };
  if (wanted > LIMITS.items) {
    throw new ImplicateError(
      "limit",
      `a list holds at most ${LIMITS.items} items and this one has ${count}; use ${option("limit")} or ${option("maxSize")}`,
    );
  }
  if (wanted * space.levelOf.length > LIMITS.listedLiterals) checkLiterals(diagram, wanted);
  if (wanted > DEFAULT_LIMIT) space.budget.expect(wanted);
  if (wanted * BYTES_PER_ITEM > space.budget.maxBytes) throw new OutOfMemory();
  const candidates =
    count <= 4 * wanted
      ? Array.from(clausesOf(diagram), (clause, index) => {
          if (index % ITEMS_PER_TICK === ITEMS_PER_TICK - 1) space.budget.tick();
          return clause.map(negate);
        })
      : select(space, weights, short, diagram, wanted);
  return { count, total, conjunctions: sortConjunctions(space, weights, candidates).slice(0, wanted) };
}

/** Throws if even the `wanted` shortest sets of the family hold too many literals. */
function checkLiterals(diagram: Diagram, wanted: number): void {
  let [left, literals] = [wanted, 0];
  for (const { size, count } of countsBySize(diagram)) {
    literals += size * Math.min(left, count);
    left -= count;
    if (literals > LIMITS.listedLiterals) {
      const message = `a list holds at most ${LIMITS.listedLiterals} literals and this one has more`;
      throw new ImplicateError("limit", `${message}; use ${option("limit")} or ${option("maxSize")}`);
    }
    if (left <= 0) return;
  }
}

/** The leading conjunctions of a large family. The two classes without a finite cost are ranked apart. */
function select(space: DiagramSpace, weights: Weights, set: ClauseSet, diagram: Diagram, wanted: number): Literal[][] {
  const { sets, table, ranks } = space;
  const rankOf = (literal: Literal): number => 2 * ranks[literal >> 1] + (literal & 1);
  const literals = literalsIn(diagram);
  const known = sets.without(set, sets.units(literals.filter((literal) => !weights.isKnown(literal))));
  const possible = sets.without(known, sets.units(literals.filter((literal) => weights.of(negate(literal)).isZero)));
  let found = leading(
    possible === set ? diagram : extract(table, possible),
    wanted,
    {
      cost: (literal) => weights.cost(literal),
      rank: rankOf,
    },
    space.budget.tick,
  );
  for (const [all, earlier] of [
    [known, possible],
    [set, known],
  ]) {
    if (found.length === wanted) break;
    found = found.concat(
      leading(
        extract(table, sets.difference(all, earlier)),
        wanted - found.length,
        { cost: () => 0, rank: rankOf },
        space.budget.tick,
      ),
    );
  }
  return found;
}

/** A conjunction with its literals in the order of their names, and its place among probabilities. */
export interface Costed {
  readonly literals: Literal[];
  readonly cost: number;
}

/** Sorts the literals in place. */
export function costed({ ranks }: DiagramSpace, weights: Weights, literals: Literal[]): Costed {
  // Conjunctions are short, and the built-in sort would spend more on calling a comparison.
  if (literals.length > 32) literals.sort((a, b) => ranks[a >> 1] - ranks[b >> 1]);
  let cost = 0;
  for (let i = 0; i < literals.length; i++) {
    const literal = literals[i];
    let at = i;
    for (; at > 0 && ranks[literals[at - 1] >> 1] > ranks[literal >> 1]; at--) literals[at] = literals[at - 1];
    literals[at] = literal;
  }
  for (const literal of literals) {
    if (!weights.isKnown(literal)) return { literals, cost: UNKNOWN };
    cost += weights.cost(literal);
  }
  return { literals, cost: Math.min(cost, IMPOSSIBLE) };
}

/** The order of lists: most probable first, then shorter, then by names. */
export function compareCosted(ranks: Int32Array, first: Costed, second: Costed): number {
  const [a, b] = [first.literals, second.literals];
  if (first.cost !== second.cost || a.length !== b.length) return first.cost - second.cost || a.length - b.length;
  let i = 0;
  while (i < a.length && a[i] === b[i]) i++;
  return i === a.length ? 0 : ranks[a[i] >> 1] - ranks[b[i] >> 1] || a[i] - b[i];
}

export function sortConjunctions(space: DiagramSpace, weights: Weights, conjunctions: Literal[][]): Literal[][] {
  const { ranks } = space;
  return conjunctions
    .map((literals) => costed(space, weights, literals))
    .sort((a, b) => compareCosted(ranks, a, b))
    .map(({ literals }) => literals);
}

export function itemOf(space: DiagramSpace, weights: Weights, literals: readonly Literal[]): Item {
  return {
    literals: literals.map((literal) => jsonLiteral(space.nameAt(literal >> 1), (literal & 1) === 1)),
    probability: weights.product(literals),
  };
}

export function familyOf<Entry extends Item>(
  { count, total }: Record<"count" | "total", bigint | number>,
  items: readonly Entry[],
  completeness: Completeness,
  { maxSize }: Selection,
): Family<Entry> {
  if (completeness.kind !== "all") {
    // The list is whole up to its size, and the number of longer sets is not known.
    if (covers(completeness, maxSize)) return { count: String(count), items, cut: true };
    return { count: String(count), items, ...(total > items.length && { cut: true }), complete: false };
  }
  if (total > count) return { count: String(count), items, cut: true, total: String(total) };
  return count > items.length ? { count: String(count), items, cut: true } : { count: String(count), items };
}

/** `more` gives further fields for the item of each conjunction, which is over levels. */
export function describe<More extends object = object>(
  listing: Listing,
  options: Selection,
  more?: (conjunction: readonly Literal[]) => More,
): Family<Item & More> {
  const ranked = rank(listing, options);
  const items = ranked.conjunctions.map((literals) =>
    Object.assign(itemOf(listing.space, listing.weights, literals), more?.(literals)),
  );
  return familyOf(ranked, items, listing.completeness, options);
}
