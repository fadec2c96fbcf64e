import type { Ordered } from "../diagram/ordered.js";
import type { SizeLimit } from "../diagram/truncation.js";
import { type Cnf, cnfOf, cnfOfModel, NO_OUTPUT } from "../logic/cnf.js";
import type { Formula } from "../logic/formula.js";
import type { Clause } from "../logic/literal.js";
import type { Model } from "../logic/model.js";

/** Clauses Σ and a production field P: the task is Carc(Σ, P). */
export interface Problem extends Cnf {
  /** 1 for each literal of the field. */
  readonly field: Uint8Array;
  /** Implicates past this limit are not needed, and may be dropped. */
  readonly sizeLimit?: SizeLimit;
  /** The work ends with the BDD of Σ over the field's variables, and no primes are taken. */
  readonly wantsBdd?: boolean;
}

/** A model with its statements as clauses. Its field is over the symbols. */
export interface Task extends Pick<Model, "symbols" | "field" | "bounds"> {
  readonly cnf: Cnf;
}

/** Carc(Σ, P) as a diagram, with the variable at each of its levels. */
export type Solution = Ordered;

export const METHODS = ["auto", "incremental", "direct"] as const;

/** Theorem 11, or a BDD and then its primes. */
export type Method = Exclude<(typeof METHODS)[number], "auto">;

export function taskOf({ symbols, statements, field, bounds }: Model): Task {
  return { symbols, field, bounds, cnf: cnfOfModel({ symbols, statements }) };
}

/** Helpers come after the symbols, outside the field, so no implicate that is kept holds one. */
export function problemOver(cnf: Cnf, symbolField: Uint8Array): Problem {
  const field = new Uint8Array(2 * cnf.variableCount);
  field.set(symbolField);
  return { ...cnf, field };
}

export const problemOf = (formulas: readonly Formula[], symbolField: Uint8Array): Problem =>
  problemOver(cnfOf(symbolField.length / 2, formulas), symbolField);

/** Whether neither literal of the variable is in the field. */
export const isHidden = (field: Uint8Array, variable: number): boolean =>
  (field[2 * variable] | field[2 * variable + 1]) === 0;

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
