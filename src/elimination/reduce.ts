/** Makes a network smaller without changing which values of its weighted and wanted variables extend to a model. */

import { CnfBuilder, NO_OUTPUT } from "../logic/cnf.js";
import { count } from "../logic/formula.js";
import { type Clause, isNegative, type Literal, negate, normalise, positive } from "../logic/literal.js";
import { Solver } from "../sat/solver.js";
import { type Problem, UNSATISFIABLE } from "../solve/problem.js";
import { findBackbone } from "../solve/simplify/backbone.js";
import { mergeEquivalents } from "../solve/simplify/equivalences.js";
import { propagateUnits } from "../solve/simplify/propagate.js";
import { dropIrrelevant } from "../solve/simplify/relevance.js";
import { dropSubsumed } from "../solve/simplify/subsumption.js";
import { Definitions } from "./definitions.js";
import { type Kind, type Network, occurrencesIn, scopeOf, variableIn } from "./network.js";

/** A variable is not tested for being barren if a clause of its own has this many literals for each clause that it has. */
const LONG_CLAUSE = 32;

const asProblem = ({ clauses, kinds }: Network): Problem => ({
  variableCount: kinds.length,
  clauses,
  outputs: clauses.map(() => NO_OUTPUT),
  field: new Uint8Array(2 * kinds.length),
});

/** Unit propagation that knows the groups. Each literal that holds is left in one unit clause, or follows from its group's. */
export function propagated(network: Network, implied: readonly Literal[] = []): Network {
  const denied = new Int32Array(network.kinds.length);
  const withinGroup = (literal: Literal, holds: Uint8Array): Literal[] => {
    const group = network.groups[literal >> 1];
    if (group === undefined) return [];
    if (!isNegative(literal)) return group.map((other) => positive(other) | Number(other !== literal >> 1));
    return ++denied[group[0]] === group.length - 1 ? group.map(positive).filter((value) => !holds[negate(value)]) : [];
  };
  const units: Literal[] = [];
  const { clauses } = propagateUnits(asProblem(network), implied, units, withinGroup);
  return {
    ...network,
    clauses: clauses === UNSATISFIABLE.clauses ? clauses : [...clauses, ...units.map((unit) => [unit])],
  };
}

/**
 * Drops the clauses of each barren variable: one that is neither weighted nor wanted, and has a value whatever the others
 * are. That is so for a gate or a table that feeds nothing, and dropping it may leave those that fed it barren in turn.
 */
export function withoutBarren(network: Network, wanted: ReadonlySet<number>, tick: () => void): Network {
  const { clauses, kinds, groups } = network;
  const occurrences = occurrencesIn(network);
  const definitions = new Definitions(network);
  const dropped = new Uint8Array(clauses.length);
  const mayGo = (variable: number): boolean => kinds[variable] !== "weighted" && !wanted.has(variable);
  const waiting = new Set([...kinds.keys()].filter((variable) => occurrences[variable] && mayGo(variable)).reverse());
  for (const variable of waiting) {
    tick();
    waiting.delete(variable);
    const held = (occurrences[variable] ?? []).filter((index) => !dropped[index]);
    occurrences[variable] = held;
    // Reading a long clause once for each of its inputs would take quadratic time. Its output has many clauses, or just one.
    if (held.length > 1 && held.some((index) => clauses[index].length > LONG_CLAUSE * held.length)) continue;
    // A group whose value is the condition of a rule feeds another, and testing it would take long.
    const isCondition = (index: number): boolean =>
      clauses[index].length > 1 && clauses[index].some((l) => isNegative(l) && variableIn(network, l) === variable);
    if (groups[variable] !== undefined && held.some(isCondition)) continue;
    const rules = held.map((index) => clauses[index]);
    if (!definitions.test("total", variable, rules)) continue;
    for (const index of held) {
      dropped[index] = 1;
      for (const other of scopeOf(network, clauses[index])) if (other !== variable && mayGo(other)) waiting.add(other);
    }
  }
  return { ...network, clauses: clauses.filter((_, index) => !dropped[index]) };
}

/** Drops only the barren gates outside groups, but several times as quickly as `withoutBarren` does. */
export function withoutUnusedGates(network: Network): Network {
  const { kinds, groups } = network;
  const problem = asProblem(network);
  const isKept = (symbol: number): boolean => kinds[symbol] === "weighted" || groups[symbol] !== undefined;
  const field = problem.field.map((_, literal) => Number(isKept(literal >> 1)));
  return { ...network, clauses: dropIrrelevant({ ...problem, field }).clauses };
}

/** Whether the network has a model. */
export function isSatisfiable(network: Network, tick: () => void): boolean {
  const unweighted = { ...propagated(network), kinds: network.kinds.map((): Kind => "existential") };
  return solverOf(withoutBarren(unweighted, new Set(), tick), tick).solve() === true;
}

/** A solver for the clauses, and for the groups that they name. */
export function solverOf(network: Network, tick: () => void): Solver {
  const { clauses } = network;
  const cnf = new CnfBuilder(network.kinds.length);
  for (const group of new Set(clauses.flatMap((clause) => clause.map((literal) => network.groups[literal >> 1]))))
    if (group !== undefined) cnf.assert(count(1, 1, group.map(positive)));
  return Solver.of({ variableCount: cnf.variableCount, clauses: cnf.clauses.concat(clauses) }, tick);
}

/** With the literals that hold in every model fixed, as far as the solver finds them within its budget. */
export function withBackbone(network: Network): Network {
  const backbone = findBackbone(asProblem(network));
  return backbone === null ? { ...network, clauses: [[]] } : propagated(network, backbone);
}

/** One literal stands for each class of equivalent ones. The others stay tied to it, and to nothing else. */
export function merged(network: Network): Network {
  const aliases = new Map<number, Literal>();
  const { clauses } = dropSubsumed(mergeEquivalents(asProblem(network), aliases));
  const ties = [...aliases].flatMap(([variable, literal]) =>
    [0, 1].map((sign) => normalise([positive(variable) ^ sign, negate(literal) ^ sign]) as Clause),
  );
  return propagated({ ...network, clauses: clauses.concat(ties) });
}
