/** From clauses to one diagram: simplify, split, compile each part, and put the parts together. */

import { ZERO } from "../diagram/bdd.js";
import { ClauseSets, EMPTY_CLAUSE } from "../diagram/clause-sets.js";
import { constant, countNodes, extract, insert } from "../diagram/diagram.js";
import { type Bdd, NodeTable, type Ref } from "../diagram/node-table.js";
import type { Ordered } from "../diagram/ordered.js";
import type { Size, SizeLimit } from "../diagram/truncation.js";
import { choicesOf } from "../logic/choices.js";
import { isBounded } from "../logic/field-bounds.js";
import { type Literal, renumber } from "../logic/literal.js";
import { identity } from "../logic/permutation.js";
import { SharedProgress } from "../pool/progress.js";
import { checkDeadline, log, type Resources } from "../pool/resources.js";
import { tried, type Work } from "../schedule/scheduler.js";
import { counted } from "../text.js";
import { TUNABLES } from "../tunables.js";
import { assemble } from "./assemble.js";
import { compose } from "./compose.js";
import { classesOf, type Piece } from "./layout.js";
import { type Method, type Problem, problemOver, type Solution, type Task } from "./problem.js";
import { type HardPart, race } from "./race/race.js";
import { describeStrategy, planFor } from "./race/strategies.js";
import { type Removed, simplify } from "./simplify/simplify.js";
import {
  leastSizeWith,
  maxLengthOf,
  overClasses,
  renumberSizes,
  sizeLimitOf,
  usableField,
  withinBounds,
} from "./sizes.js";
import { jointLevel, NO_JOINT, type Part, split } from "./split.js";
import { type Finished, runStrategy } from "./strategy-run.js";

export interface SolveOptions {
  readonly method: Method | "auto";
  /** Compile in other variable orders than usual, as a check. */
  readonly swapped?: boolean;
}

export interface Solved extends Solution {
  /** `direct` if any part was compiled that way. */
  readonly method: Method;
}

/** A table that keeps to the memory and the deadline. */
export function newTable(resources: Resources): NodeTable {
  return Object.assign(new NodeTable(), { maxBytes: resources.maxBytes, onTick: () => checkDeadline(resources) });
}

const STEPS_PER_SIMPLIFIED_CLAUSE = 40;

type Aim = Pick<Problem, "sizeLimit" | "wantsBdd">;

const sizeOf = ({ clauses }: Problem): string => counted(clauses.length, "clause");
const nodesOf = ({ diagram }: Ordered<Ref>): string => counted(countNodes(diagram), "node");

/** Gives each joint's literals the least size of what the solved piece will put in their place. */
function sizeJoint({ sizes }: SizeLimit, part: Part, { diagram, order }: Solution): void {
  const level = jointLevel(part, order);
  const sizeAt = (literal: Literal): Size => sizes[renumber(renumber(literal, order), part.variables)];
  const least = [1, 0].map((sign) => leastSizeWith(diagram, 2 * level + sign, sizeAt));
  sizes.set(least, 2 * part.joint);
}

/**
 * Runs each part's first strategy within its budget of steps, pieces before the part that they hang on. Most parts end
 * here with a solution. For the others it gives what a race needs.
 */
function* tryAll(
  parts: readonly Part[],
  aim: Aim,
  { method, swapped }: SolveOptions,
  resources: Resources,
): Work<(Finished | HardPart)[]> {
  // Without sizes, Theorem 11's cache entries hold for any part, and so do a BDD's. Those parts can share a table.
  const shared = aim.sizeLimit === undefined && (aim.wantsBdd || method !== "direct") ? newTable(resources) : undefined;
  const progress = new SharedProgress(resources.progress);
  const results: (Finished | HardPart)[] = [];
  for (const part of parts.toReversed()) {
    const problem = {
      ...part.problem,
      wantsBdd: aim.wantsBdd,
      sizeLimit: renumberSizes(aim.sizeLimit, part.variables),
    };
    const { strategies, firstBudget } = planFor(problem, method, swapped);
    const table = shared ?? newTable(resources);
    const end = table.steps + firstBudget;
    const turns = runStrategy(problem, strategies[0], table, resources, ({ done, total }) => {
      progress.set("compiling", done, total);
      return table.steps > end;
    });
    const { value: finished } = yield* tried(turns, Math.max(1, firstBudget));
    if (finished === undefined) checkDeadline(resources);
    if (finished && aim.sizeLimit && part.joint !== NO_JOINT) sizeJoint(aim.sizeLimit, part, finished);
    results.push(finished ?? { problem, strategies });
  }
  return results.reverse();
}

