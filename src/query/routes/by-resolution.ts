/**
 * The interpretative route, Theorem 9: MQS(Σ, f) = ∼Carc(Σ ∪ {¬f}, P_A), by resolution on the stored statements.
 * It reads neither rows nor diagram, so it needs no literal to be in the production field.
 */

import type { ClauseSet } from "../../diagram/node-table.js";
import { CnfBuilder } from "../../logic/cnf.js";
import { type Formula, not } from "../../logic/formula.js";
import { Interpreter } from "../../resolution/interpreter.js";
import type { OpenBase } from "../open-base.js";
import type { Workspace } from "../workspace.js";
import type { Finder } from "./exact.js";

const prepared = new WeakMap<OpenBase, Resolution>();

export class Resolution implements Finder {
  readonly via = "resolution";
  readonly #space: Workspace;
  readonly #interpreter: Interpreter;
  readonly #variableCount: number;

  /** One for each open base, so that its contradictions are computed once. */
  static of(base: OpenBase): Resolution {
    const resolution = prepared.get(base) ?? new Resolution(base);
    prepared.set(base, resolution);
    return resolution;
  }

  private constructor({ source, space, budget }: OpenBase) {
    const { symbols, statements } = source.model;
    const cnf = new CnfBuilder(symbols.length);
    for (const { formula } of statements) cnf.assert(formula);
    const field = new Uint8Array(2 * symbols.length).map((_, literal) => Number(symbols[literal >> 1].assumption));
    this.#space = space;
    this.#interpreter = new Interpreter(cnf.clauses, field, budget.tick);
    this.#variableCount = cnf.variableCount;
  }

  factors(formula: Formula): ClauseSet[] {
    const denial = new CnfBuilder(this.#variableCount);
    denial.assert(not(formula));
    const clauses = this.#interpreter.characteristic(denial.clauses);
    return [this.#space.sets.of(clauses.map((clause) => clause.map((literal) => this.#space.toLevels(literal))))];
  }
}
