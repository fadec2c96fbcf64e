/**
 * The ways to compile a part, the most promising first. No one of them always wins, and the losers may need a
 * thousand times as long, so a hard part is raced.
 */

import { NO_OUTPUT } from "../../logic/cnf.js";
import { TUNABLES } from "../../tunables.js";
import type { ClauseOrder, VariableOrder } from "../order/arrange.js";
import type { Method, Problem } from "../problem.js";
import { maxLengthOf } from "../sizes.js";

/** Steps that Theorem 11 has before a race, by the shape of the part. On gates it finishes at once or loses. */
const FIRST_BUDGET = { plain: 600_000, gates: 20_000, guarded: 100_000 };
const BUDGET_PER_CLAUSE = 50;
/** Along a deep chain of gates each clause costs the whole depth, so there the budget stops growing. */
const MAX_BUDGETED_CLAUSES = { plain: Number.POSITIVE_INFINITY, gates: 10_000, guarded: Number.POSITIVE_INFINITY };
/** Up to this many literals, the sieve joins the race. Its work grows as the variables to this power. */
const MAX_RACED_SIEVE_LENGTH = 6;

export interface Strategy {
  readonly method: Method | "sieve";
  /** Whether the variables are reordered on the way. */
  readonly sifts: boolean;
  readonly variables: VariableOrder;
  readonly clauses: ClauseOrder;
  /** Its part of a thread's steps, relative to the others'. */
  readonly share: number;
  /** The steps that it has before the others begin; if negative, those by which it starts late. */
  readonly headStart: number;
  /** Each variable changes places with its neighbour: another order, and about as good a one. */
  readonly swapped?: boolean;
}

const fixed = (
  method: Strategy["method"],
  variables: VariableOrder,
  clauses: ClauseOrder,
  share: number,
  headStart = 0,
): Strategy => ({ method, sifts: false, variables, clauses, share, headStart });

const sifted = (...args: Parameters<typeof fixed>): Strategy => ({ ...fixed(...args), sifts: true });

const STRATEGIES = {
  /** Rules, feature models, plain CNF. */
  plain: [
    fixed("incremental", "tree-force", "deepest", 2),
    sifted("direct", "tree-force", "deepest", 4),
    sifted("incremental", "tree-force", "deepest", 3),
    sifted("incremental", "tree", "bucket", 2),
    sifted("incremental", "tree", "deepest", 2),
    fixed("direct", "tree", "deepest", 1),
    fixed("incremental", "force", "deepest", 1),
  ],
  /** Hidden gates that are functions of their inputs, as in a fault tree. */
  gates: [
    fixed("incremental", "written", "back", 0.5, -150_000),
    sifted("direct", "light", "forward", 8),
    sifted("direct", "written", "forward", 6),
    sifted("direct", "shared", "forward", 2),
    // A strategy that does not sift is the quickest on a small BDD, and hopeless on a large one.
    fixed("direct", "heavy", "forward", 1, 300_000),
    fixed("direct", "light", "forward", 1, 450_000),
    sifted("direct", "heavy", "forward", 2),
    sifted("incremental", "heavy", "back", 2, -450_000),
    sifted("incremental", "light", "back", 1, -450_000),
  ],
  /** Hidden gates that may fail, as in a netlist. */
  guarded: [
    fixed("incremental", "tree-force", "deepest", 1),
    sifted("direct", "tree", "bucket", 4),
    sifted("direct", "tree-force", "deepest", 4),
    sifted("direct", "light", "back", 2),
    sifted("incremental", "light", "back", 3),
    sifted("incremental", "heavy", "back", 2),
  ],
} as const;

/**
 * For the BDD of gates alone. With no primes to follow, a large diagram costs less than sifting does, and sifting cannot
 * foresee the product of two small ones. Of two threads, one gets those that sift. They start first, as their results
 * are smaller.
 */
const GATES_TO_BDD = [
  sifted("direct", "light", "forward", 8),
  fixed("direct", "heavy", "forward", 16, -3_000_000),
  sifted("direct", "written", "forward", 6),
  sifted("direct", "heavy", "forward", 1, 900_000),
  sifted("direct", "shared", "forward", 2),
  fixed("direct", "light", "forward", 1),
];

/** Where sizes are limited, gates can also be taken from the inputs up, with truncated products. */
const TRUNCATING = [fixed("incremental", "light", "forward", 4), fixed("incremental", "heavy", "forward", 4)];
/** The sieve builds no diagram, so it ignores the orders of variables and clauses. */
const SIEVE = fixed("sieve", "written", "forward", 10);

export function shapeOf({ variableCount, clauses, outputs, field }: Problem): keyof typeof STRATEGIES {
  const sizes = new Int32Array(variableCount);
  const common = new Map<number, readonly number[]>();
  outputs.forEach((output, index) => {
    if (output === NO_OUTPUT || (field[2 * output] & field[2 * output + 1]) === 1) return;
    sizes[output]++;
    const others = clauses[index].filter((literal) => literal >> 1 !== output);
    const inClause = new Set(others);
    common.set(output, common.get(output)?.filter((literal) => inClause.has(literal)) ?? others);
  });
  // A guard is a literal that all the clauses of a gate share.
  const guarded = [...common].filter(([output, literals]) => sizes[output] > 1 && literals.length > 0).length;
  if (4 * sizes.reduce((sum, size) => sum + size, 0) < clauses.length) return "plain";
  return 2 * guarded > common.size ? "guarded" : "gates";
}

export function planFor(
  problem: Problem,
  method: Method | "auto",
  swapped = false,
): { readonly strategies: readonly Strategy[]; readonly firstBudget: number } {
  const length = method === "auto" ? maxLengthOf(problem.field, problem.sizeLimit) : Number.POSITIVE_INFINITY;
  if (length <= TUNABLES.bounded.maxSievedLength) return { strategies: [SIEVE], firstBudget: Number.POSITIVE_INFINITY };
  const shape = shapeOf(problem);
  const wanted = problem.wantsBdd ? "direct" : method;
  return {
    strategies: [
      ...(problem.wantsBdd && shape === "gates" ? GATES_TO_BDD : STRATEGIES[shape]),
      ...(problem.sizeLimit !== undefined && shape !== "plain" ? TRUNCATING : []),
      ...(length <= MAX_RACED_SIEVE_LENGTH ? [SIEVE] : []),
    ]
      .filter((strategy) => wanted === "auto" || strategy.method === wanted)
      .map((strategy) => ({ ...strategy, swapped })),
    firstBudget:
      TUNABLES.race.budgetScale *
      (FIRST_BUDGET[shape] + BUDGET_PER_CLAUSE * Math.min(problem.clauses.length, MAX_BUDGETED_CLAUSES[shape])),
  };
}

/** For the log. */
export function describeStrategy({ method, sifts, variables, clauses }: Strategy): string {
  if (method === "sieve") return "the sieve";
  return `${method}, variables ${variables}${sifts ? " and sifted" : ""}, clauses ${clauses}`;
}
