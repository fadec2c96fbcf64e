/** One question in progress: its evidence, its notes, and the choice of a route for each formula that it asks about. */

import { EMPTY_CLAUSE } from "../diagram/clause-sets.js";
import { ImplicateError } from "../errors.js";
import { isBounded } from "../logic/field-bounds.js";
import { asClause, type Formula, not } from "../logic/formula.js";
import { negate } from "../logic/literal.js";
import { reachOf } from "../logic/reach.js";
import { forShare, now, type Resources } from "../pool/resources.js";
import type { Weights } from "../probability/weights.js";
import { Evidence } from "./evidence.js";
import { literalsHeld } from "./family.js";
import { type Finding, once } from "./finding.js";
import type { Selection } from "./lists.js";
import { Notes } from "./notes.js";
import type { OpenBase } from "./open-base.js";
import { ByFunction } from "./routes/by-function.js";
import { Lookup } from "./routes/by-lookup.js";
import { Resolution } from "./routes/by-resolution.js";
import { bySearch, bySolver } from "./routes/by-search.js";
import { type Context, ExactRoute, type Finder } from "./routes/exact.js";
import { OutsideField, PastBounds, withinStoredBounds } from "./routes/field-limits.js";
import type { Route, TakenRoute } from "./routes/names.js";
import { type Probabilities, whatIf } from "./what-if.js";
import type { Workspace } from "./workspace.js";

/** In a larger base, finding the statements that clash takes a thousand lookups' time, so a batch does without. */
const MAX_STATEMENTS_EXPLAINED_IN_BATCH = 100;

export interface InquiryOptions extends Selection {
  readonly given?: string | readonly string[];
  readonly probabilities?: Probabilities;
  readonly via?: Route;
  readonly inBatch?: boolean;
}

interface Wishes {
  /** The caller wants this hypothesis's supports and nothing else. */
  readonly supportsOf?: Formula;
  /** The caller wants the contradictions and nothing else. */
  readonly contradictionsOnly?: boolean;
}

export interface Asking {
  /** The part of the time left that a search may take, where other hypotheses are to follow. */
  readonly share?: number;
  /** Whether to search for literals that the file hides. By default that is done where it has bounds. */
  readonly searchesHidden?: boolean;
}

export class Inquiry implements Context {
  readonly base: OpenBase;
  readonly evidence: Evidence;
  readonly notes = new Notes();
  readonly #options: InquiryOptions;
  readonly #wishes: Wishes;
  /** The lookups, by their workspace, and the route through the statements. */
  readonly #routes = new Map<Workspace | "statements", ExactRoute>();
  #hasSearched = false;
  #isConsistent = false;

  constructor(base: OpenBase, options: InquiryOptions, wishes: Wishes = {}) {
    this.base = base;
    this.#options = options;
    this.#wishes = wishes;
    // A bad probability is an error whether or not the answer needs it.
    this.weightsIn(base.space);
    this.evidence = new Evidence(base.stored.names, options.given);
    if (!base.stored.header.consistent) throw this.#inconsistency();
  }

