import type { Diagram } from "../diagram/diagram.js";
import { type Cnf, CnfBuilder, NO_OUTPUT } from "../logic/cnf.js";
import type { Formula } from "../logic/formula.js";
import type { Clause } from "../logic/literal.js";

/** Clauses Σ and a production field P: the task is Carc(Σ, P). */
export interface Problem extends Cnf {
  /** 1 for each literal of the field. */
  readonly field: Uint8Array;
}

/** Carc(Σ, P) as a diagram, with the variable at each of its levels. */
export interface Solution {
  readonly diagram: Diagram;
  readonly order: Int32Array;
}

export const METHODS = ["auto", "incremental", "direct"] as const;

/** Theorem 11, or a BDD and then its primes. */
export type Method = Exclude<(typeof METHODS)[number], "auto">;

/** Helpers come after the symbols, outside the field, so no implicate that is kept holds one. */
export function problemOf(formulas: readonly Formula[], symbolField: Uint8Array): Problem {
  const cnf = new CnfBuilder(symbolField.length / 2);
  for (const formula of formulas) cnf.assert(formula);
  const field = new Uint8Array(2 * cnf.variableCount);
  field.set(symbolField);
  return { variableCount: cnf.variableCount, clauses: cnf.clauses, outputs: cnf.outputs, field };
}

export const UNSATISFIABLE: Pick<Problem, "clauses" | "outputs"> = { clauses: [[]], outputs: [NO_OUTPUT] };

/** The problem with each clause changed, or deleted by `null`. A clause that loses its output belongs to no gate. */
export function rewrite(
  problem: Problem,
  change: (clause: Clause, index: number) => Clause | null,
  outputOf: (variable: number) => number = (variable) => variable,
): Problem {
  const clauses: Clause[] = [];
  const outputs: number[] = [];
  problem.clauses.forEach((old, index) => {
    const clause = change(old, index);
    if (clause === null) return;
    const output = problem.outputs[index] === NO_OUTPUT ? NO_OUTPUT : outputOf(problem.outputs[index]);
    clauses.push(clause);
    outputs.push(clause.some((literal) => literal >> 1 === output) ? output : NO_OUTPUT);
  });
  return { ...problem, clauses, outputs };
}
