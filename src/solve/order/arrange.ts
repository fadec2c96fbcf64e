/** Renumbers a problem so that each variable is its level, and puts its clauses in the order in which to take them. */

import { NO_OUTPUT } from "../../logic/cnf.js";
import { ascending, type Clause, renumber } from "../../logic/literal.js";
import { identity, invert } from "../../logic/permutation.js";
import { TUNABLES } from "../../tunables.js";
import type { Problem } from "../problem.js";
import { renumberSizes } from "../sizes.js";
import { eliminationOrder } from "./elimination.js";
import { force } from "./force.js";
import { type Preference, walkGates } from "./gates.js";

/** FORCE; the tree decomposition; FORCE from that; or a walk of the gates. */
export type VariableOrder = "force" | "tree" | "tree-force" | Preference;

/** By top variable or by bottom variable, from the deepest; or by gate, from the outputs or from the inputs. */
export type ClauseOrder = "deepest" | "bucket" | "back" | "forward";

function variableOrder(
  problem: Problem,
  kind: VariableOrder,
): { readonly order: Int32Array; readonly gates?: Int32Array } {
  if (kind !== "force" && kind !== "tree" && kind !== "tree-force") {
    const { preorder, postorder } = walkGates(problem, kind);
    return { order: preorder, gates: invert(postorder) };
  }
  if (problem.variableCount < TUNABLES.order.minVariables) return { order: identity(problem.variableCount) };
  const start = kind === "force" ? identity(problem.variableCount) : eliminationOrder(problem);
  return { order: kind === "tree" ? start : force(problem, start) };
}

/** The problem over the levels of `order`, which gives the variable at each. */
export function overLevels(problem: Problem, order: Int32Array): Problem {
  const level = invert(order);
  return {
    variableCount: order.length,
    wantsBdd: problem.wantsBdd,
    sizeLimit: renumberSizes(problem.sizeLimit, order),
    clauses: problem.clauses.map((clause) => clause.map((literal) => renumber(literal, level)).sort(ascending)),
    outputs: problem.outputs.map((output) => (output === NO_OUTPUT ? output : level[output])),
    field: problem.field.map((_, literal) => problem.field[renumber(literal, order)]),
  };
}

export function arrange(
  problem: Problem,
  variables: VariableOrder,
  sequence: ClauseOrder,
  swapped = false,
): { readonly arranged: Problem; readonly order: Int32Array } {
  const { order: usual, gates } = variableOrder(problem, variables);
  const order = swapped ? usual.map((variable, level) => usual[level ^ 1] ?? variable) : usual;
  const levelled = overLevels(problem, order);
  const { variableCount, clauses, outputs } = levelled;
  const bottom = (clause: Clause): number => clause[clause.length - 1] >> 1;
  const keys = clauses.map((clause, index) => {
    if (sequence === "bucket") return -bottom(clause);
    if (sequence === "deepest" || gates === undefined) return -(clause[0] >> 1);
    const output = problem.outputs[index];
    // Clauses of no gate constrain the outputs, so they come at that end.
    return (
      (sequence === "back" ? -1 : 1) * (output === NO_OUTPUT ? 2 * variableCount - (clause[0] >> 1) : gates[output])
    );
  });
  const sorted = [...clauses.keys()].sort(
    (a, b) => keys[a] - keys[b] || clauses[a].length - clauses[b].length || bottom(clauses[b]) - bottom(clauses[a]),
  );
  // Only in this order does each gate come whole, and after its inputs.
  const outputOf = (index: number): number => (sequence === "forward" ? outputs[index] : NO_OUTPUT);
  return {
    order,
    arranged: { ...levelled, clauses: sorted.map((index) => clauses[index]), outputs: sorted.map(outputOf) },
  };
}
