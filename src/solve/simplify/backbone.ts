/**
 * Literals that hold in every model: the sieve's implicates of one literal, as far as it gets within a budget.
 *
 * Theorem 11 would find them too, but only after building the many implicates that they subsume.
 */

import type { Literal } from "../../logic/literal.js";
import { TUNABLES } from "../../tunables.js";
import type { Problem } from "../problem.js";
import { Sieve } from "../sieve.js";

/** Propagations for deciding satisfiability. */
const FIRST_SOLVE = 3_000_000;

/** `null` if Σ is unsatisfiable. Every literal returned is implied; some may be missed. */
export function findBackbone(problem: Problem): Literal[] | null {
  const { laterSolves } = TUNABLES.simplify;
  const sieve = new Sieve(problem, new Uint8Array(2 * problem.variableCount).fill(1), 1);
  let limit = laterSolves;
  for (const _ of sieve.steps()) {
    if (!sieve.satisfiable && sieve.work >= FIRST_SOLVE) break;
    if (!sieve.satisfiable) limit = sieve.work + laterSolves;
    else if (sieve.work >= limit) break;
  }
  return sieve.implicates[0]?.length === 0 ? null : sieve.implicates.flat();
}
