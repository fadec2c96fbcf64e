/**
 * Σ, indexed by literal and simplified by its unit clauses.
 *
 * With U the units that propagation finds, Carc(Σ, P) = (U ∩ P) ∪ Carc(Σ|U, P), so resolution never meets a variable
 * of U. A base is extended into a copy that shares the index lists it does not change, which makes a query cheap to
 * start and safe to abandon.
 */
import { type Clause, type Literal, negate } from "../logic/literal.js";
import type { StepCounter } from "./step-counter.js";

const NOWHERE: readonly number[] = [];

export class ClauseBase {
  /** Sorted. An active clause has at least two literals, none of them decided by a unit. */
  readonly clauses: Clause[];
  /** For each literal, the clauses that hold it, active or not. Short ones tend to come first. */
  readonly occurrences: (readonly number[])[];
  /** 1 for each clause that resolution may use. */
  readonly active: Uint8Array;
  /** The units that the parent lacks. */
  readonly units: Literal[] = [];
  /** The active clauses that the parent lacks, having been added or shortened. */
  readonly fresh: number[] = [];
  readonly hasEmptyClause: boolean;
  readonly #isUnit: Uint8Array;

  /** Pre: the parent has no empty clause. */
  constructor(parent: ClauseBase | null, added: readonly Clause[], counter: StepCounter) {
    const first = parent?.clauses.length ?? 0;
    this.clauses = (parent?.clauses ?? []).concat(added.toSorted((a, b) => a.length - b.length));
    this.occurrences = parent?.occurrences.slice() ?? [];
    this.#index(first, counter);
    this.active = new Uint8Array(this.clauses.length).fill(1, first);
    this.#isUnit = new Uint8Array(this.occurrences.length);
    if (parent !== null) {
      this.active.set(parent.active);
      this.#isUnit.set(parent.#isUnit);
    }
    this.hasEmptyClause = !this.#propagate(first, counter);
  }

  #index(first: number, counter: StepCounter): void {
    const { clauses, occurrences } = this;
    const copies: number[][] = [];
    for (let id = first; id < clauses.length; id++) {
      counter.step(clauses[id].length);
      for (const literal of clauses[id]) {
        while (occurrences.length <= (literal | 1)) occurrences.push(NOWHERE);
        copies[literal] ??= occurrences[literal].slice();
        copies[literal].push(id);
        occurrences[literal] = copies[literal];
      }
    }
  }

  /** False if the empty clause follows. */
  #propagate(first: number, counter: StepCounter): boolean {
    const { clauses, occurrences, active, units } = this;
    const isUnit = this.#isUnit;
    const isAlive = (literal: Literal): boolean => isUnit[negate(literal)] === 0;
    // For each changed clause, how many literals it has left.
    const lengths = new Map<number, number>();
    const shorten = (id: number, length: number): boolean => {
      lengths.set(id, length);
      if (length > 1) return true;
      const last = clauses[id].find(isAlive);
      if (last === undefined) return false;
      if (!isUnit[last]) units.push(last);
      isUnit[last] = 1;
      active[id] = 0;
      return true;
    };

    for (let id = first; id < clauses.length; id++) {
      if (clauses[id].some((literal) => isUnit[literal])) active[id] = 0;
      else clauses[id] = clauses[id].filter(isAlive);
    }
    for (let id = first; id < clauses.length; id++) if (active[id] && !shorten(id, clauses[id].length)) return false;
    for (const unit of units) {
      counter.step(occurrences[unit].length + occurrences[negate(unit)].length);
      for (const id of occurrences[unit]) active[id] = 0;
      for (const id of occurrences[negate(unit)]) {
        if (active[id] && !shorten(id, (lengths.get(id) ?? clauses[id].length) - 1)) return false;
      }
    }
    for (const [id, length] of lengths) {
      if (!active[id]) continue;
      if (length < clauses[id].length) clauses[id] = clauses[id].filter(isAlive);
      this.fresh.push(id);
    }
    return true;
  }
}
