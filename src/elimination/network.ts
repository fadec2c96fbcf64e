/**
 * A base as variables and the clauses that constrain them, which is what elimination works on.
 *
 * A variable is a symbol, or a group of symbols of which exactly one holds. A group is one variable with several values,
 * so its n²/2 exclusions are never written. Clauses stay over the symbols' literals, and a group goes by its first symbol.
 */
import { choicesOf } from "../logic/choices.js";
import { cnfOf } from "../logic/cnf.js";
import type { Formula } from "../logic/formula.js";
import { type Clause, isNegative, type Literal, negate, positive } from "../logic/literal.js";
import type { BareModel } from "../logic/model.js";

/**
 * A `weighted` variable is summed out with a weight for each value. One that the weighted ones determine is summed out
 * with weight 1. Any other is `existential`: only whether it has some value counts. That is sound for a determined one too.
 */
export type Kind = "weighted" | "determined" | "existential";

export interface Network {
  readonly clauses: readonly Clause[];
  /** By symbol, the helpers included. */
  readonly kinds: readonly Kind[];
  /** By symbol: its group, if it has one. */
  readonly groups: readonly (readonly number[] | undefined)[];
}

export const variableIn = ({ groups }: Pick<Network, "groups">, literal: Literal): number =>
  groups[literal >> 1]?.[0] ?? literal >> 1;

/** For each value of a variable, the literal that says that it has that value. */
export const valuesOf = ({ groups }: Pick<Network, "groups">, variable: number): Literal[] =>
  groups[variable]?.map(positive) ?? [negate(positive(variable)), positive(variable)];

/** The distinct variables of a clause. */
export function scopeOf(network: Pick<Network, "groups">, clause: Clause): number[] {
  const variables = clause.map((literal) => variableIn(network, literal));
  return clause.length > 8 ? [...new Set(variables)] : variables.filter((v, i) => variables.indexOf(v) === i);
}

/** The symbols of a statement `exactly(1, a, b, …)`. */
function groupIn(formula: Formula): number[] | undefined {
  if (typeof formula === "number" || formula.kind !== "count" || formula.min !== 1 || formula.max !== 1)
    return undefined;
  const symbols = formula.operands.flatMap((operand) =>
    typeof operand === "number" && !isNegative(operand) ? operand >> 1 : [],
  );
  return symbols.length > 0 && new Set(symbols).size === formula.operands.length ? symbols : undefined;
}

/** Assumptions are independent, so no statement makes a group of them but their own choice. */
export function networkOf({ symbols, statements }: BareModel, isWeighted: (symbol: number) => boolean): Network {
  const groups: (readonly number[] | undefined)[] = new Array(symbols.length).fill(undefined);
  for (const values of choicesOf(symbols)) for (const value of values) groups[value] = values;
  const formulas = statements.flatMap(({ formula }) => {
    const group = groupIn(formula);
    if (group === undefined) return [formula];
    const known = groups[group[0]];
    if (known?.length === group.length && group.every((symbol) => groups[symbol] === known)) return [];
    const fits = (symbol: number): boolean =>
      groups[symbol] === undefined && !symbols[symbol].assumption && isWeighted(symbol) === isWeighted(group[0]);
    if (!group.every(fits)) return [formula];
    for (const symbol of group) groups[symbol] = group;
    return [];
  });
  const kinds = symbols.map((_, symbol): Kind => (isWeighted(symbol) ? "weighted" : "existential"));
  return withFormulas({ clauses: [], kinds, groups }, formulas);
}

/** The network with more formulas, which may name `fresh` new symbols. */
export function withFormulas(network: Network, formulas: readonly Formula[], fresh = 0): Network {
  const { variableCount, clauses } = cnfOf(network.kinds.length + fresh, formulas);
  const added = variableCount - network.kinds.length;
  return {
    clauses: network.clauses.concat(clauses),
    kinds: network.kinds.concat(new Array(added).fill("existential")),
    groups: network.groups.concat(new Array(added).fill(undefined)),
  };
}

/** By variable: the indexes of the clauses that hold it. */
export function occurrencesIn(network: Network): (number[] | undefined)[] {
  const occurrences: (number[] | undefined)[] = new Array(network.kinds.length).fill(undefined);
  network.clauses.forEach((clause, index) => {
    for (const literal of clause) {
      const variable = variableIn(network, literal);
      const list = occurrences[variable];
      if (list === undefined) occurrences[variable] = [index];
      else if (list[list.length - 1] !== index) list.push(index);
    }
  });
  return occurrences;
}
