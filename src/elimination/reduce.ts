/** Makes a network smaller without changing which values of its weighted and wanted variables extend to a model. */

import { CnfBuilder, NO_OUTPUT } from "../logic/cnf.js";
import { count } from "../logic/formula.js";
import { type Clause, isNegative, type Literal, negate, normalise, positive } from "../logic/literal.js";
import { Postings } from "../logic/postings.js";
import { Solver } from "../sat/solver.js";
import type { Problem } from "../solve/problem.js";
import { findBackbone } from "../solve/simplify/backbone.js";
import { mergeEquivalents } from "../solve/simplify/equivalences.js";
import { dropSubsumed } from "../solve/simplify/subsumption.js";
import { Definitions } from "./definitions.js";
import { type Kind, type Network, occurrencesIn, scopeOf, variableIn } from "./network.js";

/** A variable is not tested for being barren if a clause of its own has this many literals for each clause that it has. */
const LONG_CLAUSE = 32;

/** Unit propagation that knows the groups. Each literal that holds is left in one unit clause, or follows from its group's. */
export function propagated(network: Network, implied: readonly Literal[] = []): Network {
  const { clauses, groups, kinds } = network;
  const queue = [...implied, ...clauses.filter((clause) => clause.length === 1).map(([literal]) => literal)];
  if (queue.length === 0) return network;
  const occurrences = Postings.ofClauses(kinds.length, clauses);
  const holds = new Uint8Array(2 * kinds.length);
  const open = Int32Array.from(clauses, (clause) => clause.length);
  const denied = new Int32Array(kinds.length);
  const units: Clause[] = [];
  for (const literal of queue) {
    if (holds[negate(literal)]) return { ...network, clauses: [[]] };
    if (holds[literal]) continue;
    holds[literal] = 1;
    units.push([literal]);
    for (const index of occurrences.ofLiteral(negate(literal)))
      if (--open[index] === 1) queue.push(...clauses[index].filter((other) => !holds[negate(other)]));
    const group = groups[literal >> 1];
    if (group === undefined) continue;
    if (!isNegative(literal)) for (const other of group) queue.push(positive(other) | Number(other !== literal >> 1));
    else if (++denied[group[0]] === group.length - 1)
      queue.push(...group.map(positive).filter((value) => !holds[negate(value)]));
  }
  const left = clauses
    .filter((clause) => !clause.some((literal) => holds[literal]))
    .map((clause) => clause.filter((literal) => !holds[negate(literal)]));
  return { ...network, clauses: [...left, ...units] };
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
    if (
      !definitions.test(
        "total",
        variable,
        held.map((index) => clauses[index]),
      )
    )
      continue;
    for (const index of held) {
      dropped[index] = 1;
      for (const other of scopeOf(network, clauses[index])) if (other !== variable && mayGo(other)) waiting.add(other);
    }
  }
  return { ...network, clauses: clauses.filter((_, index) => !dropped[index]) };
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

const asProblem = ({ clauses, kinds }: Network): Problem => ({
  variableCount: kinds.length,
  clauses,
  outputs: clauses.map(() => NO_OUTPUT),
  field: new Uint8Array(2 * kinds.length),
});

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
