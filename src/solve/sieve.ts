/**
 * The short prime implicates, sieved by models.
 *
 * A clause is an implicate if no model has its negation, a term. The sieve fixes a prefix of the term and settles all
 * its last literals at once. Unit propagation refutes most of those that fail, and the models seen so far strike out
 * most of the others. The solver settles the rest, and is steered to models that strike out many more.
 *
 * A term's literals descend and prefixes are taken in ascending order, so a term comes after all its subsets. It is
 * therefore minimal unless it holds one that was found before.
 */

import type { Cnf } from "../logic/cnf.js";
import { type Clause, type Literal, negate } from "../logic/literal.js";
import { Solver } from "../sat/solver.js";
import { TUNABLES } from "../tunables.js";
import { exclude, has, include, type LiteralBits, membersOf, SeenModels, wordsFor } from "./sieve-models.js";

/** How many random literals the sieve asks for in each later model. */
const RANDOM_WISHES = 128;

export interface SieveProgress {
  readonly done: number;
  readonly total: number;
}

type Steps<Result = void> = Generator<SieveProgress, Result>;

/** The terms found, as a trie: those that end one literal after this prefix, and the longer ones. */
interface Terms {
  readonly last: Literal[];
  longer?: Map<Literal, Terms>;
}

/**
 * The prime implicates of at most `maxLength` literals, all in the field, each sorted; `[[]]` if there is no model.
 * Yields every few milliseconds, so that the caller can pause or abandon it.
 */
export function* sieve(cnf: Cnf, field: Uint8Array, maxLength: number): Steps<Clause[]> {
  const run = new Sieve(cnf, field, maxLength);
  yield* run.steps();
  return run.implicates;
}

export class Sieve {
  /** Those found so far. */
  readonly implicates: Clause[] = [];
  /** Whether a first model has been found. */
  satisfiable = false;
  readonly #cnf: Cnf;
  readonly #field: Uint8Array;
  readonly #maxLength: number;
  readonly #solver: Solver;
  readonly #models: SeenModels;
  readonly #terms: Terms = { last: [] };
  /** Work besides propagation: the literals passed to the solver as wishes, or scanned in a list. */
  #listed = 0;
  /** What to draw random wishes from. */
  #pool: readonly Literal[] = [];
  #nextYield = 0;
  #done = 0;
  #total = 1;
  #seed = 1;

  constructor(cnf: Cnf, field: Uint8Array, maxLength: number) {
    this.#cnf = cnf;
    this.#field = field;
    this.#maxLength = maxLength;
    this.#solver = new Solver(cnf.variableCount);
    this.#models = new SeenModels(cnf.variableCount);
  }

  /** The work so far, counted in propagations. */
  get work(): number {
    return this.#solver.propagations + (this.#models.work + this.#listed) / 8;
  }

  *steps(): Steps {
    const { clauses, variableCount } = this.#cnf;
    const open = new Int32Array(wordsFor(2 * variableCount));
    for (let at = 0; at < clauses.length; ) {
      at = this.#load(at, open);
      yield this.#progress();
    }
    this.satisfiable = yield* this.#solve([], []);
    if (!this.satisfiable) this.implicates.push([]);
    if (!this.satisfiable || this.#maxLength < 1) return;
    this.#total = Math.max(1, membersOf(open).length * (this.#maxLength > 1 ? 2 : 1));
    yield* this.#settle([], open, this.#unsettled([], open));
    if (this.#maxLength < 2) return;
    for (const [unit] of this.implicates) exclude(open, unit);
    const literals = membersOf(open);
    for (let i = 0; i < TUNABLES.sat.randomModels; i++) yield* this.#solve([], this.#shuffle(literals));
    this.#pool = literals;
    this.#done = this.#total - literals.length;
    yield* this.#extend([], open);
  }

  /** Loads a slice of the clauses. A prime implicate holds only literals that some clause holds. */
  #load(from: number, open: LiteralBits): number {
    const { clauses } = this.#cnf;
    let at = from;
    for (let size = 0; at < clauses.length && size <= TUNABLES.sat.sieveSlice; at++) {
      const clause = clauses[at];
      this.#solver.add(clause);
      for (let i = 0; i < clause.length; i++) if (this.#field[clause[i]] === 1) include(open, negate(clause[i]));
      size += clause.length;
    }
    return at;
  }

  /** Finds the terms that have two or more literals after the prefix, all of them in `open`. */
  *#extend(prefix: Literal[], open: LiteralBits): Steps {
    for (const literal of membersOf(open)) {
      const lower = open.slice(0, (literal >> 5) + 1);
      lower[literal >> 5] &= ~(-1 << literal);
      exclude(lower, negate(literal));
      prefix.push(literal);
      const unsettled = this.#unsettled(prefix, lower);
      if (unsettled.length > 0) yield* this.#settle(prefix, lower, unsettled);
      if (prefix.length + 1 < this.#maxLength) yield* this.#extend(prefix, lower);
      prefix.pop();
      if (prefix.length === 0) this.#done++;
      if (this.work >= this.#nextYield) yield this.#progress();
    }
  }

  /** Settles what needs no search. Returns the literals of `open` that no model seen has together with the prefix. */
  #unsettled(prefix: readonly Literal[], open: LiteralBits): Literal[] {
    this.#dropSubsumed(this.#terms, prefix, 0, open);
    this.#propagate(prefix, open);
    return this.#models.unseen(prefix, open);
  }

  #dropSubsumed(terms: Terms, prefix: readonly Literal[], from: number, open: LiteralBits): void {
    // The terms of one literal have left `open` already.
    if (from > 0) for (const literal of terms.last) exclude(open, literal);
    for (let i = from; i < prefix.length; i++) {
      const longer = terms.longer?.get(prefix[i]);
      if (longer !== undefined) this.#dropSubsumed(longer, prefix, i + 1, open);
    }
  }

  /** A literal that the prefix implies is in no minimal term with it, and its negation ends one. */
  #propagate(prefix: readonly Literal[], open: LiteralBits): void {
    // The prefix has a model, so there is no conflict.
    const implied = this.#solver.implied(prefix) as Int32Array;
    const limit = 32 * open.length;
    for (let i = 0; i < implied.length; i++) {
      const literal = implied[i];
      if (literal >= limit) continue;
      exclude(open, literal);
      if (has(open, negate(literal))) this.#record(prefix, negate(literal), open);
    }
  }

