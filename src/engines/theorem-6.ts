/**
 * Theorem 6: MQS(Σ, h) = ∼μ{f − h ∈ C′_A : f ∈ PI(Σ)}, read from the rows or from the diagram.
 *
 * Results stay in the theorem's form, as clauses: each is the negation of a quasi-support. Any other formula goes
 * through its clauses, since MQS(h₁ ∧ h₂) = μ(MQS(h₁) × MQS(h₂)).
 */

import { usage } from "../check.js";
import { complement } from "../diagram/bdd.js";
import { EMPTY_CLAUSE, NO_CLAUSES } from "../diagram/clause-sets.js";
import { clausesOf, countClauses, countLiterals, extract, literalsIn } from "../diagram/diagram.js";
import { clausesOfFormula } from "../diagram/formula-clauses.js";
import { lookup, lookupAll } from "../diagram/lookup.js";
import { type ClauseSet, MISS } from "../diagram/node-table.js";
import { primeImplicates } from "../diagram/primes.js";
import { ImplicateError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { asClause, type Formula } from "../logic/formula.js";
import { type Clause, type Literal, negate, normalise } from "../logic/literal.js";
import { option } from "../option-names.js";
import type { DiagramSpace } from "../query/diagram-space.js";
import { OutsideField } from "../query/field-limits.js";
import { TUNABLES } from "../tunables.js";

/** The most rows that `auto` reads for a list with `containing`, and for the contradictions. */
const MAX_ROWS_CONTAINING = 5000;
const MAX_CONTRADICTION_ROWS = 2000;
/** A formula is looked up clause by clause if it has this few, or this few literals and more nodes than clauses. */
const LISTED_CLAUSES = 256;
const LISTED_LITERALS = 20_000;

/** Serves one question. */
export class Lookup {
  via: "index" | "diagram";
  readonly #space: DiagramSpace;
  readonly #auto: boolean;
  readonly #skipsStored: boolean;
  readonly #holding: Literal | undefined;

  /**
   * `skipsStored` leaves out the base's own contradictions, which may be many. That suits the supports of a clause
   * without assumption literals: the rows are prime, so no contradiction subsumes the tail of any other row.
   * `holding` says that only the tails with this literal are wanted, and that the clause has at most one literal.
   */
  constructor(space: DiagramSpace, route: "auto" | "index" | "diagram", skipsStored: boolean, holding?: Literal) {
    const total = space.base.header.prime_implicates;
    const hasAllRows = space.base.rowCompleteness.kind === "all";
    if (route === "index" && !hasAllRows) {
      throw usage(
        `the rows do not hold all ${total} implicates, so the index cannot answer exactly; use ${option("via", "diagram")} or a larger ${option("maxRows")}`,
      );
    }
    this.#space = space;
    this.#skipsStored = skipsStored;
    this.#holding = holding;
    this.#auto = route === "auto";
    this.via = route === "diagram" || !hasAllRows ? "diagram" : "index";
  }

  factors(formula: Formula): ClauseSet[] {
    const space = this.#space;
    const written = asClause(formula);
    if (written !== null) {
      const clause = normalise(written);
      if (clause === null) return [EMPTY_CLAUSE];
      this.#checkField(clause);
      return [this.#ofClause(clause)];
    }
    // The negation of a short clause, which every plausibility asks about, needs no normal form worked out.
    const denied = asClause(formula, true);
    const units =
      denied !== null && denied.length <= TUNABLES.lookup.maxHeadByRows ? normalise(denied)?.map(negate) : undefined;
    if (units !== undefined) {
      this.#checkField(units);
      return units.map((literal) => this.#ofClause([literal]));
    }
    const set = clausesOfFormula(space.sets, formula, space.levelOf);
    const diagram = extract(space.table, set);
    const literals = literalsIn(diagram);
    this.#checkField(literals.map((literal) => space.toSymbols(literal)));
    const forced = this.via === "index" && !this.#auto;
    const count = countClauses(diagram);
    const isListed = forced
      ? count <= LIMITS.indexedClauses && countLiterals(diagram) <= LIMITS.listedLiterals
      : count <= LISTED_CLAUSES || (count <= diagram.nodes.length >> 2 && countLiterals(diagram) <= LISTED_LITERALS);
    if (isListed) {
      return Array.from(clausesOf(diagram), (clause) =>
        this.#ofClause(normalise(clause.map((l) => space.toSymbols(l))) ?? []),
      );
    }
    if (forced)
      throw new ImplicateError(
        "limit",
        `the formula has ${count} clauses, too many or too long to look up one by one; use ${option("via", "diagram")}`,
      );
    this.via = "diagram";
    const { sets, bdds, isAssumption } = space;
    if (literals.some((literal) => isAssumption[literal >> 1] === 0)) {
      return [lookupAll(sets, isAssumption, this.#implicatesWithin(literals), set)];
    }
    // Over assumptions alone, only the contradictions matter: a quasi-support is a prime implicant of h ∨ φ_○.
    const unproved = bdds.and(complement(bdds.ofClauses(set)), bdds.ofClauses(this.#fromDiagram([])));
    return [primeImplicates(sets, bdds, unproved)];
  }

  /** The implicates that hold no proposition literal but these, which are over levels. */
  #implicatesWithin(literals: readonly Literal[]): ClauseSet {
    const { sets, isAssumption, implicates } = this.#space;
    const allowed = new Set(literals);
    const others: Literal[] = [];
    for (let literal = 0; literal < 2 * isAssumption.length; literal++) {
      if (isAssumption[literal >> 1] === 0 && !allowed.has(literal)) others.push(literal);
    }
    return sets.without(implicates, sets.units(others));
  }

  #checkField(literals: readonly Literal[]): void {
    const { field } = this.#space.base;
    if (literals.some((literal) => field[literal] === 0)) {
      throw new OutsideField(
        this.#space.base,
        literals.filter((literal) => field[literal] === 0).sort((a, b) => a - b),
      );
    }
  }

  /** `clause` is sorted, and over symbols. */
  #ofClause(clause: Clause): ClauseSet {
    const space = this.#space;
    const { symbols } = space.base;
    const head = clause.filter((literal) => !symbols[literal >> 1].assumption);
    const assumed =
      head.length === clause.length
        ? []
        : clause.filter((literal) => symbols[literal >> 1].assumption).map((l) => space.toLevels(l));
    let found = this.via === "index" ? this.#fromRows(head, assumed) : MISS;
    if (found === MISS) {
      this.via = "diagram";
      found = this.#fromDiagram(clause);
      if (this.#skipsStored) found = space.sets.difference(found, this.#fromDiagram([]));
    }
    // The paper's PI(Σ) holds each a ∨ ¬a, which is not stored: an assumption literal of h supports h.
    return assumed.length === 0 ? found : space.sets.union(found, space.sets.units(assumed.map(negate)));
  }

  #fromDiagram(clause: Clause): ClauseSet {
    const space = this.#space;
    const walk = (): ClauseSet =>
      lookup(space.sets, space.isAssumption, space.implicates, space.sets.clause(clause.map((l) => space.toLevels(l))));
    return clause.length === 0 ? space.prepared("contradictions by diagram", walk) : walk();
  }

  /** `MISS` if the diagram would be quicker. */
  #fromRows(head: Clause, assumed: Clause): ClauseSet {
    const space = this.#space;
    const { sets, base } = space;
    const { maxHeadByRows, maxRows } = TUNABLES.lookup;
    const most = (rows: number): number => (this.#auto ? rows : Number.POSITIVE_INFINITY);
    if (this.#holding !== undefined && (head.length > 0 || !this.#skipsStored))
      return this.#setOf(base.index.tailsHolding(head, this.#holding, most(MAX_ROWS_CONTAINING)));
    const isCostly =
      head.length > maxHeadByRows || !(this.#skipsStored || base.index.hasAtMostContradictions(MAX_CONTRADICTION_ROWS));
    if (this.#auto && isCostly) return MISS;
    const underHead = head.length === 0 ? NO_CLAUSES : this.#setOf(base.index.tailsWithin(head, most(maxRows)));
    if (underHead === MISS || this.#skipsStored) return underHead;
    const found = sets.union(
      underHead,
      space.prepared("contradictions by index", () => this.#setOf(base.index.contradictions())),
    );
    return assumed.length === 0 ? found : lookup(sets, space.isAssumption, found, sets.clause(assumed));
  }

  /** μ of the tails; `MISS` if there were too many to read. */
  #setOf(tails: readonly Clause[] | null): ClauseSet {
    const space = this.#space;
    return tails === null ? MISS : space.sets.of(tails.map((tail) => tail.map((literal) => space.toLevels(literal))));
  }
}
