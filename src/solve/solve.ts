/** From a model to its implicates: simplify, split, compile each part, and assemble. */
import { EMPTY_CLAUSE } from "../diagram/clause-sets.js";
import { extract } from "../diagram/diagram.js";
import { NodeTable, OutOfMemory } from "../diagram/node-table.js";
import type { Model } from "../logic/model.js";
import { identity } from "../logic/permutation.js";
import { Gauge } from "../pool/progress.js";
import type { Method } from "../store/schema.js";
import { assemble } from "./assemble.js";
import { Attempt, type Solved } from "./attempt.js";
import { problemOf } from "./problem.js";
import { type Crew, race } from "./race/race.js";
import type { HardPart } from "./race/scheduler.js";
import { planFor } from "./race/strategies.js";
import { simplify } from "./simplify/simplify.js";
import { type Part, split } from "./split.js";

export function newTable(maxBytes: number): NodeTable {
  return Object.assign(new NodeTable(), { maxBytes });
}

/** The first strategy, within its budget. Most parts end here, and never pay for a race. */
function tryFirst(attempt: Attempt, budget: number, gauge: Gauge): Solved | undefined {
  const { work } = attempt;
  const end = work.table.steps + budget;
  try {
    return attempt.advance(() => {
      gauge.set("compiling", work.done, work.total);
      return work.table.steps > end;
    });
  } catch (error) {
    if (error instanceof OutOfMemory) return undefined;
    throw error;
  }
}

/** For each part, its solution or what a race needs. */
function tryAll(parts: readonly Part[], method: Method | "auto", crew: Crew, swapped: boolean): (Solved | HardPart)[] {
  // Theorem 11's cache entries hold for any part, so those parts can share a table.
  const shared = newTable(crew.maxBytes);
  const gauge = new Gauge(crew.gauge);
  return parts.map(({ problem }) => {
    const { strategies, firstBudget } = planFor(problem, method, swapped);
    const table = method === "direct" ? newTable(crew.maxBytes) : shared;
    return tryFirst(new Attempt(problem, strategies[0], table), firstBudget, gauge) ?? { problem, strategies };
  });
}

/** `swapped` compiles in other variable orders than usual, as a check. */
export function solve(
  { statements, field, symbols }: Model,
  method: Method | "auto",
  crew: Crew,
  swapped = false,
): Solved {
  const gauge = new Gauge(crew.gauge);
  gauge.set("simplifying");
  const formulas = statements.map((statement) => statement.formula);
  const { problem, removed } = simplify(problemOf(formulas, field));
  const asked = method === "auto" ? "incremental" : method;
  if (problem.clauses.some((clause) => clause.length === 0)) {
    return { diagram: extract(new NodeTable(), EMPTY_CLAUSE), order: identity(symbols.length), method: asked };
  }
  const parts = split(problem);
  const tried = tryAll(parts, method, crew, swapped);
  const hard = tried.filter((part) => "strategies" in part);
  gauge.set("compiling");
  const raced = hard.length > 0 ? race(hard, crew) : [];
  let next = 0;
  const pieces = tried.map((part, index) => ({
    ...parts[index],
    solution: "strategies" in part ? raced[next++] : part,
  }));
  gauge.set("assembling");
  const solution = assemble(newTable(crew.maxBytes), field, removed, pieces);
  return { ...solution, method: raced.some((solved) => solved.method === "direct") ? "direct" : asked };
}
