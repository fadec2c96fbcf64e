/**
 * Faults that can stand in for those of a model, found by rotating the model.
 *
 * Make one fault false, and some clauses break. If they all hold another fault, that one mends them. If they all hold
 * some other variable, flip it and look at what breaks then. In a circuit this walks along the wires between a gate and
 * those that it dominates, but it reads only clauses, so it is sound for any model.
 *
 * No clause may lose a true literal to the walks of two faults. Their substitutes can then be chosen independently, and
 * one model yields a whole product of sets.
 */

import type { Cnf } from "../logic/cnf.js";
import { type Literal, negate } from "../logic/literal.js";
import { Postings } from "../logic/postings.js";
import type { Solver } from "../sat/solver.js";

type Model = Pick<Solver, "holds">;

/** A flip, and the flips that may follow it. */
interface Step {
  /** The literal that it made true. */
  readonly literal: Literal;
  readonly next: Literal[];
}

export class Substitutes {
  readonly #cnf: Cnf;
  readonly #costs: ReadonlyMap<Literal, number>;
  readonly #occurrences: Postings;
  readonly #flipped: Uint8Array;
  /** Walks are numbered. By variable, the last walk to try it, and by clause, the last to rely on it. */
  readonly #tried: Float64Array;
  readonly #owner: Float64Array;
  #walk = 0;
  #firstWalk = 0;

  constructor(cnf: Cnf, costs: ReadonlyMap<Literal, number>) {
    this.#cnf = cnf;
    this.#costs = costs;
    this.#flipped = new Uint8Array(cnf.variableCount);
    this.#tried = new Float64Array(cnf.variableCount);
    this.#owner = new Float64Array(cnf.clauses.length);
    this.#occurrences = Postings.ofClauses(cnf.variableCount, cnf.clauses);
  }

  /** For each of the true faults of the model: itself, and its substitutes of the same cost. */
  of(set: readonly Literal[], model: Model): Literal[][] {
    this.#firstWalk = this.#walk + 1;
    return set.map((fault) => this.#walkFrom(fault, model));
  }

  #walkFrom(fault: Literal, model: Model): Literal[] {
    const found = [fault];
    const walk = ++this.#walk;
    const path: Step[] = [];
    /** How many steps of the path have their clauses marked as this walk's. */
    let owned = 0;
    const enter = (literal: Literal): void => {
      this.#tried[literal >> 1] = walk;
      const broken = this.#flip(literal, model);
      const isFault = this.#costs.has(literal);
      if (isFault && broken?.length === 0 && this.#costs.get(literal) === this.#costs.get(fault)) {
        found.push(literal);
        this.#claim(literal);
        for (; owned < path.length; owned++) this.#claim(path[owned].literal);
      }
      path.push({ literal, next: isFault || broken === null ? [] : this.#menders(broken) });
    };
    enter(negate(fault));
    while (path.length > 0) {
      const { literal, next } = path[path.length - 1];
      const following = next.pop();
      if (following === undefined) {
        this.#flipped[literal >> 1] = 0;
        path.pop();
        owned = Math.min(owned, path.length);
      } else if (this.#tried[following >> 1] < this.#firstWalk) enter(following);
    }
    return found;
  }

  /** Makes the literal true. Returns the clauses that this breaks, or `null` if it touches another walk's. */
  #flip(literal: Literal, model: Model): number[] | null {
    this.#flipped[literal >> 1] = 1;
    const broken: number[] = [];
    for (const index of this.#occurrences.ofLiteral(negate(literal))) {
      if (this.#owner[index] >= this.#firstWalk && this.#owner[index] !== this.#walk) return null;
      if (!this.#isSatisfied(index, model)) broken.push(index);
    }
    return broken;
  }

  #isSatisfied(index: number, model: Model): boolean {
    const clause = this.#cnf.clauses[index];
    for (let i = 0; i < clause.length; i++) {
      if (model.holds(clause[i]) !== (this.#flipped[clause[i] >> 1] === 1)) return true;
    }
    return false;
  }

  /** The literals that all these clauses hold, but for those that would make a fault false. */
  #menders(broken: readonly number[]): Literal[] {
    if (broken.length === 0) return [];
    const { clauses } = this.#cnf;
    return clauses[broken[0]].filter(
      (literal) => !this.#costs.has(negate(literal)) && broken.every((index) => clauses[index].includes(literal)),
    );
  }

  #claim(literal: Literal): void {
    for (const index of this.#occurrences.ofLiteral(negate(literal))) this.#owner[index] = this.#walk;
  }
}
