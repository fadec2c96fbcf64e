/**
 * The paper's interpretative approach: characteristic clauses on request, with nothing compiled but Carc(Σ, P).
 *
 * By Theorems 8 and 9 the minimal contradictions are ∼Carc(Σ, P_A), and the minimal quasi-supports of h are
 * ∼Carc(Σ ∪ {¬h}, P_A). Theorem 10 finds both a clause at a time:
 *
 *     Carc(Σ ∪ {c}, P) = μ(Carc(Σ, P) ∪ Prod(Σ, c, P))
 *
 * After unit simplification the clauses c are those added or shortened. The others are part of Σ, so Carc(Σ, P)
 * already subsumes whatever follows from them alone.
 *
 * Most queries touch a small part of Σ and end at once. One that has taken about as long as a pass over Σ would is
 * started again, keeping what it produced, with blocked clauses and cheap variables eliminated.
 *
 * Nothing here is shared with the diagrams, so each can check the other.
 */

import type { Clause } from "../logic/literal.js";
import { dropBlocked } from "./blocked.js";
import { ClauseBase } from "./clause-base.js";
import { eliminate } from "./eliminate.js";
import { minimal } from "./minimal.js";
import { produce } from "./prod.js";
import { StepCounter } from "./step-counter.js";

/** Inference steps for each clause that a search may take before the clauses are simplified. */
const STEPS_PER_CLAUSE = 50;

export class Interpreter {
  readonly #clauses: readonly Clause[];
  readonly #field: Uint8Array;
  readonly #counter: StepCounter;
  readonly #stepsPerClause: number;
  #sigma: { readonly base: ClauseBase; readonly carc: readonly Clause[] } | null = null;

  /**
   * `field` has a 1 for each literal of the stable production field; variables past its end are outside it.
   * `tick` is called every few thousand inference steps. It may throw to cancel, and the interpreter stays usable.
   * Clauses, here and in `characteristic`, are sorted and not tautologies.
   * `stepsPerClause` times the number of clauses is how many steps resolution may take before Σ is simplified.
   */
  constructor(clauses: readonly Clause[], field: Uint8Array, tick: () => void, stepsPerClause = STEPS_PER_CLAUSE) {
    this.#stepsPerClause = stepsPerClause;
    this.#clauses = clauses;
    this.#field = field;
    this.#counter = new StepCounter(tick);
  }

  /**
   * Carc(Σ ∪ added, P) without its tautologies, each clause sorted; `[[]]` if there is no model.
   * `added` may hold new variables and does not persist. Carc(Σ, P) is computed on first use and kept.
   */
  characteristic(added: readonly Clause[]): Clause[] {
    if (this.#sigma === null) {
      const base = new ClauseBase(null, this.#clauses, this.#counter);
      const active = base.active.slice();
      const carc = this.#extend([], base);
      // A clause that is blocked in Σ need not be once others are added.
      base.active.set(active);
      this.#sigma = { base, carc };
    }
    const { base, carc } = this.#sigma;
    if (added.length === 0 || carc[0]?.length === 0) return [...carc];
    return this.#extend(carc, new ClauseBase(base, added, this.#counter));
  }

  /** The characteristic clauses of a base, from those of its parent. May make some of its clauses inactive. */
  #extend(known: readonly Clause[], base: ClauseBase): Clause[] {
    const field = this.#field;
    const counter = this.#counter;
    let carc = [...known];
    const include = (clauses: readonly Clause[]): void => {
      if (clauses.length > 0) carc = minimal(carc.concat(clauses), base.occurrences.length, counter);
    };
    const finishes = (from: ClauseBase, budget: number): boolean => {
      if (from.hasEmptyClause) {
        carc = [[]];
        return true;
      }
      const { produced, complete } = produce(from, field, carc, counter, budget);
      include(produced.concat(from.units.filter((literal) => field[literal]).map((literal) => [literal])));
      return complete;
    };

    if (finishes(base, this.#stepsPerClause * base.clauses.length)) return carc;
    dropBlocked(base, field, counter);
    finishes(eliminate(base, field, counter), Number.POSITIVE_INFINITY);
    return carc;
  }
}