/** `undefined` if the clauses contradict each other at once. */
function* solveParts(
  { cnf, field }: Task,
  { sizeLimit, wantsBdd }: Aim,
  options: SolveOptions,
  resources: Resources,
): Work<{ readonly pieces: Piece<Ref>[]; readonly removed: Removed; readonly isDirect: boolean } | undefined> {
  checkDeadline(resources);
  const progress = new SharedProgress(resources.progress);
  progress.set("simplifying");
  const original = problemOver(cnf, field);
  // The sieve counts literals, which a joint would hide from it.
  const usesJoints = options.method !== "auto" || maxLengthOf(field, sizeLimit) > TUNABLES.bounded.maxSievedLength;
  const { problem, removed } = simplify(original, usesJoints);
  log(resources, () => `simplified ${sizeOf(original)} to ${sizeOf(problem)}`);
  yield STEPS_PER_SIMPLIFIED_CLAUSE * original.clauses.length;
  checkDeadline(resources);
  if (problem.clauses.some((clause) => clause.length === 0)) return undefined;
  const parts = split(problem, usesJoints);
  const aim = {
    wantsBdd,
    sizeLimit: sizeLimit && overClasses(sizeLimit, field, classesOf(removed, field.length / 2), problem),
  };
  const results = yield* tryAll(parts, aim, options, resources);
  const hard = results.filter((part) => "strategies" in part);
  log(resources, () => `split into ${counted(parts.length, "part")}, with ${hard.length} left for a race`);
  progress.set("compiling");
  const raced = hard.length > 0 ? yield* race(hard, resources) : [];
  for (const [i, won] of raced.entries())
    log(
      resources,
      () => `race for ${sizeOf(hard[i].problem)} won by ${describeStrategy(won.strategy)}: ${nodesOf(won)}`,
    );
  let next = 0;
  const pieces = results.map((part, index) => ({
    ...parts[index],
    solution: "strategies" in part ? raced[next++] : part,
  }));
  progress.set("assembling");
  return { pieces, removed, isDirect: raced.some((won) => won.strategy.method === "direct") };
}

/** The exact cut to a task's bounds. */
export function cutToBounds(
  { diagram, order }: Solution,
  { symbols, bounds }: Omit<Task, "cnf">,
  resources: Resources,
): Solution {
  if (!isBounded(bounds) && choicesOf(symbols).length === 0) return { diagram, order };
  const sets = new ClauseSets(newTable(resources));
  return {
    order,
    diagram: extract(sets.table, withinBounds(sets, insert(sets.table, diagram), order, symbols, bounds)),
  };
}

/** Carc(Σ, P), within the bounds. */
export function* solve(whole: Task, options: SolveOptions, resources: Resources): Work<Solved> {
  const task = { ...whole, field: usableField(whole) };
  const solved = yield* solveParts(task, { sizeLimit: sizeLimitOf(task) }, options, resources);
  const method = solved?.isDirect || options.method === "direct" ? "direct" : "incremental";
  if (solved === undefined) return { diagram: constant(EMPTY_CLAUSE), order: identity(task.symbols.length), method };
  const solution = cutToBounds(
    assemble(newTable(resources), task.field, solved.removed, solved.pieces),
    task,
    resources,
  );
  log(resources, () => `assembled ${nodesOf(solution)}`);
  return { ...solution, method };
}

/** A BDD over the field's variables that has the same implicates in the field as Σ. The bounds play no part. */
export function* solveBdd(task: Task, resources: Resources): Work<Ordered<Bdd>> {
  const solved = yield* solveParts(task, { wantsBdd: true }, { method: "auto" }, resources);
  if (solved === undefined) return { diagram: constant(ZERO), order: identity(task.symbols.length) };
  const bdd = compose(newTable(resources), task.field, solved.removed, solved.pieces);
  log(resources, () => `composed a BDD of ${nodesOf(bdd)}`);
  return bdd;
}
