/**
 * The prime implicates of a BDD (Coudert and Madre).
 *
 * Those without the top variable x are the primes of f₀ ∨ f₁. Those with x are the primes of f₀ that are not among
 * them, and those with ¬x likewise of f₁. This finds diagnoses, and is the direct route's second half.
 */

import { assertSame, CHECKS_CONTRACTS } from "../assert.js";
import { renumber } from "../logic/literal.js";
import type { Bdds } from "./bdd.js";
import type { ClauseSets } from "./clause-sets.js";
import { type Bdd, type ClauseSet, MISS } from "./node-table.js";
import { fits, roomOf, type Size, type SizeLimit, Truncation } from "./truncation.js";

/** The pages of the table's notes. A limit on size is a page too, and larger than these. */
export const Page = { primes: 0, primesInField: 1, faultSets: 2 } as const;

/** By literal. One table must always see the same options, or none, since its notes do not tell them apart. */
export interface PrimeOptions {
  /** 0 for a literal whose implicates are not wanted. */
  readonly field?: Uint8Array;
  /** 0 for a literal that no clause of the function holds: one cofactor then implies the other, which saves the ∨. */
  readonly occurs?: Uint8Array;
}

/** Makes the options from flags by literal over the variables. `order` gives the variable at each level. */
export function primeOptions(field: Uint8Array, occurs: Uint8Array, order: Int32Array): PrimeOptions {
  const overLevels = (flags: Uint8Array): Uint8Array =>
    new Uint8Array(2 * order.length).map((_, literal) => flags[renumber(literal, order)]);
  return { field: overLevels(field), occurs: overLevels(occurs) };
}

export function primeImplicates(
  sets: ClauseSets,
  bdds: Bdds,
  bdd: Bdd,
  { field, occurs }: PrimeOptions = {},
): ClauseSet {
  const table = sets.table;
  const page = field === undefined ? Page.primes : Page.primesInField;
  if (CHECKS_CONTRACTS && field !== undefined) assertSame(table, field, "one table always sees the same field");
  const primes = (f: Bdd): ClauseSet => {
    if (f <= 1) return f ^ 1;
    const known = table.noted(f, page);
    if (known !== MISS) return known;
    const at = f & ~1;
    const level = table.nodes[at];
    const high = table.nodes[at + 1] ^ (f & 1);
    const low = table.nodes[at + 2] ^ (f & 1);
    const either = occurs?.[2 * level] === 0 ? low : occurs?.[2 * level + 1] === 0 ? high : bdds.or(high, low);
    const rest = primes(either);
    const pos = low === either || field?.[2 * level] === 0 ? 0 : sets.difference(primes(low), rest);
    const neg = high === either || field?.[2 * level + 1] === 0 ? 0 : sets.difference(primes(high), rest);
    return table.note(f, sets.node(level, pos, neg, rest), page);
  };
  return primes(bdd);
}

/**
 * The prime implicates that fit a limit on size, which is carried down the recursion.
 *
 * Where f depends on x both ways, the primes without x are found as the product of the two cofactors' primes. That
 * stays small when it is truncated, whereas the BDD of f₀ ∨ f₁ would be as large as with no limit.
 */
export function shortPrimeImplicates(
  sets: ClauseSets,
  bdd: Bdd,
  { sizes, limit }: SizeLimit,
  { field, occurs }: PrimeOptions = {},
): ClauseSet {
  const table = sets.table;
  const truncation = new Truncation(sets, sizes);
  const primes = (f: Bdd, room: Size): ClauseSet => {
    if (!fits(room)) return 0;
    if (f <= 1) return f ^ 1;
    const known = table.noted(f, room);
    if (known !== MISS) return known;
    const at = f & ~1;
    const level = table.nodes[at];
    const high = table.nodes[at + 1] ^ (f & 1);
    const low = table.nodes[at + 2] ^ (f & 1);
    const hasPos = occurs?.[2 * level] !== 0;
    const hasNeg = occurs?.[2 * level + 1] !== 0;
    const first = primes(hasPos ? high : low, room);
    const rest = hasPos && hasNeg && first !== 0 ? truncation.product(first, primes(low, room), room) : first;
    const pos = hasPos && field?.[2 * level] !== 0 ? sets.difference(primes(low, room - sizes[2 * level]), rest) : 0;
    const neg =
      hasNeg && field?.[2 * level + 1] !== 0 ? sets.difference(primes(high, room - sizes[2 * level + 1]), rest) : 0;
    return table.note(f, sets.node(level, pos, neg, rest), room);
  };
  return primes(bdd, roomOf(limit));
}
