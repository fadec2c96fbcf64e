/**
 * A literal's label: the minimal sets of assumptions under which it holds.
 *
 * It is Carc(Σ, P_A ∪ {l}), a task of its own, which needs only the statements that bear on l and can have the variable
 * order that suits those. Its diagram holds the base's contradictions too, so it answers a question on l by itself.
 */
import { ClauseSets } from "../../diagram/clause-sets.js";
import { type Diagram, extract, insert } from "../../diagram/diagram.js";
import { type Bdd, NodeTable } from "../../diagram/node-table.js";
import { concatenate } from "../../diagram/ordered.js";
import type { Literal } from "../../logic/literal.js";
import type { Solution, Task } from "../problem.js";

/**
 * Σ as a function of the assumptions and the label's variable, all else being quantified away. With the literal false
 * it holds where the assumptions do not prove it; with it true, where they are consistent.
 */
export interface LabelBdds {
  /** The order has only the variables that the BDDs hold. */
  readonly order: Int32Array;
  /** It implies the function, which implies `upper`. */
  readonly lower: Diagram<Bdd>;
  /** Left out if `lower` is the function itself. */
  readonly upper?: Diagram<Bdd>;
}

export interface Label {
  readonly literal: Literal;
  /** These are over the variables that they hold, and absent if they are in the main diagram. */
  readonly implicates?: Solution;
  /** These are present where the bounds may have cut the implicates, which then do not give the degree. */
  readonly bdds?: LabelBdds;
}

/** Carc(Σ, P): one diagram over all the symbols, and the labels that have separate implicates or BDDs. */
export interface Implicates {
  readonly main: Solution;
  readonly labels: readonly Label[];
}

/** The proposition literals of the field. */
export function labelLiterals({ symbols, field }: Pick<Task, "symbols" | "field">): Literal[] {
  return [...field.keys()].filter((literal) => field[literal] === 1 && !symbols[literal >> 1].assumption);
}

export function labelTask(task: Task, literal: Literal): Task {
  const field = task.field.map((kept, other) => kept & Number(task.symbols[other >> 1].assumption));
  field[literal] = 1;
  return { ...task, field, bounds: { ...task.bounds, maxHead: 1 } };
}

/** A label's diagram in two: the clauses that hold its literal, and the contradictions. */
export function separate(
  { diagram, order }: Solution,
  literal: Literal,
): { readonly withLiteral: Solution; readonly contradictions: Solution } {
  const sets = new ClauseSets(new NodeTable());
  const all = insert(sets.table, diagram);
  const level = order.indexOf(literal >> 1);
  const others = level < 0 ? all : sets.without(all, sets.clause([2 * level + (literal & 1)]));
  return {
    withLiteral: { order, diagram: extract(sets.table, sets.difference(all, others)) },
    contradictions: { order, diagram: extract(sets.table, others) },
  };
}

/** Every implicate once, for counting and listing. */
export function allOf({ main, labels }: Implicates): Solution {
  return concatenate([
    main,
    ...labels.flatMap(({ literal, implicates }) => (implicates ? separate(implicates, literal).withLiteral : [])),
  ]);
}
