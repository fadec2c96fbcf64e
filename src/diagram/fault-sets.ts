/**
 * The minimal sets of faults that make a function true when all else is normal (Rauzy's minimal solutions).
 *
 * Those without the top variable's fault come from its normal branch. Those with it come from the other branch, less
 * any that holds one of the former. Unlike primes they never name what must work, and need no new BDD.
 */
import { assertSame, CHECKS_CONTRACTS } from "../assert.js";
import type { ClauseSets } from "./clause-sets.js";
import { type Bdd, type ClauseSet, MISS } from "./node-table.js";
import { Page } from "./primes.js";

/**
 * Each set is negated to a clause. `faultSign` is by level: 0 if the variable's fault is to be true, else 1. One table
 * must always see the same signs.
 */
export function faultSets(
  sets: ClauseSets,
  bdd: Bdd,
  faultSign: Uint8Array,
  maxSize: number = Number.POSITIVE_INFINITY,
): ClauseSet {
  if (CHECKS_CONTRACTS) assertSame(sets.table, faultSign, "one table always sees the same signs of faults");
  const { table } = sets;
  const visit = (f: Bdd, room: number): ClauseSet => {
    if (room < 0) return 0;
    if (f <= 1) return Number(f);
    const page = room === Number.POSITIVE_INFINITY ? Page.faultSets : -1 - room;
    const known = table.noted(f, page);
    if (known !== MISS) return known;
    const at = f & ~1;
    const level = table.nodes[at];
    const sign = faultSign[level];
    const faulty = table.nodes[at + 1 + sign] ^ (f & 1);
    const rest = visit(table.nodes[at + 2 - sign] ^ (f & 1), room);
    const withFault = rest === 1 ? 0 : sets.without(visit(faulty, room - 1), rest);
    return table.note(
      f,
      sign === 0 ? sets.node(level, 0, withFault, rest) : sets.node(level, withFault, 0, rest),
      page,
    );
  };
  return visit(bdd, maxSize);
}
