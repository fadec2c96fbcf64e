/** Questions about the statements, put to the SAT solver within a budget that does not depend on the machine. */
import { cnfOfModel } from "../logic/cnf.js";
import { FALSE } from "../logic/formula.js";
import { type Clause, type Literal, negate, positive } from "../logic/literal.js";
import type { Model } from "../logic/model.js";
import { Solver } from "../sat/solver.js";
import { Valuation } from "../sat/valuation.js";
import { grouped } from "../text.js";
import type { Faults, Outcome } from "./report.js";

/** In propagations. A model takes one for each variable, so both budgets grow with the base. */
const CALL_BUDGET = 2_000_000;
const CALL_BUDGET_PER_VARIABLE = 50;
const CALLS_PER_CHECK = 25;
const PROPAGATIONS_PER_TICK = 4096;
/** In a longer clause, each model is varied to serve for other literals too. */
const MAX_SHORT = 16;

export class Prover {
  readonly variableCount: number;
  readonly #model: Model;
  readonly #solver: Solver;
  readonly #callBudget: number;
  #left = 0;
  #unanswered = 0;
  #valuation: Valuation | undefined;

  constructor(model: Model) {
    const cnf = cnfOfModel(model);
    this.#model = model;
    this.variableCount = cnf.variableCount;
    this.#callBudget = CALL_BUDGET + CALL_BUDGET_PER_VARIABLE * cnf.variableCount;
    this.#solver = Solver.of(cnf, () => {
      this.#left -= PROPAGATIONS_PER_TICK;
    });
  }

  /** Grants the budget of one check. */
  refill(): void {
    this.#left = CALLS_PER_CHECK * this.#callBudget;
    this.#unanswered = 0;
  }

  /** Of the check that began at the last `refill`. It is not finished if a question went unanswered. */
  outcome(faults: Faults, covered: string): Outcome {
    if (this.#unanswered === 0) return faults.outcome(covered);
    const rest = `Its budget ran out, which left ${grouped(this.#unanswered)} of them unchecked.`;
    return faults.outcome(`${covered} ${rest}`, false);
  }

  /** `undefined` if the budget ran out. */
  implies(clause: Clause): boolean | undefined {
    const escapes = this.#left > 0 ? this.#solver.solve(clause.map(negate), this.#callBudget) : undefined;
    if (escapes !== undefined) return !escapes;
    this.#unanswered++;
    return undefined;
  }

  /** A literal without which the clause is still implied, if the budget finds one. */
  spareLiteral(clause: Clause): Literal | undefined {
    const open = new Set(clause);
    for (const literal of open) {
      const isSpare = this.implies(clause.filter((other) => other !== literal));
      if (isSpare !== false) return isSpare ? literal : undefined;
      open.delete(literal);
      if (clause.length > MAX_SHORT) this.#rotate(literal, open);
    }
    return undefined;
  }

  /** In the last model no literal of the clause but `needed` is true. Any that can take its place is needed too. */
  #rotate(needed: Literal, open: Set<Literal>): void {
    const { symbols, statements } = this.#model;
    // Formula 0 is always false, so it is the only false one exactly when every statement holds.
    this.#valuation ??= new Valuation(symbols.length, [FALSE, ...statements.map(({ formula }) => formula)], (l) => l);
    const valuation = this.#valuation;
    for (const variable of symbols.keys()) valuation.set(variable, this.#solver.holds(positive(variable)));
    valuation.set(needed >> 1, (needed & 1) === 1);
    for (const literal of open) {
      valuation.flip(literal >> 1);
      if (valuation.onlyFalse() === 0) open.delete(literal);
      valuation.flip(literal >> 1);
    }
  }
}
