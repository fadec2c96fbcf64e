/**
 * Finds the propositions that the weighted variables determine, which can then be summed out like them.
 *
 * Calling one existential is sound too, but a conditional table then costs exponentially much. Gates and tables are found
 * by forward chaining from the weighted variables. The rest get Padoa's test, within a budget: a variable is determined
 * if no two models agree on the determined ones and differ on it.
 */
import { CnfBuilder } from "../logic/cnf.js";
import { count } from "../logic/formula.js";
import { type Literal, negate, positive } from "../logic/literal.js";
import { Solver } from "../sat/solver.js";
import { Definitions } from "./definitions.js";
import { type Kind, type Network, occurrencesIn, scopeOf, valuesOf, variableIn } from "./network.js";

/** Propagations for one of Padoa's tests, and for all of them. */
const ONE_TEST = 20_000;
const ALL_TESTS = 300_000;

function byChaining(network: Network, kinds: Kind[], tick: () => void): void {
  const { clauses } = network;
  const occurrences = occurrencesIn(network);
  const definitions = new Definitions(network);
  const openIn = (index: number): number[] =>
    scopeOf(network, clauses[index]).filter((v) => kinds[v] === "existential");
  const open = Int32Array.from(clauses, (_, index) => openIn(index).length);
  // A set's iterator sees later entries too, so it is the queue.
  const waiting = new Set(clauses.flatMap((_, index) => (open[index] === 1 ? openIn(index) : [])));
  for (const variable of waiting) {
    tick();
    waiting.delete(variable);
    const held = occurrences[variable] ?? [];
    const defining = held.filter((index) => open[index] === 1).map((index) => clauses[index]);
    if (!definitions.test("unique", variable, defining)) continue;
    kinds[variable] = "determined";
    for (const index of held) if (--open[index] === 1) waiting.add(openIn(index)[0]);
  }
}

function byPadoa(network: Network, kinds: Kind[], tick: () => void): void {
  const isOpen = (literal: Literal): boolean => kinds[variableIn(network, literal)] === "existential";
  const clauses = network.clauses.filter((clause) => clause.some(isOpen));
  const variables = [...new Set(clauses.flatMap((clause) => scopeOf(network, clause)))];
  const candidates = new Set(variables.filter((variable) => kinds[variable] === "existential"));
  if (candidates.size === 0) return;
  // The solver has two copies of each open symbol, and numbers only the symbols that it needs.
  const numbers = new Map<number, number>();
  const copyOf = (literal: Literal, copy: number): Literal => {
    const key = 2 * (literal >> 1) + (isOpen(literal) ? copy : 0);
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    return positive(numbers.get(key) as number) | (literal & 1);
  };
  const copies = (literals: readonly Literal[]): Literal[][] =>
    (literals.some(isOpen) ? [0, 1] : [0]).map((copy) => literals.map((literal) => copyOf(literal, copy)));
  const held = new Set(variables);
  const units = network.clauses.filter((clause) => clause.length === 1 && held.has(variableIn(network, clause[0])));
  const doubled = [...clauses, ...units].flatMap(copies);
  const groups = variables.flatMap((variable) => (network.groups[variable] ? copies(valuesOf(network, variable)) : []));
  const cnf = new CnfBuilder(numbers.size);
  for (const values of groups) cnf.assert(count(1, 1, values));
  const solver = Solver.of({ variableCount: cnf.variableCount, clauses: [...cnf.clauses, ...doubled] }, tick);
  const pairsOf = (variable: number): Literal[][] =>
    (network.groups[variable] ?? [variable]).map((symbol) => [0, 1].map((copy) => copyOf(positive(symbol), copy)));
  const differs = (variable: number): boolean =>
    pairsOf(variable).some(([a, b]) => solver.holds(a) !== solver.holds(b));
  const found: number[] = [];
  for (const variable of candidates) {
    if (solver.propagations > ALL_TESTS) break;
    const pairs = pairsOf(variable);
    let answer: boolean | undefined = false;
    for (const [a, b] of pairs) if (answer === false) answer = solver.solve([a, negate(b)], ONE_TEST);
    if (answer === true) for (const other of candidates) if (differs(other)) candidates.delete(other);
    if (answer !== false) continue;
    found.push(variable);
    for (const [a, b] of pairs) for (const sign of [0, 1]) solver.add([a ^ sign, negate(b) ^ sign]);
  }
  for (const variable of found) kinds[variable] = "determined";
}

export function withDetermined(network: Network, tick: () => void): Network {
  const kinds = [...network.kinds];
  byChaining(network, kinds, tick);
  byPadoa(network, kinds, tick);
  return { ...network, kinds };
}
