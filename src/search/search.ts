/**
 * What a bounded field lacks, worked out from the statements when it is asked (Theorem 9).
 *
 * Without assumptions a hypothesis either follows or does not, which is one call to a solver that stays warm. With
 * them, a new symbol that the hypothesis implies stands for it, and its label is compiled like any other.
 */

import { type Cnf, cnfOfModel, cnfWith } from "../logic/cnf.js";
import { and, asClause, type Formula, implies } from "../logic/formula.js";
import { type Clause, type Literal, negate, positive } from "../logic/literal.js";
import type { Model } from "../logic/model.js";
import { Solver } from "../sat/solver.js";
import { problemOver, type Task } from "../solve/problem.js";
import { sieve } from "../solve/sieve.js";
import { dropIrrelevant } from "../solve/simplify/relevance.js";

export class Search {
  /** The literal that stands for a hypothesis. Its variable follows the symbols. */
  readonly goal: Literal;
  readonly #base: Task;
  readonly #tick: () => void;
  #warm: Solver | undefined;

  /** `tick` may throw to cancel a call to the solver. */
  constructor({ symbols, statements }: Model, tick: () => void) {
    const all = [...symbols, { name: "", assumption: false, probability: null, number: null }];
    this.goal = positive(symbols.length);
    this.#tick = tick;
    this.#base = {
      symbols: all,
      field: new Uint8Array(2 * all.length).map((_, literal) =>
        Number(all[literal >> 1].assumption || literal === this.goal),
      ),
      bounds: {},
      cnf: cnfOfModel({ symbols: all, statements }),
    };
  }

  /** Whether the statements have a model in which all these literals hold. */
  allows(literals: readonly Literal[]): boolean {
    this.#warm ??= Solver.of(this.#base.cnf, this.#tick);
    return this.#warm.solve(literals) === true;
  }

  /** Whether the statements have a model in which the formula holds. */
  isSatisfiable(formula: Formula): boolean {
    const denial = asClause(formula, true);
    if (denial !== null) return this.allows(denial.map(negate));
    return Solver.of(this.cnfWith([formula]), this.#tick).solve() === true;
  }

  /** Those of the literals that hold in every model of the statements and the formulas. There must be one. */
  backbone(formulas: readonly Formula[], literals: readonly Literal[]): Literal[] {
    const cnf = this.cnfWith(formulas);
    const field = new Uint8Array(2 * cnf.variableCount);
    for (const literal of literals) field[literal] = 1;
    const steps = sieve(cnf, field, 1);
    for (let step = steps.next(); ; step = steps.next()) {
      if (step.done) return step.value.flat();
      this.#tick();
    }
  }

  /** Those of the clauses that hold in every model of the statements and the formulas. There must be one. */
  entailed(formulas: readonly Formula[], clauses: readonly Clause[]): Set<Clause> {
    const backbone = new Set(this.backbone(formulas, clauses.filter((clause) => clause.length === 1).flat()));
    const denial = asClause(and(formulas), true);
    const own = denial === null ? Solver.of(this.cnfWith(formulas), this.#tick) : undefined;
    const canFail = (clause: Clause): boolean =>
      own?.solve(clause.map(negate)) ?? this.allows([...(denial ?? []), ...clause].map(negate));
    return new Set(
      clauses.filter(
        (clause) => clause.some((literal) => backbone.has(literal)) || (clause.length !== 1 && !canFail(clause)),
      ),
    );
  }

  /** Whether the statements only define propositions, as a fault tree's do, and so rule out no assumptions. */
  hasOnlyDefinitions(): boolean {
    return dropIrrelevant(problemOver(this.#base.cnf, this.#base.field)).clauses.length === 0;
  }

  /** The clauses of the statements and of these formulas. */
  cnfWith(formulas: readonly Formula[]): Cnf {
    return cnfWith(this.#base.cnf, formulas);
  }

  /** A test of whether a set of faults, all the others being false, rules out that the formulas all hold. */
  excluding(formulas: readonly Formula[], faults: readonly Literal[]): (set: readonly Literal[]) => boolean {
    const solver = Solver.of(this.cnfWith(formulas), this.#tick);
    return (set) => !solver.solve(faults.map((fault) => (set.includes(fault) ? fault : negate(fault))));
  }

  /** The task whose implicates are the contradictions under the evidence, and the label of `goal`. */
  taskFor(given: readonly Formula[], hypothesis: Formula): Task {
    return { ...this.#base, cnf: this.cnfWith([...given, implies(hypothesis, this.goal)]) };
  }
}
