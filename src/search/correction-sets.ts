/**
 * Minimal correction sets, cheapest first, by core-guided MaxSAT.
 *
 * `Objective` raises a lower bound to the cost of the cheapest model, and the models of that cost are enumerated. The
 * faults of each are blocked, with their supersets, and so is every set that `Substitutes` makes of them.
 *
 * With many different costs, each core raises the bound very little. So costs are rounded down for the search, and a set
 * is held back until the bound has reached its true cost. The order stays exact.
 */

import type { Cnf } from "../logic/cnf.js";
import { ascending, type Literal, negate, positive } from "../logic/literal.js";
import { Solver } from "../sat/solver.js";
import { TUNABLES } from "../tunables.js";
import { Objective } from "./objective.js";
import { SetTrie } from "./set-trie.js";
import { Substitutes } from "./substitutes.js";

/** A product of sets: each takes one fault of every list. */
type Choices = readonly (readonly Literal[])[];

export type Correction = { readonly set: readonly Literal[] } | { readonly doneUpTo: number };

/**
 * Yields each minimal set of faults that are the only true ones in some model: once, sorted, and in order of cost.
 * `doneUpTo` says that all those up to that cost have been yielded. Unless costs are rounded, it comes before any
 * dearer ones are enumerated.
 * The faults are literals of distinct variables, and the costs whole numbers from 0. `tick` may throw to cancel.
 */
export function* correctionSets(
  cnf: Cnf,
  faults: readonly Literal[],
  costs: readonly number[],
  tick: () => void,
): Generator<Correction> {
  const solver = Solver.of(cnf, tick);
  const costOf = new Map(faults.map((fault, i) => [fault, costs[i]]));
  const rounded = roundDown(costOf);
  const free = faults.filter((_, i) => costs[i] === 0);
  const objective = new Objective(solver, rounded);
  const substitutes = new Substitutes(cnf, rounded);
  const choicesIn = (solved: Solver): Choices => {
    const set = shrink(solved, faults, free);
    // With a substitute, a fault that costs nothing might no longer be needed.
    return set.some((fault) => costOf.get(fault) === 0) ? set.map((fault) => [fault]) : substitutes.of(set, solved);
  };
  const found = new SetTrie();
  const waiting = new WaitingSets();
  const blocker = new Blocker(solver);
  if (!solver.solve([], undefined, faults.map(negate))) return;
  let done = -1;
  for (let more = true; more; ) {
    const { bound } = objective;
    for (const cost of waiting.costsBelow(bound)) {
      yield* waiting.release(cost);
      done = cost;
      yield { doneUpTo: done };
    }
    // The bound may have jumped past all that the caller wants, to a cost that very many sets have.
    if (done < bound - 1) yield { doneUpTo: bound - 1 };
    yield* waiting.release(bound);
    for (const choices of products(blocker, objective.assumptions(0), choicesIn)) {
      for (const set of product(choices)) {
        tick();
        if (found.hasSubsetOf(set)) continue;
        found.add(set);
        const cost = set.reduce((sum, fault) => sum + (costOf.get(fault) as number), 0);
        if (cost <= bound || rounded === costOf) yield { set };
        else waiting.add(set, cost);
      }
    }
    done = bound;
    yield { doneUpTo: done };
    more = objective.raise(tick);
  }
  for (const cost of waiting.costsBelow(Number.POSITIVE_INFINITY)) {
    yield* waiting.release(cost);
    yield { doneUpTo: cost };
  }
}

/** Yields and blocks the choices of one model after another, until the assumptions have no model left. */
function* products(
  main: Blocker,
  assumed: readonly Literal[],
  choicesIn: (solved: Solver) => Choices,
): Generator<Choices> {
  let copy: Blocker | undefined;
  for (let count = 1; copy === undefined ? main.solver.solve(assumed) : copy.solver.solve(); count++) {
    const choices = choicesIn((copy ?? main).solver);
    yield choices;
    main.block(choices);
    copy?.block(choices);
    if (count === TUNABLES.sat.modelsBeforeCopy) copy = new Blocker(main.solver.given(assumed));
  }
}

/** The costs themselves if few of them differ, or else each cut to its leading binary digits. */
function roundDown(costs: ReadonlyMap<Literal, number>): ReadonlyMap<Literal, number> {
  const { maxExactCosts, costDigits } = TUNABLES.sat;
  if (new Set(costs.values()).size <= maxExactCosts) return costs;
  const unitOf = (cost: number): number => 2 ** Math.max(0, cost.toString(2).length - costDigits);
  return new Map([...costs].map(([fault, cost]) => [fault, cost - (cost % unitOf(cost))]));
}

/** Sets whose true cost is above the bound at which they were found. */
class WaitingSets {
  readonly #byCost = new Map<number, Literal[][]>();

  add(set: Literal[], cost: number): void {
    const sets = this.#byCost.get(cost);
    if (sets === undefined) this.#byCost.set(cost, [set]);
    else sets.push(set);
  }

  /** In ascending order. */
  costsBelow(bound: number): number[] {
    return [...this.#byCost.keys()].filter((cost) => cost < bound).sort(ascending);
  }

  /** Yields and forgets the sets of this cost. */
  *release(cost: number): Generator<Correction> {
    for (const set of this.#byCost.get(cost) ?? []) yield { set };
    this.#byCost.delete(cost);
  }
}

/** The true faults of the last model, after making false as many as can be of those that cost nothing. */
function shrink(solver: Solver, faults: readonly Literal[], free: readonly Literal[]): Literal[] {
  for (const fault of free) {
    if (solver.holds(fault)) solver.solve([fault, ...faults.filter((other) => !solver.holds(other))].map(negate));
  }
  return faults.filter((fault) => solver.holds(fault));
}

/** Each way to take one literal of every list, sorted. */
function* product(choices: Choices): Generator<Literal[]> {
  const taken = choices.map(() => 0);
  for (;;) {
    yield choices.map((list, i) => list[taken[i]]).sort(ascending);
    let i = 0;
    while (i < choices.length && ++taken[i] === choices[i].length) taken[i++] = 0;
    if (i === choices.length) return;
  }
}

/** Rules out a product of sets, and their supersets, with one clause. */
class Blocker {
  readonly solver: Solver;
  /** For a list of faults, a literal that each of them implies. */
  readonly #some = new Map<string, Literal>();

  constructor(solver: Solver) {
    this.solver = solver;
  }

  block(choices: Choices): void {
    this.solver.add(choices.map((list) => negate(list.length === 1 ? list[0] : this.#someOf(list))));
  }

  #someOf(list: readonly Literal[]): Literal {
    const key = list.toSorted(ascending).join();
    let some = this.#some.get(key);
    if (some === undefined) {
      some = positive(this.solver.addVariable());
      for (const fault of list) this.solver.add([negate(fault), some]);
      this.#some.set(key, some);
    }
    return some;
  }
}