  /** Asks the solver about each candidate, and takes out of `open` those that the prefix rules out. */
  *#settle(prefix: readonly Literal[], open: LiteralBits, unsettled: Literal[]): Steps {
    const count = unsettled.length;
    let candidates = this.#shuffle(unsettled);
    for (let literal = candidates.pop(); literal !== undefined; literal = candidates.pop()) {
      if (!has(open, literal)) continue;
      if (yield* this.#solve([...prefix, literal], this.#withRandom(candidates))) {
        this.#listed += candidates.length;
        candidates = candidates.filter((other) => !this.#solver.holds(other));
      } else {
        const implicate = this.#record(prefix, literal, open);
        if (implicate.length <= 2) this.#solver.add(implicate);
        this.#propagate(prefix, open);
      }
      if (prefix.length === 0) this.#done = count - candidates.length;
    }
  }

  *#solve(assumed: readonly Literal[], wished: readonly Literal[]): Steps<boolean> {
    if (this.work >= this.#nextYield) yield this.#progress();
    const slice = TUNABLES.sat.sieveSlice;
    this.#listed += 8;
    let satisfiable = this.#solver.solve(assumed, slice, wished);
    while (satisfiable === undefined) {
      yield this.#progress();
      satisfiable = this.#solver.resume(slice);
    }
    if (satisfiable && (this.#maxLength > 1 || assumed.length === 0)) this.#models.add(this.#solver);
    return satisfiable;
  }

  #record(prefix: readonly Literal[], last: Literal, open: LiteralBits): Clause {
    exclude(open, last);
    const implicate = [negate(last)];
    for (let i = prefix.length - 1; i >= 0; i--) implicate.push(negate(prefix[i]));
    this.implicates.push(implicate);
    this.#listed += 8;
    if (implicate.length >= this.#maxLength) return implicate;
    let terms = this.#terms;
    for (const literal of prefix) {
      terms.longer ??= new Map();
      const longer = terms.longer.get(literal) ?? { last: [] };
      terms.longer.set(literal, longer);
      terms = longer;
    }
    terms.last.push(last);
    return implicate;
  }

  #progress(): SieveProgress {
    this.#nextYield = this.work + TUNABLES.sat.sieveSlice;
    return { done: this.#done, total: this.#total };
  }

  /** Random wishes after the candidates make each model differ from the last, so it serves later prefixes too. */
  #withRandom(candidates: readonly Literal[]): readonly Literal[] {
    const pool = this.#pool;
    if (pool.length === 0) return candidates;
    const wished = candidates.slice();
    const count = Math.min(RANDOM_WISHES, pool.length);
    for (let i = 0; i < count; i++) wished.push(pool[this.#random(pool.length)]);
    this.#listed += wished.length;
    return wished;
  }

  /** Below the limit, and the same on every run. */
  #random(limit: number): number {
    this.#seed = (Math.imul(this.#seed, 1664525) + 1013904223) | 0;
    return (this.#seed >>> 8) % limit;
  }

  /** In place. */
  #shuffle(literals: Literal[]): Literal[] {
    for (let i = literals.length - 1; i > 0; i--) {
      const j = this.#random(i + 1);
      const literal = literals[i];
      literals[i] = literals[j];
      literals[j] = literal;
    }
    this.#listed += literals.length;
    return literals;
  }
}
