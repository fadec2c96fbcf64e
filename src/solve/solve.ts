/** From a model to its implicates: simplify, split, compile each part, and assemble. */
import { EMPTY_CLAUSE } from "../diagram/clause-sets.js";
import { extract } from "../diagram/diagram.js";
import { NodeTable } from "../diagram/node-table.js";
import { OutOfMemory } from "../errors.js";
import type { Model } from "../logic/model.js";
import { identity } from "../logic/permutation.js";
import { SharedProgress } from "../pool/progress.js";
import { checkDeadline, log, type Resources } from "../pool/resources.js";
import { counted } from "../text.js";
import { assemble } from "./assemble.js";
import { Attempt, type Solved } from "./attempt.js";
import { type Method, type Problem, problemOf, type Solution } from "./problem.js";
import { race } from "./race/race.js";
import type { HardPart } from "./race/scheduler.js";
import { describeStrategy, planFor } from "./race/strategies.js";
import { simplify } from "./simplify/simplify.js";
import { type Part, split } from "./split.js";

export interface SolveOptions {
  readonly method: Method | "auto";
  /** Compile in other variable orders than usual, as a check. */
  readonly swapped?: boolean;
}

/** A table that keeps to the memory and the deadline. */
export function newTable(resources: Resources): NodeTable {
  return Object.assign(new NodeTable(), { maxBytes: resources.maxBytes, onTick: () => checkDeadline(resources) });
}

const sizeOf = ({ clauses }: Problem): string => counted(clauses.length, "clause");
const nodesOf = ({ diagram }: Solution): string => counted(diagram.nodes.length / 4 - 1, "node");

/** The first strategy, within its budget. Most parts end here, and never pay for a race. */
function tryFirst(attempt: Attempt, budget: number, resources: Resources): Solved | undefined {
  const progress = new SharedProgress(resources.progress);
  const { work } = attempt;
  const end = work.table.steps + budget;
  try {
    return attempt.advance(() => {
      checkDeadline(resources);
      progress.set("compiling", work.done, work.total);
      return work.table.steps > end;
    });
  } catch (error) {
    if (error instanceof OutOfMemory) return undefined;
    throw error;
  }
}

/** For each part, its solution or what a race needs. */
function tryAll(
  parts: readonly Part[],
  { method, swapped }: SolveOptions,
  resources: Resources,
): (Solved | HardPart)[] {
  // Theorem 11's cache entries hold for any part, so those parts can share a table.
  const shared = newTable(resources);
  return parts.map(({ problem }) => {
    const { strategies, firstBudget } = planFor(problem, method, swapped);
    const table = method === "direct" ? newTable(resources) : shared;
    return tryFirst(new Attempt(problem, strategies[0], table), firstBudget, resources) ?? { problem, strategies };
  });
}

export function solve(
  { statements, field, symbols }: Model,
  options: SolveOptions,
  resources: Resources,
): Solution & { readonly method: Method } {
  const progress = new SharedProgress(resources.progress);
  progress.set("simplifying");
  const original = problemOf(
    statements.map((statement) => statement.formula),
    field,
  );
  const { problem, removed } = simplify(original);
  log(resources, () => `simplified ${sizeOf(original)} to ${sizeOf(problem)}`);
  const asked = options.method === "auto" ? "incremental" : options.method;
  if (problem.clauses.some((clause) => clause.length === 0)) {
    return { diagram: extract(new NodeTable(), EMPTY_CLAUSE), order: identity(symbols.length), method: asked };
  }
  const parts = split(problem);
  const tried = tryAll(parts, options, resources);
  const hard = tried.filter((part) => "strategies" in part);
  log(resources, () => `split into ${counted(parts.length, "part")}, with ${hard.length} left for a race`);
  progress.set("compiling");
  const raced = hard.length > 0 ? race(hard, resources) : [];
  for (const [i, won] of raced.entries())
    log(
      resources,
      () => `race for ${sizeOf(hard[i].problem)} won by ${describeStrategy(won.strategy)}: ${nodesOf(won)}`,
    );
  let next = 0;
  const pieces = tried.map((part, index) => ({
    ...parts[index],
    solution: "strategies" in part ? raced[next++] : part,
  }));
  progress.set("assembling");
  const solution = assemble(newTable(resources), field, removed, pieces);
  log(resources, () => `assembled ${nodesOf(solution)}`);
  return { ...solution, method: raced.some((won) => won.strategy.method === "direct") ? "direct" : asked };
}
