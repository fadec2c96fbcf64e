/** The three degrees of an answer, by the method that was asked for. */
import { complement } from "../diagram/bdd.js";
import { extract } from "../diagram/diagram.js";
import type { ClauseSet } from "../diagram/node-table.js";
import type { Split, TermMethod } from "../probability/term-methods.js";
import type { Wide } from "../probability/wide.js";
import type { Evidence } from "./evidence.js";
import { splitOf } from "./term-degrees.js";

/** A hypothesis is passed as the factors of its quasi-supports. */
export interface Degrees {
  support(hypothesis: readonly ClauseSet[]): number | null;
  /** 1 − sp(¬h), as the probability that ¬h is not proved. */
  plausibility(negation: readonly ClauseSet[]): number | null;
  conflict(): number | null;
  /** The work behind `support`: terms, or BDD nodes. */
  terms(hypothesis: readonly ClauseSet[]): number;
}

export class ByDiagram implements Degrees {
  readonly #evidence: Evidence;

  constructor(evidence: Evidence) {
    this.#evidence = evidence;
  }

  support(hypothesis: readonly ClauseSet[]): number | null {
    return this.#evidence.degree(this.#evidence.proving(hypothesis));
  }

  plausibility(negation: readonly ClauseSet[]): number | null {
    return this.#evidence.degree(complement(this.#evidence.proving(negation)));
  }

  conflict(): number | null {
    return this.#evidence.conflict();
  }

  terms(hypothesis: readonly ClauseSet[]): number {
    return extract(this.#evidence.space.table, this.#evidence.proving(hypothesis)).nodes.length / 4 - 1;
  }
}

export class ByTerms implements Degrees {
  readonly #evidence: Evidence;
  readonly #method: TermMethod;
  readonly #splits = new Map<ClauseSet, Split>();

  constructor(evidence: Evidence, method: TermMethod) {
    this.#evidence = evidence;
    this.#method = method;
  }

  support(hypothesis: readonly ClauseSet[]): number | null {
    const { proved, unproved } = this.#split(hypothesis);
    return this.#share(proved, unproved);
  }

  plausibility(negation: readonly ClauseSet[]): number | null {
    const { proved, unproved } = this.#split(negation);
    return this.#share(unproved, proved);
  }

  conflict(): number | null {
    const [known] = this.#splits.values();
    return (known ?? this.#split([this.#evidence.contradictions])).conflict.toNumber();
  }

  terms(hypothesis: readonly ClauseSet[]): number {
    return this.#split(hypothesis).terms;
  }

  #split(factors: readonly ClauseSet[]): Split {
    const quasiSupports = this.#evidence.space.sets.productAll(factors);
    const split = this.#splits.get(quasiSupports) ?? splitOf(this.#evidence, this.#method, quasiSupports);
    this.#splits.set(quasiSupports, split);
    return split;
  }

  #share(part: Wide, rest: Wide): number | null {
    const whole = part.copy().add(rest);
    return whole.isZero ? this.#evidence.undefinedDegree() : part.copy().divide(whole).toNumber();
  }
}
