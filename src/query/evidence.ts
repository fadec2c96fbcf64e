/**
 * The knowledge together with what a question takes as given, and the degrees under it (Theorem 1).
 *
 * Nothing is recompiled: MQS(Σ ∪ {e}, h) = MQS(Σ, h ∨ ¬e), and MC(Σ ∪ {e}) = MQS(Σ, ¬e).
 * Theorem 1 as written, (sp′(h) − sp′(○)) / (1 − sp′(○)), cancels to nothing when the conflict is near 1. The same
 * number is P′(φ_h ∧ ¬φ_○) / P′(¬φ_○), which needs no subtraction.
 */

import { checkChoice, checkWhole, texts } from "../check.js";
import { complement, ONE, ZERO } from "../diagram/bdd.js";
import { EMPTY_CLAUSE, fold } from "../diagram/clause-sets.js";
import { type Diagram, extract } from "../diagram/diagram.js";
import type { Bdd, ClauseSet } from "../diagram/node-table.js";
import { ImplicateError } from "../errors.js";
import { parseFormula } from "../formats/kb/formula.js";
import { and, asClause, FALSE, type Formula, not, or } from "../logic/formula.js";
import type { Statement } from "../logic/model.js";
import { measure } from "../probability/measure.js";
import { dependsOnUnknown } from "../probability/symbolic.js";
import type { Weights } from "../probability/weights.js";
import type { Wide } from "../probability/wide.js";
import { Resolution } from "./by-resolution.js";
import { type Finder, Lookup } from "./quasi-supports.js";
import { type ListOptions, ROUTES } from "./types.js";
import { whatIf } from "./what-if.js";
import type { Workspace } from "./workspace.js";

/** ¬φ_○: the configurations of the assumptions that agree with the evidence. */
interface Consistent {
  readonly bdd: Bdd;
  readonly diagram: Diagram<Bdd>;
  readonly holds: Wide;
  readonly fails: Wide;
}

/** Finding the statements that clash takes a thousand lookups' time in a larger base. */
const EXPLAINED_IN_BATCH = 100;

/** With nothing given, a base's weights always give the same measure. */
const prior = new WeakMap<Weights, Omit<Consistent, "bdd">>();

export function checkListOptions({ limit, maxSize, via }: ListOptions): void {
  if (limit !== Number.POSITIVE_INFINITY) checkWhole("limit", limit, 0);
  checkWhole("maxSize", maxSize, 0);
  checkChoice("via", via, ROUTES);
}

export class Evidence {
  readonly space: Workspace;
  readonly finder: Finder;
  readonly weights: Weights;
  readonly given: readonly Statement[];
  /** MC(Σ ∪ given), negated. */
  readonly contradictions: ClauseSet;
  /** Why degrees are `null`. */
  readonly notes: string[] = [];
  readonly #denial: Formula;
  #consistent: Consistent | undefined;

  /** `supportsOf`: the caller wants that hypothesis's supports and nothing else. */
  constructor(space: Workspace, options: ListOptions & { readonly inBatch?: boolean }, supportsOf?: Formula) {
    checkListOptions(options);
    this.space = space;
    this.weights = whatIf(space, options.probabilities);
    this.given = texts("given", options.given).map((text, i) => ({
      formula: parseFormula(text, space.base.names),
      fact: true,
      file: "(given)",
      line: i + 1,
      text,
    }));
    this.#denial = this.given.length === 0 ? FALSE : not(and(this.given.map((statement) => statement.formula)));
    const clause = supportsOf === undefined ? null : asClause(or([supportsOf, this.#denial]));
    const headOnly = clause?.every((literal) => !space.base.symbols[literal >> 1].assumption) ?? false;
    this.finder =
      options.via === "resolution" ? Resolution.of(space) : new Lookup(space, options.via ?? "auto", headOnly);
    this.contradictions = space.base.header.consistent
      ? space.sets.productAll(this.finder.factors(this.#denial))
      : EMPTY_CLAUSE;
    if (this.contradictions !== EMPTY_CLAUSE) return;
    if (!options.inBatch || space.base.statementCount <= EXPLAINED_IN_BATCH)
      throw space.source.inconsistency(this.given);
    throw new ImplicateError(
      "inconsistent",
      "the knowledge and the facts contradict each other; ask this query alone to see which",
    );
  }

  /** Sets whose product is the negated MQS of the hypothesis under this evidence. */
  factors(hypothesis: Formula): ClauseSet[] {
    return this.finder.factors(this.given.length === 0 ? hypothesis : or([hypothesis, this.#denial]));
  }

  get consistent(): Consistent {
    if (this.#consistent !== undefined) return this.#consistent;
    const { space, weights } = this;
    const isPrior = this.given.length === 0;
    const build = (): Bdd => space.bdds.ofClauses(this.contradictions);
    const bdd = isPrior ? space.prepared("consistent", build) : build();
    let measured = isPrior ? prior.get(weights) : undefined;
    if (measured === undefined) {
      const diagram = extract(space.table, bdd);
      measured = { diagram, ...measure(diagram, weights) };
      if (isPrior) prior.set(weights, measured);
    }
    this.#consistent = { bdd, diagram: measured.diagram, holds: measured.holds, fails: measured.fails };
    return this.#consistent;
  }

  /** φ_h, from the factors of its quasi-supports. */
  proving(factors: readonly ClauseSet[]): Bdd {
    const { bdds } = this.space;
    return fold(
      factors.map((set) => complement(bdds.ofClauses(set))),
      ONE,
      (f, g) => bdds.and(f, g),
    );
  }

  /** sp′(○). */
  conflict(): number | null {
    const { diagram, fails } = this.consistent;
    return dependsOnUnknown(this.weights, diagram) ? this.unknownDegree() : fails.toNumber();
  }

  /** P(f), conditioned on consistency. */
  degree(f: Bdd): number | null {
    const { bdd, diagram, holds } = this.consistent;
    if (holds.isZero) return this.undefinedDegree();
    const both = this.space.bdds.and(f, bdd);
    if (both === ZERO || both === bdd) return both === ZERO ? 0 : 1;
    const numerator = extract(this.space.table, both);
    if (dependsOnUnknown(this.weights, numerator, diagram)) return this.unknownDegree();
    return measure(numerator, this.weights).holds.divide(holds).toNumber();
  }

  unavailable(reason: string): null {
    if (!this.notes.includes(reason)) this.notes.push(reason);
    return null;
  }

  undefinedDegree(): null {
    return this.unavailable("the evidence has probability 0, so no degree is defined");
  }

  unknownDegree(): null {
    return this.unavailable("a degree depends on an assumption that has no probability");
  }
}
