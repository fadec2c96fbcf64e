/**
 * Bounded variable elimination (Eén and Biere) outside the production field.
 *
 * Replacing the clauses on a variable by their resolvents keeps every consequence that does not mention it. It is done
 * where it adds few clauses, and saves linear resolution from repeating those steps in every branch. It also gathers
 * the assumptions along a chain of rules into one clause, where subsumption can remove them before the search.
 */

import { type Clause, isSubset, type Literal, negate, normalise } from "../logic/literal.js";
import { ClauseBase } from "./clause-base.js";
import type { StepCounter } from "./step-counter.js";

/** A variable is eliminated only within these: pairs of clauses to resolve, their length, and clauses gained. */
const MAX_ELIMINATED_PAIRS = 400;
const MAX_ELIMINATED_LENGTH = 40;
const MAX_ELIMINATION_GROWTH = 8;
const ELIMINATION_ROUNDS = 4;

interface Entry {
  readonly clause: Clause;
  /** Whether it was derived from one of the base's fresh clauses. */
  readonly fresh: boolean;
  removed: boolean;
}

/** A base with the same characteristic clauses as this one's active clauses. What is not fresh follows from Σ. */
export function eliminate(base: ClauseBase, field: Uint8Array, counter: StepCounter): ClauseBase {
  const entries: Entry[] = [];
  const occurrences = base.occurrences.map((): Entry[] => []);
  const insert = (entry: Entry): void => {
    entries.push(entry);
    for (const literal of entry.clause) occurrences[literal].push(entry);
  };
  const holding = (literal: Literal): Entry[] => {
    counter.step(occurrences[literal].length + 1);
    occurrences[literal] = occurrences[literal].filter((entry) => !entry.removed);
    return occurrences[literal];
  };
  const pairs = (pivot: Literal): number => holding(pivot).length * holding(negate(pivot)).length;

  const tryToEliminate = (pivot: Literal): boolean => {
    if (pairs(pivot) > MAX_ELIMINATED_PAIRS) return false;
    const parents = [...occurrences[pivot], ...occurrences[negate(pivot)]];
    if (parents.some(({ clause }) => clause.length > MAX_ELIMINATED_LENGTH)) return false;
    const resolvents = resolve(occurrences[pivot], occurrences[negate(pivot)], pivot, counter);
    if (resolvents.length > parents.length + MAX_ELIMINATION_GROWTH) return false;
    for (const entry of parents) entry.removed = true;
    resolvents.forEach(insert);
    return true;
  };

  const fresh = new Set(base.fresh);
  base.clauses.forEach((clause, id) => {
    if (base.active[id]) insert({ clause, fresh: fresh.has(id), removed: false });
  });
  let pivots: Literal[] = [];
  for (let pivot = 0; pivot < occurrences.length; pivot += 2)
    if (!field[pivot] && !field[negate(pivot)]) pivots.push(pivot);
  for (let round = 0; round < ELIMINATION_ROUNDS; round++) {
    const byCost = pivots.map((pivot) => ({ pivot, cost: pairs(pivot) })).sort((a, b) => a.cost - b.cost);
    pivots = byCost.map(({ pivot }) => pivot).filter((pivot) => !tryToEliminate(pivot));
    if (pivots.length === byCost.length) break;
  }
  const left = (fresh: boolean): Clause[] =>
    entries.filter((e) => !e.removed && e.fresh === fresh).map((e) => e.clause);
  // The old clauses are part of a satisfiable Σ, or follow from it, so they hold no empty clause.
  return new ClauseBase(new ClauseBase(null, left(false), counter), left(true), counter);
}

/** The resolvents on the pivot, without tautologies and those that another subsumes. */
function resolve(
  positives: readonly Entry[],
  negatives: readonly Entry[],
  pivot: Literal,
  counter: StepCounter,
): Entry[] {
  const all: Entry[] = [];
  for (const a of positives) {
    for (const b of negatives) {
      const clause = normalise(a.clause.concat(b.clause).filter((literal) => (literal & ~1) !== pivot));
      if (clause !== null) all.push({ clause, fresh: a.fresh || b.fresh, removed: false });
    }
  }
  const kept: Entry[] = [];
  for (const entry of all.sort((a, b) => a.clause.length - b.clause.length)) {
    counter.step(kept.length + entry.clause.length);
    if (!kept.some(({ clause }) => isSubset(clause, entry.clause))) kept.push(entry);
  }
  return kept;
}
