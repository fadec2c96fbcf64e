/**
 * Orders a network's variables, and splits its long clauses along that order.
 *
 * A clause such as "some node is not reached" would join all its variables in one bucket. In the graph it is therefore a
 * vertex of its own, linked to each of them. Every message that has this vertex in its scope then carries one new
 * variable, which says whether any of the clause's literals that the message has met is true.
 */
import { type Clause, type Literal, negate, normalise, positive } from "../logic/literal.js";
import type { Work } from "../schedule/scheduler.js";
import { TUNABLES } from "../tunables.js";
import { type Graph, treeOf } from "./buckets.js";
import { type Kind, type Network, scopeOf, variableIn } from "./network.js";
import { findOrder, type Ordered } from "./order.js";

/** A frontier of n existential variables has about 3^n focal sets, as the connections among n nodes of a network do. */
const EXISTENTIAL_BITS = 1.6;

/**
 * Gates over existential variables, as in a circuit whose parts may fail, make far more focal sets than links do. Where
 * they are this share of the clauses, the estimate is raised to this power, and the order is worth less of a search.
 */
const GATES = { share: 0.1, power: 1.5, effort: 0.02 };

export interface Arranged extends Ordered {
  readonly network: Network;
  /** The order before the clauses were split, to try for a later question. */
  readonly found: Ordered;
}

/** The graph has a vertex for each symbol, and then one for each long clause. */
export function graphOf(network: Network, short: readonly Clause[], long: readonly Clause[] = []): Graph {
  const { kinds, groups } = network;
  const isOpen = (literal: Literal): boolean => kinds[variableIn(network, literal)] === "existential";
  const isExistential = [...kinds.map((kind) => kind === "existential"), ...long.map((clause) => clause.some(isOpen))];
  const bits = isExistential.map((is, vertex) => Math.log2(groups[vertex]?.length ?? 2) * (is ? EXISTENTIAL_BITS : 1));
  const links = long.flatMap((clause, index) =>
    scopeOf(network, clause).map((variable) => [variable, kinds.length + index]),
  );
  const scopes = [...short.map((clause) => scopeOf(network, clause)), ...links];
  return { bits, isExistential, factors: scopes.map((scope) => ({ scope, focalBits: 0 })) };
}

export function* arranged(
  network: Network,
  last: number,
  earlier: Ordered | undefined,
  tick: () => void,
): Work<Arranged> {
  const { maxClause } = TUNABLES.elimination;
  const isLong = (clause: Clause): boolean => clause.length > maxClause && scopeOf(network, clause).length > maxClause;
  const [clauses, long] = [network.clauses.filter((clause) => !isLong(clause)), network.clauses.filter(isLong)];
  const graph = graphOf(network, clauses, long);
  const gates = graph.factors.filter(
    ({ scope }) => scope.filter((variable) => graph.isExistential[variable]).length > 2,
  );
  const hasGates = gates.length > GATES.share * clauses.length;
  const found = yield* findOrder(graph, last, earlier, tick, hasGates ? GATES.effort : 1);
  const cost = hasGates ? found.cost ** GATES.power : found.cost;
  if (long.length === 0) return { network, order: found.order, cost, found };

  const kinds = [...network.kinds];
  const first = kinds.length;
  const order: number[] = [];
  const add = (literals: Clause): void =>
    void clauses.push(...[normalise(literals)].filter((clause) => clause !== null));
  /** A new variable that is true just when one of the literals is. */
  const anyOf = (literals: Clause): Literal => {
    const isOpen = literals.some((literal) => kinds[variableIn(network, literal)] === "existential");
    const bit = positive(kinds.push((isOpen ? "existential" : "determined") as Kind) - 1);
    add([negate(bit), ...literals]);
    for (const literal of literals) add([bit, negate(literal)]);
    return bit;
  };
  const byVariable = long.map((clause) => {
    const literals = new Map<number, Literal[]>();
    for (const literal of clause)
      literals.set(variableIn(network, literal), [...(literals.get(variableIn(network, literal)) ?? []), literal]);
    return literals;
  });
  const { buckets } = treeOf(graph, found.order);
  /** By bucket and clause: the variable that its message carries. */
  const carried: Map<number, Literal>[] = [];
  for (const { variable, scope, children } of buckets) {
    const bits = new Map<number, Literal>();
    for (const child of children) {
      for (const [vertex, bit] of carried[child]) {
        const other = bits.get(vertex);
        bits.set(vertex, other === undefined ? bit : anyOf([other, bit]));
        if (other !== undefined) order.push(other >> 1, bit >> 1);
      }
    }
    const met = [variable, ...scope];
    for (const vertex of met.filter((other) => other >= first)) {
      // A literal counts as soon as its variable is in scope. Otherwise a message would have to tell which are yet to count.
      const isNew = (other: number): boolean =>
        !children.some((child) => carried[child].has(vertex) && buckets[child].scope.includes(other));
      const literals = met.flatMap((other) =>
        byVariable[vertex - first].has(other) && isNew(other) ? (byVariable[vertex - first].get(other) ?? []) : [],
      );
      const before = bits.get(vertex);
      if (literals.length === 0 && vertex !== variable) continue;
      if (before !== undefined) {
        literals.push(before);
        order.push(before >> 1);
      }
      if (vertex === variable) add(literals);
      else bits.set(vertex, anyOf(literals));
    }
    bits.delete(variable);
    if (variable < first) order.push(variable);
    carried.push(bits);
  }
  const groups = network.groups.concat(new Array(kinds.length - first).fill(undefined));
  return { network: { clauses, kinds, groups }, order, cost, found };
}
