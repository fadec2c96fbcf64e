/**
 * Blocked clause elimination (Kullmann) outside the production field.
 *
 * A clause is blocked on l if all its resolvents on l are tautologies; a pure literal has none at all. A model of the
 * other clauses then becomes a model of all by making l true. If l is outside the field, that makes no clause of the
 * field true, so the characteristic clauses are the same without the blocked one. This removes every rule and gate
 * on which no literal of the field depends, which linear resolution would otherwise search in vain.
 */

import { type Clause, type Literal, negate } from "../logic/literal.js";
import { lowerBound } from "../lower-bound.js";
import type { ClauseBase } from "./clause-base.js";
import type { StepCounter } from "./step-counter.js";

/** A literal is not tested for blocking its clauses if its negation is in more clauses than this. */
const MAX_BLOCKING_PARTNERS = 32;

/** Makes blocked clauses inactive, until none is left. */
export function dropBlocked(
  { clauses, occurrences, active }: ClauseBase,
  field: Uint8Array,
  counter: StepCounter,
): void {
  const counts = new Int32Array(occurrences.length);
  for (let id = 0; id < clauses.length; id++) if (active[id]) for (const literal of clauses[id]) counts[literal]++;

  const queue: Literal[] = [];
  const queued = new Uint8Array(occurrences.length);
  const enqueue = (literal: Literal): void => {
    if (queued[literal] || field[literal] || counts[literal] === 0 || counts[negate(literal)] > MAX_BLOCKING_PARTNERS)
      return;
    queued[literal] = 1;
    queue.push(literal);
  };
  for (let literal = 0; literal < occurrences.length; literal++) enqueue(literal);

  for (const pivot of queue) {
    queued[pivot] = 0;
    const partners = occurrences[negate(pivot)].filter((id) => active[id]);
    for (const id of occurrences[pivot]) {
      counter.step();
      if (!active[id] || !partners.every((partner) => clash(clauses[id], clauses[partner], pivot))) continue;
      active[id] = 0;
      for (const literal of clauses[id]) {
        counts[literal]--;
        enqueue(negate(literal));
      }
    }
  }
}

/** Whether the resolvent on the pivot is a tautology. */
function clash(a: Clause, b: Clause, pivot: Literal): boolean {
  if (a.length > b.length) return clash(b, a, negate(pivot));
  for (const literal of a) if (literal !== pivot && holds(b, negate(literal))) return true;
  return false;
}

const holds = (sorted: Clause, literal: Literal): boolean =>
  sorted[lowerBound(sorted.length, (index) => sorted[index] < literal)] === literal;
