/**
 * The supports of a clause from the few rows that match it, as a plain list.
 *
 * Each tail is turned into a conjunction once: its literals in the order of lists, its item, and a signature of bits
 * that rules out most subsumptions in one test. A question then only keeps the minimal ones among some, and sorts them.
 */

import type { Bdd } from "../../diagram/node-table.js";
import { ALL } from "../../logic/completeness.js";
import { ascending, type Clause, compareClauses, isSubset, negate } from "../../logic/literal.js";
import type { Weights } from "../../probability/weights.js";
import type { DiagramSpace } from "../../query/diagram-space.js";
import { type Costed, compareCosted, costed, familyOf, itemOf } from "../../query/family.js";
import { DEFAULT_LIMIT, type Family, type Item, type Selection } from "../../query/lists.js";
import type { RowCache } from "../../store/row-cache.js";
import { TUNABLES } from "../../tunables.js";

export interface Conjunction extends Costed {
  /** Its negation, over levels and sorted. */
  readonly clause: Clause;
  /** Sixty bits, one for each of its literals, though several literals share a bit. */
  readonly low: number;
  readonly high: number;
  item: Item | undefined;
  /** The degree of a clause that it alone supports, once known; NaN if no degree is wanted. */
  degree: number | undefined;
  /** The last call of `minimal` that found it, so that repeats are skipped. */
  seen: number;
}

/** An estimate, its item included. */
const CONJUNCTION_BYTES = 600;

const subsumes = (a: Conjunction, b: Conjunction): boolean =>
  (a.low & ~b.low) === 0 && (a.high & ~b.high) === 0 && isSubset(a.clause, b.clause);

export class Supports {
  readonly #space: DiagramSpace;
  readonly #weights: Weights;
  readonly #rows: RowCache;
  /** By the number of the tail. */
  readonly #known: (Conjunction | undefined)[] = [];
  readonly #capacity: number;
  #count = 0;
  #question = 0;

  constructor(space: DiagramSpace, weights: Weights, maxBytes: number) {
    this.#capacity = Math.min(TUNABLES.lookup.cachedConjunctions, maxBytes / CONJUNCTION_BYTES);
    this.#space = space;
    this.#weights = weights;
    this.#rows = space.base.index.cache;
  }

  /** The first tail that the cache has just found, if it has been converted. */
  first(): Conjunction | undefined {
    return this.#known[this.#rows.found[0]];
  }

  /** The minimal ones among the `count` tails that the cache has just found, less those that an `excluded` subsumes. */
  minimal(count: number, excluded: readonly Conjunction[]): Conjunction[] {
    if (this.#count > this.#capacity) this.#known.length = this.#count = 0;
    const { found } = this.#rows;
    const question = ++this.#question;
    // By size, so that each comes after all its subsets.
    const bySize: Conjunction[][] = [];
    for (let i = 0; i < count; i++) {
      const next = this.#known[found[i]] ?? this.#convert(found[i]);
      if (next.seen === question) continue;
      next.seen = question;
      while (bySize.length <= next.clause.length) bySize.push([]);
      bySize[next.clause.length].push(next);
    }
    const kept = excluded.slice();
    for (const equals of bySize) {
      const shorter = kept.length;
      for (const next of equals) {
        let i = 0;
        while (i < shorter && !subsumes(kept[i], next)) i++;
        if (i === shorter) kept.push(next);
      }
    }
    return excluded.length === 0 ? kept : kept.slice(excluded.length);
  }

  family(all: readonly Conjunction[], options: Selection): Family {
    const { limit = DEFAULT_LIMIT, maxSize = Number.POSITIVE_INFINITY } = options;
    const { ranks } = this.#space;
    const leading: Conjunction[] = [];
    let count = 0;
    for (const next of all) {
      if (next.clause.length > maxSize) continue;
      count++;
      let at = leading.length;
      for (; at > 0 && compareCosted(ranks, leading[at - 1], next) > 0; at--)
        if (at < limit) leading[at] = leading[at - 1];
      if (at < limit) leading[at] = next;
    }
    const items = leading.map((conjunction): Item => {
      conjunction.item ??= itemOf(this.#space, this.#weights, conjunction.literals);
      return { literals: conjunction.item.literals.slice(), probability: conjunction.item.probability };
    });
    return familyOf({ count, total: all.length }, items, ALL, options);
  }

  /** ¬φ: the configurations in which none of the conjunctions holds. */
  none(all: readonly Conjunction[]): Bdd {
    const clauses = all.map(({ clause }) => clause).sort(compareClauses);
    return this.#space.bdds.ofClauses(this.#space.sets.ofSorted(clauses));
  }

  #convert(number: number): Conjunction {
    const space = this.#space;
    const clause = this.#rows
      .tail(number)
      .map((literal) => space.toLevels(literal))
      .sort(ascending);
    const bits = [0, 0];
    for (const literal of clause) {
      const bit = (space.ranks[literal >> 1] + 30 * (literal & 1)) % 60;
      bits[Number(bit >= 30)] |= 1 << (bit % 30);
    }
    const { literals, cost } = costed(space, this.#weights, clause.map(negate));
    const conjunction = {
      literals,
      cost,
      clause,
      low: bits[0],
      high: bits[1],
      item: undefined,
      degree: undefined,
      seen: 0,
    };
    while (this.#known.length < number) this.#known.push(undefined);
    this.#known[number] = conjunction;
    this.#count++;
    return conjunction;
  }
}
