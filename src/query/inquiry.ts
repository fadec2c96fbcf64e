/** One question in progress: its evidence, its notes, and the route that it takes to the quasi-supports. */
import { checkChoice, checkSeconds, checkWhole } from "../check.js";
import { EMPTY_CLAUSE } from "../diagram/clause-sets.js";
import type { Bdd, ClauseSet } from "../diagram/node-table.js";
import { ImplicateError } from "../errors.js";
import { asClause, FALSE, type Formula } from "../logic/formula.js";
import type { Weights } from "../probability/weights.js";
import { Resolution } from "./by-resolution.js";
import { Conditioning } from "./conditioning.js";
import { Evidence } from "./evidence.js";
import { type Finding, once, provingOf, type Sets } from "./finding.js";
import { Notes } from "./notes.js";
import type { OpenBase } from "./open-base.js";
import { type Finder, Lookup } from "./quasi-supports.js";
import { type Answer, type ListOptions, ROUTES } from "./types.js";
import { whatIf } from "./what-if.js";

/** Finding the statements that clash takes a thousand lookups' time in a larger base. */
const EXPLAINED_IN_BATCH = 100;

export function checkListOptions({ limit, maxSize, via, timeout, maxMemory }: ListOptions): void {
  if (limit !== Number.POSITIVE_INFINITY) checkWhole("limit", limit, 0);
  checkWhole("maxSize", maxSize, 0);
  checkChoice("via", via, ROUTES);
  checkSeconds("timeout", timeout);
  checkWhole("maxMemory", maxMemory, 1);
}

export class Inquiry {
  readonly base: OpenBase;
  readonly evidence: Evidence;
  readonly notes = new Notes();
  readonly #weights: Weights;
  readonly #finder: Finder;
  readonly #contradictions: ClauseSet;

  /** `supportsOf`: the caller wants that hypothesis's supports and nothing else. */
  constructor(base: OpenBase, options: ListOptions & { readonly inBatch?: boolean }, supportsOf?: Formula) {
    const { stored, space } = base;
    this.base = base;
    this.#weights = whatIf(space, options.probabilities);
    this.evidence = new Evidence(stored.names, options.given);
    const clause = supportsOf === undefined ? null : asClause(this.evidence.orDenial(supportsOf));
    const headOnly = clause?.every((literal) => !stored.symbols[literal >> 1].assumption) ?? false;
    this.#finder =
      options.via === "resolution" ? Resolution.of(base) : new Lookup(space, options.via ?? "auto", headOnly);
    this.#contradictions = stored.header.consistent
      ? space.sets.productAll(this.#finder.factors(this.evidence.denial))
      : EMPTY_CLAUSE;
    if (this.#contradictions !== EMPTY_CLAUSE) return;
    if (!options.inBatch || stored.statementCount <= EXPLAINED_IN_BATCH)
      throw base.source.inconsistency(this.evidence.given);
    throw new ImplicateError(
      "inconsistent",
      "the knowledge and the facts contradict each other; ask this query alone to see which",
    );
  }

  get via(): Answer["via"] {
    return this.#finder.via;
  }

  /** `FALSE` asks about the contradictions alone. */
  about(hypothesis: Formula): Finding {
    const contradictions = this.#contradictions;
    const sets = once(
      (): Sets => ({
        space: this.base.space,
        weights: this.#weights,
        factors: hypothesis === FALSE ? [contradictions] : this.#finder.factors(this.evidence.orDenial(hypothesis)),
        contradictions,
      }),
    );
    return { sets, cases: once(() => ({ conditioning: this.#conditioning(), proving: provingOf(sets()) })) };
  }

  readonly #conditioning = once((): Conditioning => {
    const { space } = this.base;
    const isPrior = this.evidence.given.length === 0;
    const build = (): Bdd => space.bdds.ofClauses(this.#contradictions);
    const consistent = isPrior ? space.prepared("consistent", build) : build();
    return new Conditioning(space, this.#weights, this.notes, consistent, isPrior);
  });
}
