/** A route whose finder gives all the quasi-supports, in one workspace. Degrees come from their BDDs. */
import { complement } from "../../diagram/bdd.js";
import type { Bdd, ClauseSet } from "../../diagram/node-table.js";
import { asClause, FALSE, type Formula } from "../../logic/formula.js";
import type { Weights } from "../../probability/weights.js";
import { Conditioning } from "../conditioning.js";
import type { Evidence } from "../evidence.js";
import { type Finding, once, provingOf, type Sets, UNKNOWN } from "../finding.js";
import type { Notes } from "../notes.js";
import type { Workspace } from "../workspace.js";
import type { TakenRoute } from "./names.js";

/** A way to find minimal quasi-supports. */
export interface Finder {
  /** The route taken so far. */
  readonly via: TakenRoute;
  /** Sets whose product is MQS(Σ, formula), negated. */
  factors(formula: Formula): ClauseSet[];
}

/** What every route needs of the question. */
export interface Context {
  readonly evidence: Evidence;
  readonly notes: Notes;
  weightsIn(space: Workspace): Weights;
}

export class ExactRoute {
  readonly finder: Finder;
  readonly contradictions: ClauseSet;
  readonly #space: Workspace;
  readonly #context: Context;
  #conditioning: Conditioning | undefined;

  constructor(space: Workspace, finder: Finder, context: Context) {
    this.finder = finder;
    this.#space = space;
    this.#context = context;
    this.contradictions = space.sets.productAll(this.#factors(context.evidence.denial));
  }

  about(hypothesis: Formula): Finding {
    const { contradictions } = this;
    const sets = once(
      (): Sets => ({
        space: this.#space,
        weights: this.#context.weightsIn(this.#space),
        factors: hypothesis === FALSE ? [contradictions] : this.#factors(this.#context.evidence.orDenial(hypothesis)),
        contradictions,
        completeUpTo: Number.POSITIVE_INFINITY,
      }),
    );
    const cases = once(() => ({ proving: provingOf(sets()), conditioning: this.#conditioned() }));
    return { sets, cases, interval: () => UNKNOWN };
  }

  #factors(formula: Formula): ClauseSet[] {
    const space = this.#space;
    const factors = this.finder.factors(formula);
    if (space.weights.choices.length === 0) return factors;
    const isAsStored =
      this.finder.via !== "resolution" &&
      asClause(formula)?.every((literal) => !space.weights.isValue(space.levelOf[literal >> 1]));
    // Theorem 6 knows nothing of choices. Its sets cover the right configurations, but may not be the minimal ones.
    return isAsStored ? factors : [space.primes(complement(provingOf({ space, factors })))];
  }

  #conditioned(): Conditioning {
    if (this.#conditioning !== undefined) return this.#conditioning;
    const [space, context] = [this.#space, this.#context];
    const isPrior = context.evidence.given.length === 0;
    const build = (): Bdd => space.bdds.ofClauses(this.contradictions);
    const consistent = isPrior ? space.prepared("consistent", build) : build();
    this.#conditioning = new Conditioning(space, context.weightsIn(space), context.notes, consistent, isPrior);
    return this.#conditioning;
  }
}
