/**
 * Theorem 11: PI(Σ ∪ {c}) = μ(PI(Σ) ∪ Prod(PI(Σ), c, P_N)), one clause at a time, on whole sets.
 *
 * PI(Σ) is closed under resolution, so Prod needs only one round for each literal of c: the new clauses that hold
 * the literal are resolved, all at once, with the implicates that hold its negation.
 *
 * With a production field (Theorems 7 and 10), a literal outside it is dead once no clause still to come holds its
 * negation: nothing can resolve it away any more, so every clause that holds it is dropped there and then.
 */

import { ClauseSets, EMPTY_CLAUSE, NO_CLAUSES } from "../diagram/clause-sets.js";
import { extract, literalsIn } from "../diagram/diagram.js";
import type { ClauseSet, NodeTable } from "../diagram/node-table.js";
import { ClauseSetSifting } from "../diagram/swaps.js";
import { firstAndLast } from "../logic/cnf.js";
import { type Clause, type Literal, negate, renumber } from "../logic/literal.js";
import type { Problem } from "./problem.js";
import { SettledSizes } from "./settled-sizes.js";
import { Stepwise } from "./stepwise.js";

/** A step's cost is quadratic in the nodes, so it sifts sooner than the direct route does. */
const REORDERING = { Kind: ClauseSetSifting, growth: 2, siftsLast: true };

export class Incremental extends Stepwise {
  readonly #sets: ClauseSets;
  readonly #clauses: readonly Clause[];
  readonly #field: Uint8Array;
  /** By literal: the last clause that holds it. */
  readonly #last: Int32Array;
  /** By literal: whether an implicate may hold it yet. */
  readonly #seen: Uint8Array;
  readonly #settled: SettledSizes | undefined;

  /** The problem is over levels, with its clauses in the order in which to add them. `start` holds the implicates so far. */
  constructor(
    table: NodeTable,
    problem: Problem,
    { start = NO_CLAUSES, sifts = false }: { readonly start?: ClauseSet; readonly sifts?: boolean } = {},
  ) {
    const { clauses, field, variableCount, sizeLimit } = problem;
    super(table, clauses.length, variableCount, sifts ? REORDERING : undefined);
    this.#sets = new ClauseSets(table);
    this.#clauses = clauses;
    this.#field = field;
    this.#last = firstAndLast(problem).last;
    this.#seen = new Uint8Array(field.length);
    if (start !== NO_CLAUSES) for (const literal of literalsIn(extract(table, start))) this.#seen[literal] = 1;

    this.#settled = sizeLimit && new SettledSizes(this.#sets, sizeLimit, this.#last);
    this.roots = [start];
  }

  protected override step(index: number): void {
    if (this.roots[0] === EMPTY_CLAUSE) return;
    if (this.#settled) this.roots[0] = this.#settled.beforeStep(index, this.levelOf, this.roots[0]);
    this.roots[0] = this.#add(this.roots[0], index);
    for (const literal of this.#clauses[index]) this.#seen[literal] = 1;
  }

  /** PI(Σ ∪ {c}) from PI(Σ), where c is the clause at `index`. */
  #add(implicates: ClauseSet, index: number): ClauseSet {
    const sets = this.#sets;
    const c = this.#clauses[index];
    const isDead = (literal: Literal): boolean => this.#field[literal] === 0 && this.#last[negate(literal)] <= index;
    const atLevel = (literal: Literal): Literal => renumber(literal, this.levelOf);
    // PI(Σ), less the clauses with a literal that c is the last to resolve away.
    const dying = sets.units(c.map(negate).filter(isDead).map(atLevel));
    const kept = sets.without(implicates, dying);
    // Prod(PI(Σ), c, P) starts as {c}, or empty if Σ implies c already.
    let produced = sets.without(sets.clause(c.map(atLevel)), kept);
    for (const literal of c) {
      if (produced === NO_CLAUSES) return kept;
      // Resolve on this literal: {f − l : l ∈ f ∈ Prod} × {g − ¬l : ¬l ∈ g ∈ PI(Σ)}.
      const partners = this.#seen[negate(literal)] ? sets.select(implicates, atLevel(negate(literal))) : NO_CLAUSES;
      const resolvents =
        partners === NO_CLAUSES
          ? partners
          : (this.#settled ?? sets).product(sets.select(produced, atLevel(literal)), sets.without(partners, dying));
      // A dead literal has had its only round, so the clauses that still hold it can never enter the field.
      if (isDead(literal)) produced = sets.without(produced, sets.clause([atLevel(literal)]));
      // Prod gains the resolvents that no old implicate subsumes, and stays minimal.
      produced = sets.union(produced, sets.without(resolvents, kept));
    }
    // μ(PI(Σ) ∪ Prod): no old implicate subsumes a produced clause, so only the other direction is left.
    return sets.merge(sets.without(kept, produced), produced);
  }
}
