/**
 * The lower bound of core-guided MaxSAT (OLL, with stratification and delayed relaxation).
 *
 * A penalty is a literal that has a weight if it is true; at first the penalties are the faults. All are assumed false.
 * A core of them raises the bound by its least weight, and a totalizer then charges that weight for each true one after
 * the first. A model with no penalty costs exactly the bound, so no sum of weights is ever encoded as clauses.
 */
import { type Literal, negate } from "../logic/literal.js";
import type { Solver } from "../sat/solver.js";
import { Totalizer } from "../sat/totalizer.js";

/** Propagations for making one core smaller. */
const TRIM_PROPAGATIONS = 20_000;

/** At least `count` inputs of a totalizer are true, and each one costs `weight`. */
interface Excess {
  readonly totalizer: Totalizer;
  readonly count: number;
  readonly weight: number;
}

/** The cost of a model, rewritten as a lower bound plus the weights of the penalties that are true. */
export class Objective {
  bound = 0;
  readonly #solver: Solver;
  readonly #weights: Map<Literal, number>;
  /** The last output made of each totalizer. The next is not needed until this one is in a core. */
  readonly #outputs = new Map<Literal, Excess>();
  /** Charges that wait until no more cores are found without them, which keeps cores small and disjoint. */
  readonly #delayed: Excess[] = [];

  constructor(solver: Solver, costs: ReadonlyMap<Literal, number>) {
    this.#solver = solver;
    this.#weights = new Map(costs);
  }

  /** The negations of the penalties that weigh more than `floor`. */
  assumptions(floor: number): Literal[] {
    const assumed: Literal[] = [];
    this.#weights.forEach((weight, penalty) => {
      if (weight > floor) assumed.push(negate(penalty));
    });
    return assumed;
  }

  /** Raises the bound to the cost of the cheapest model. Returns false if there is no model. */
  raise(tick: () => void): boolean {
    let floor = this.#floorBelow(Number.POSITIVE_INFINITY);
    for (;;) {
      tick();
      if (!this.#solver.solve(this.assumptions(floor))) {
        const core = this.#solver.core();
        if (core.length === 0) return false;
        this.#relax(this.#trim(core).map(negate));
      } else if (this.#delayed.length > 0) {
        for (const excess of this.#delayed.splice(0)) this.#charge(excess);
      } else if (floor === 0) return true;
      else floor = this.#floorBelow(floor);
    }
  }

  /** The next stratum holds the heaviest penalty that is left out, and those above half its weight. */
  #floorBelow(floor: number): number {
    let heaviest = 0;
    for (const weight of this.#weights.values()) if (weight <= floor && weight > heaviest) heaviest = weight;
    return Math.floor(heaviest / 2);
  }

  /** Drops what it can of a core within a budget, the lightest first. Smaller cores make smaller totalizers. */
  #trim(core: readonly Literal[]): readonly Literal[] {
    const solver = this.#solver;
    const weightOf = (assumed: Literal): number => this.#weights.get(negate(assumed)) as number;
    const deadline = solver.propagations + TRIM_PROPAGATIONS;
    const needed: Literal[] = [];
    let open = core.toSorted((a, b) => weightOf(b) - weightOf(a));
    while (open.length > 0 && needed.length + open.length > 1 && solver.propagations < deadline) {
      const dropped = open.pop() as Literal;
      if (solver.solve([...needed, ...open], deadline - solver.propagations) === false) {
        const smaller = new Set(solver.core());
        open = open.filter((assumed) => smaller.has(assumed));
        if (smaller.size === 0) return core;
      } else needed.push(dropped);
    }
    return [...needed, ...open];
  }

  #relax(core: readonly Literal[]): void {
    const weights = this.#weights;
    const weight = core.reduce((least, penalty) => Math.min(least, weights.get(penalty) as number), Infinity);
    this.bound += weight;
    for (const penalty of core) {
      const left = (weights.get(penalty) as number) - weight;
      if (left === 0) weights.delete(penalty);
      else weights.set(penalty, left);
      const excess = this.#outputs.get(penalty);
      this.#outputs.delete(penalty);
      if (excess !== undefined) this.#delayed.push({ ...excess, count: excess.count + 1 });
    }
    this.#solver.add(core);
    this.#delayed.push({ totalizer: new Totalizer(this.#solver, core), count: 2, weight });
  }

  #charge(excess: Excess): void {
    if (excess.count > excess.totalizer.size) return;
    const penalty = excess.totalizer.atLeast(excess.count);
    this.#weights.set(penalty, excess.weight);
    this.#outputs.set(penalty, excess);
  }
}
