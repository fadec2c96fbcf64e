/**
 * One term of a disjoint sum while it is being built: literals, and inverted groups ¬(x₁ ∧ … ∧ xₙ), no two of which
 * share a variable. Its factors are thus independent. Changes go on a trail, so a search undoes them and never copies.
 */
import { assert, CHECKS_CONTRACTS } from "../assert.js";
import { type Literal, negate } from "../logic/literal.js";
import type { StepLimit } from "./step-limit.js";
import type { Term } from "./term.js";
import type { Weights } from "./weights.js";
import { Wide } from "./wide.js";

/** The negation of a conjunction of two or more literals. */
export interface Group {
  readonly literals: Term;
  readonly probability: Wide;
}

const STEPS_PER_FACTOR = 4;
const STEPS_PER_GROUP = 30;

export class Product {
  readonly #weights: Weights;
  readonly #work: StepLimit;
  readonly #holds: Uint8Array;
  readonly #groups: (Group | undefined)[];
  /** A group stands here once for being added, and again if it was removed. */
  readonly #trail: (Literal | Group)[] = [];

  constructor(span: number, weights: Weights, work: StepLimit) {
    this.#weights = weights;
    this.#work = work;
    this.#holds = new Uint8Array(span);
    this.#groups = new Array(span);
  }

  /** The present state, for `undo`. */
  get mark(): number {
    return this.#trail.length;
  }

  has(literal: Literal): boolean {
    return this.#holds[literal] === 1;
  }

  /** Theorem 14: whether the product holds the negation of one of the term's literals. */
  contradicts(term: Term): boolean {
    let at = 0;
    while (at < term.length && !this.has(negate(term[at]))) at++;
    this.#work.spend(at + 2);
    return at < term.length;
  }

  groupOf(literal: Literal): Group | undefined {
    return this.#groups[literal];
  }

  /** The literal's variable must be new to the product. */
  add(literal: Literal): void {
    if (CHECKS_CONTRACTS)
      assert(!this.#holds[literal] && !this.#holds[negate(literal)], "a factor's variable is new to the product");
    this.#work.spend(STEPS_PER_FACTOR);
    this.#holds[literal] = 1;
    this.#trail.push(literal);
  }

  /** Adds the negation of one or more literals' conjunction. Their variables must be new to the product. */
  invert(literals: Term): void {
    if (CHECKS_CONTRACTS)
      assert(
        literals.length > 0 && literals.every((literal) => !this.#holds[literal] && !this.#holds[negate(literal)]),
        "a group has variables, and they are new to the product",
      );
    if (literals.length === 1) {
      this.add(negate(literals[0]));
      return;
    }
    this.#work.spend(STEPS_PER_GROUP + 3 * STEPS_PER_FACTOR * literals.length);
    // ¬(x ∧ y) = ¬x + x ∧ ¬y, a sum: 1 − P′(x ∧ y) would lose the digits of a small result.
    const probability = new Wide();
    for (const literal of literals) {
      probability.multiply(this.#weights.of(literal)).add(this.#weights.of(negate(literal)));
    }
    const group = { literals, probability };
    this.#toggle(group);
    this.#trail.push(group);
  }

  remove(group: Group): void {
    this.#work.spend(STEPS_PER_GROUP + 2 * group.literals.length);
    this.#toggle(group);
    this.#trail.push(group);
  }

  undo(mark: number): void {
    while (this.#trail.length > mark) {
      const factor = this.#trail.pop() as Literal | Group;
      if (typeof factor === "number") this.#holds[factor] = 0;
      else this.#toggle(factor);
    }
  }

  probability(): Wide {
    this.#work.spend(STEPS_PER_FACTOR * (this.#trail.length + 2));
    const product = new Wide(1);
    for (const factor of this.#trail) {
      if (typeof factor === "number") product.multiply(this.#weights.of(factor));
      else if (this.#isPresent(factor)) product.multiply(factor.probability);
    }
    return product;
  }

  #isPresent(group: Group): boolean {
    return this.#groups[group.literals[0]] === group;
  }

  #toggle(group: Group): void {
    const owner = this.#isPresent(group) ? undefined : group;
    for (const literal of group.literals) this.#groups[literal] = owner;
  }
}
