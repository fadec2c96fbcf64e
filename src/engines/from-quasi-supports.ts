/** What any engine can reach once it can find all the minimal quasi-supports of a formula. Its BDDs are built from those. */

import { complement } from "../diagram/bdd.js";
import { EMPTY_CLAUSE } from "../diagram/clause-sets.js";
import type { Bdd, ClauseSet } from "../diagram/node-table.js";
import { ALL } from "../logic/completeness.js";
import { asClause, FALSE, type Formula } from "../logic/formula.js";
import type { Literal } from "../logic/literal.js";
import type { DiagramSpace } from "../query/diagram-space.js";
import { provingOf, type QuasiSupports } from "../query/listing.js";
import { exact, immediately } from "../schedule/scheduler.js";
import { BddMasses, ConsistentCases } from "./bdd-masses.js";
import type { Context, Engine } from "./engine.js";
import { fromBdd } from "./from-bdd.js";

/** Gives sets whose product is MQS(Σ, formula), negated. */
export type Factors = (formula: Formula) => ClauseSet[];

/** The quasi-supports of hypotheses under one question's evidence, all in one diagram space. */
export class UnderEvidence {
  readonly #context: Context;
  readonly #space: DiagramSpace;
  readonly #find: Factors;
  readonly #isStored: boolean;
  readonly #contradictions: ClauseSet;
  #consistent: ConsistentCases | undefined;
  #latest: { readonly hypothesis: Formula; readonly found: QuasiSupports } | undefined;

  /** `isStored` says that the sets of a clause name choices as lists do. It throws if the evidence is inconsistent. */
  constructor(context: Context, space: DiagramSpace, find: Factors, isStored: boolean) {
    this.#context = context;
    this.#space = space;
    this.#find = find;
    this.#isStored = isStored;
    this.#contradictions = space.sets.productAll(this.#factors(context.evidence.denial));
    if (this.#contradictions === EMPTY_CLAUSE) throw context.inconsistency();
  }

  get consistent(): ConsistentCases {
    if (this.#consistent !== undefined) return this.#consistent;
    const space = this.#space;
    const isPrior = this.#context.evidence.given.length === 0;
    const build = (): Bdd => space.bdds.ofClauses(this.#contradictions);
    const bdd = isPrior ? space.prepared("consistent", build) : build();
    this.#consistent = new ConsistentCases(space, this.#context.weightsIn(space), bdd, isPrior);
    return this.#consistent;
  }

  quasiSupports(hypothesis: Formula): QuasiSupports {
    if (this.#latest?.hypothesis === hypothesis) return this.#latest.found;
    const [space, contradictions] = [this.#space, this.#contradictions];
    const factors =
      hypothesis === FALSE ? [contradictions] : this.#factors(this.#context.evidence.orDenial(hypothesis));
    const found = { space, weights: this.#context.weightsIn(space), factors, contradictions, completeness: ALL };
    this.#latest = { hypothesis, found };
    return found;
  }

  masses(hypothesis: Formula): BddMasses {
    return new BddMasses(this.consistent, provingOf(this.#space, this.quasiSupports(hypothesis).factors));
  }

  #factors(formula: Formula): ClauseSet[] {
    const space = this.#space;
    const factors = this.#find(formula);
    if (space.weights.choices.length === 0) return factors;
    const isAsListed =
      this.#isStored && asClause(formula)?.every((literal) => !space.weights.isValue(space.levelOf[literal >> 1]));
    // Theorem 6 knows nothing of choices. Its sets cover the right configurations, but may not be the minimal ones.
    return isAsListed ? factors : [space.primes(complement(provingOf(space, factors)))];
  }
}

/** `start` is called once in a question for each label, or for none. */
export function fromQuasiSupports(start: (context: Context, label: Literal | undefined) => UnderEvidence): Engine {
  return {
    ...fromBdd((hypothesis, { context, label }) => immediately(context.remember(start, label).masses(hypothesis))),
    consistency: (_, { context, label }) => context.remember(start, label) && exact(true as const),
    supports: ({ hypothesis }, { context, label }) => exact(context.remember(start, label).quasiSupports(hypothesis)),
  };
}