  /** The slowest route that was taken. */
  get via(): TakenRoute {
    if (this.#hasSearched) return "search";
    let via: TakenRoute = "index";
    for (const { finder } of this.#routes.values()) if (finder.via !== "index") via = finder.via;
    return via;
  }

  /** To spread into an answer that names its route only if that is a search. */
  get searched(): { readonly via?: "search" } {
    return this.#hasSearched ? { via: "search" } : {};
  }

  /** Records that this question has searched, and gives the time and memory for that. */
  searchResources(): Resources {
    this.#hasSearched = true;
    return this.base.budget.forSearch();
  }

  /** Whether a search has had all the time that the question can give it. */
  get isLate(): boolean {
    return this.#hasSearched && now() > this.base.budget.forSearch().deadline;
  }

  weightsIn(space: Workspace): Weights {
    return whatIf(space, this.#options.probabilities);
  }

  /** `FALSE` asks about the contradictions alone. */
  about(hypothesis: Formula, { share = 1, searchesHidden = isBounded(this.base.stored.bounds) }: Asking = {}): Finding {
    const { base } = this;
    const { via = "auto" } = this.#options;
    if (via === "search") return this.#search(hypothesis, share);
    if (via === "resolution") return this.#route("statements", () => Resolution.of(base)).about(hypothesis);
    if (!isBounded(base.stored.bounds) && !searchesHidden) return this.#lookUp(base.space, via).about(hypothesis);

    const { field, bounds, labels, symbols } = base.stored;
    const reach = reachOf(this.evidence.orDenial(hypothesis), symbols);
    const literals = [...reach.literals];
    const hidden = literals.filter((literal) => field[literal] === 0);
    if (hidden.length > 0 && (via !== "auto" || !searchesHidden)) throw new OutsideField(base.space, hidden);
    const isApart = literals.some((literal) => labels.hasImplicates(literal));
    const isStored =
      hidden.length === 0 && reach.head <= (bounds.maxHead ?? reach.head) && !(isApart && literals.length > 1);
    // Crossing an assumption out of a tail that was too long could leave one that is not.
    const isListed = isStored && !(base.cutsTails && reach.hasAssumptions);
    if (!isListed && via !== "auto") throw new PastBounds(base.stored);
    if (!isStored) return this.#search(hypothesis, share);
    const lookUp = (): Finding =>
      this.#lookUp(isApart ? base.labelSpace(literals[0]) : base.space, via).about(hypothesis);
    if (!base.cutsTails) return lookUp();

    const label = literals.length <= 1 ? (literals[0] ?? labels.anyWithFunction) : undefined;
    const search = this.#searchLater(hypothesis, share);
    if (!isListed) this.#checkBySolver();
    const listed = isListed ? lookUp() : undefined;
    const sets = listed === undefined ? search.sets : once(() => withinStoredBounds(listed.sets()));
    if (label === undefined || !labels.hasFunction(label)) return { ...search, sets };
    const formulas = [this.evidence.orDenial(hypothesis), this.evidence.denial] as const;
    const degrees = once(() => new ByFunction(base.functionSpace(label), label, formulas, this));
    return { sets, cases: once(() => degrees().cases()), interval: once(() => degrees().interval()) };
  }

  #lookUp(space: Workspace, via: "auto" | "index" | "diagram"): ExactRoute {
    return this.#route(space, () => {
      const { supportsOf } = this.#wishes;
      const clause = supportsOf === undefined ? null : asClause(this.evidence.orDenial(supportsOf));
      const headOnly = clause?.every((literal) => !space.base.symbols[literal >> 1].assumption) ?? false;
      // The rows under one head are all prime, so those with a literal can be read without the others.
      const isOneHead =
        this.evidence.given.length === 0 && (this.#wishes.contradictionsOnly || (headOnly && clause?.length === 1));
      const [held] = isOneHead ? literalsHeld(space.base, this.#options.containing) : [];
      return new Lookup(space, via, headOnly, held === undefined ? undefined : negate(held));
    });
  }

  #route(key: Workspace | "statements", finder: () => Finder): ExactRoute {
    const route = this.#routes.get(key) ?? new ExactRoute(key === "statements" ? this.base.space : key, finder(), this);
    this.#routes.set(key, route);
    if (route.contradictions === EMPTY_CLAUSE) throw this.#inconsistency();
    return route;
  }

  #search(hypothesis: Formula, share: number): Finding {
    this.searchResources();
    if (this.base.assumptionCount === 0) return this.#route("statements", () => bySolver(this.base)).about(hypothesis);
    this.#checkBySolver();
    return this.#searchLater(hypothesis, share);
  }

  /** A search that counts as the route only once it is needed. */
  #searchLater(hypothesis: Formula, share: number): Finding {
    const resources = once(() => forShare(this.searchResources(), share));
    return bySearch(this.base, hypothesis, this, resources);
  }

  #checkBySolver(): void {
    const { given, denial } = this.evidence;
    this.#isConsistent ||= given.length === 0 || this.base.search.isSatisfiable(not(denial));
    if (!this.#isConsistent) throw this.#inconsistency();
  }

  #inconsistency(): ImplicateError {
    const { base } = this;
    if (!this.#options.inBatch || base.stored.statementCount <= MAX_STATEMENTS_EXPLAINED_IN_BATCH)
      return base.source.inconsistency(this.evidence.given);
    return new ImplicateError(
      "inconsistent",
      "the knowledge and the facts contradict each other; ask this query alone to see which",
    );
  }
}
