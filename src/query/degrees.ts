/** The three degrees of an answer, by the method that was asked for. */
import { complement } from "../diagram/bdd.js";
import { countNodes, extract } from "../diagram/diagram.js";
import type { Split, TermMethod } from "../probability/term-methods.js";
import type { Wide } from "../probability/wide.js";
import type { Finding } from "./finding.js";
import type { Notes } from "./notes.js";
import { splitOf } from "./term-degrees.js";

export interface Degrees {
  support(hypothesis: Finding): number | null;
  /** 1 − sp(¬h), as the probability that ¬h is not proved. */
  plausibility(negation: Finding): number | null;
  /** Any finding under the evidence will do. */
  conflict(finding: Finding): number | null;
  /** The work behind `support`: terms, or BDD nodes. */
  terms(hypothesis: Finding): number;
}

export class ByDiagram implements Degrees {
  readonly #notes: Notes;

  constructor(notes: Notes) {
    this.#notes = notes;
  }

  support(hypothesis: Finding): number | null {
    const cases = hypothesis.cases();
    if (cases !== undefined) return cases.conditioning.degree(cases.proving);
    const { lower, upper } = hypothesis.interval();
    return lower === upper ? lower : this.#notes.outOfReach();
  }

  plausibility(negation: Finding): number | null {
    const cases = negation.cases();
    return cases === undefined ? this.#notes.outOfReach() : cases.conditioning.degree(complement(cases.proving));
  }

  conflict(finding: Finding): number | null {
    const cases = finding.cases();
    return cases === undefined ? this.#notes.outOfReach() : cases.conditioning.conflict();
  }

  terms(hypothesis: Finding): number {
    const cases = hypothesis.cases();
    return cases === undefined ? 0 : countNodes(extract(cases.conditioning.space.table, cases.proving));
  }
}

/** The prior probability that the evidence is possible. */
export function evidenceOf(finding: Finding, notes: Notes): string | null {
  const cases = finding.cases();
  return cases === undefined ? notes.outOfReach() : cases.conditioning.evidence();
}

export class ByTerms implements Degrees {
  readonly #method: TermMethod;
  readonly #notes: Notes;
  readonly #splits = new Map<Finding, Split>();

  constructor(method: TermMethod, notes: Notes) {
    this.#method = method;
    this.#notes = notes;
  }

  support(hypothesis: Finding): number | null {
    const { proved, unproved } = this.#split(hypothesis);
    return this.#share(proved, unproved);
  }

  plausibility(negation: Finding): number | null {
    const { proved, unproved } = this.#split(negation);
    return this.#share(unproved, proved);
  }

  conflict(finding: Finding): number | null {
    return this.#split(finding).conflict.toNumber();
  }

  terms(hypothesis: Finding): number {
    return this.#split(hypothesis).terms;
  }

  #split(finding: Finding): Split {
    const split = this.#splits.get(finding) ?? splitOf(finding.sets(), this.#method);
    this.#splits.set(finding, split);
    return split;
  }

  #share(part: Wide, rest: Wide): number | null {
    const whole = part.copy().add(rest);
    return whole.isZero ? this.#notes.undefinedDegree() : part.copy().divide(whole).toNumber();
  }
}
