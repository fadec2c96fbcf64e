/**
 * The solver's last model, and how to repair it into the next one.
 *
 * Lay the trail over the model. Only a clause that lost a true literal, or was added since, can be false then. If none
 * is, that is a model, and no other variable need be decided. So an easy question costs what it changes, however many
 * variables there are. Propagation has satisfied the clauses of two literals, and learnt ones follow from the rest.
 */

import type { Clause, Literal } from "../logic/literal.js";
import { withRoom } from "../with-room.js";
import { SIZE, type WatchedClauses } from "./watched-clauses.js";

export const NO_LITERAL = -1;

export class LastModel {
  exists = false;
  /** By variable: 1 if it is true. */
  #truth: Uint8Array;
  readonly #clauses: WatchedClauses;
  /** Clauses that were added since the model was found, and are false in it. */
  readonly #broken: Clause[] = [];
  /** The model agrees with this much of the trail, all of it at level 0. */
  #agreed = 0;
  /** How far the check has come: in `#broken`, on the trail, and in that literal's occurrences. */
  #mended = 0;
  #checked = 0;
  #link = 0;

  constructor(variableCount: number, clauses: WatchedClauses) {
    this.#truth = new Uint8Array(variableCount);
    this.#clauses = clauses;
  }

  grow(variableCount: number): void {
    this.#truth = withRoom(this.#truth, variableCount);
  }

  holds(literal: Literal): boolean {
    return this.#truth[literal >> 1] !== (literal & 1);
  }

  satisfiesAll(literals: readonly Literal[]): boolean {
    if (!this.exists || this.#broken.length > 0) return false;
    for (let i = 0; i < literals.length; i++) if (!this.holds(literals[i])) return false;
    return true;
  }

  noteAdded(literals: Clause, size: number): void {
    for (let i = 0; i < size; i++) if (this.holds(literals[i])) return;
    this.#broken.push(literals.slice(0, size));
  }

  /** To be called whenever the trail has shrunk. */
  rewind(): void {
    this.#mended = 0;
    this.#checked = this.#agreed;
    this.#link = 0;
  }

  /** An unset literal of a clause that is false, or `NO_LITERAL`. The trail must be propagated, without conflict. */
  nextRepair(value: Int8Array, trail: Int32Array, assigned: number): Literal {
    while (this.#mended < this.#broken.length) {
      const clause = this.#broken[this.#mended++];
      if (!clause.some((literal) => value[literal] > 0))
        return clause.find((literal) => value[literal] === 0) as Literal;
    }
    this.#clauses.listOccurrences();
    const { words, firstLink, links } = this.#clauses;
    const truth = this.#truth;
    let link = this.#link;
    let checked = this.#checked;
    for (;;) {
      while (link === 0) {
        if (checked === assigned) return NO_LITERAL;
        const literal = trail[checked++];
        if (truth[literal >> 1] === (literal & 1)) link = firstLink[literal ^ 1];
      }
      let at = links[link];
      link = links[link + 1];
      const end = at + words[at + SIZE];
      let unset = NO_LITERAL;
      for (; at < end; at++) {
        const literal = words[at];
        if (value[literal] > 0) break;
        if (value[literal] < 0) continue;
        if (truth[literal >> 1] !== (literal & 1)) break;
        unset = literal;
      }
      if (at < end) continue;
      this.#link = link;
      this.#checked = checked;
      return unset;
    }
  }

  /** Lays the trail over the model. Its first `fixed` literals are at level 0. */
  adopt(trail: Int32Array, assigned: number, fixed: number): void {
    const truth = this.#truth;
    for (let at = this.#agreed; at < assigned; at++) truth[trail[at] >> 1] = ~trail[at] & 1;
    this.#agreed = fixed;
    this.#broken.length = 0;
    this.exists = true;
  }
}
