/**
 * Compiles a field whose heads have at most one literal, label by label across the pool.
 *
 * Each label needs only the statements that bear on its literal, in a variable order of its own, so it often finishes
 * where one diagram for all would not. Small labels are merged into the main diagram, and each other one keeps a separate diagram.
 */

import { ClauseSets } from "../../diagram/clause-sets.js";
import { clausesOf, countClauses, countNodes, extract, insert } from "../../diagram/diagram.js";
import { compact } from "../../diagram/ordered.js";
import { occurring } from "../../logic/cnf.js";
import { ascending, type Clause, type Literal, negate, renumber } from "../../logic/literal.js";
import { completed, invert } from "../../logic/permutation.js";
import { printLiteral } from "../../logic/print.js";
import type { Call } from "../../pool/assistants.js";
import { checkDeadline, forShare, log, type Resources } from "../../pool/resources.js";
import { assistWith, type Shared, shareOut } from "../../pool/share-out.js";
import { Solver } from "../../sat/solver.js";
import { finish, tried } from "../../schedule/scheduler.js";
import { counted } from "../../text.js";
import { TUNABLES } from "../../tunables.js";
import type { Method, Solution, Task } from "../problem.js";
import { newTable, type Solved, type SolveOptions, solve } from "../solve.js";
import { boundingBdds } from "./bounding.js";
import { type Implicates, type Label, type LabelBdds, labelLiterals, labelTask, separate } from "./label.js";
import { exactBdd, labelImplicates } from "./one-label.js";

export type BddsByLiteral = ReadonlyMap<Literal, LabelBdds>;

/** A task with the literals whose labels are to be worked out. */
export interface Labelling {
  readonly task: Task;
  readonly literals: readonly Literal[];
}

interface BddsJob extends Labelling {
  readonly threads: number;
  /** Whether a label whose exact BDD is too large gets a lower and an upper BDD. */
  readonly mayBound: boolean;
}

interface ImplicatesJob extends Labelling {
  readonly options: SolveOptions;
  readonly bdds: BddsByLiteral;
}

/**
 * The literals whose labels may hold something. One that no model has, such as a sequence that cannot happen, has an
 * empty label, and the solver finds that far sooner than a diagram does. If every assumption occurs with one sign only,
 * making all those literals false proves the most; a literal that does not follow even then has an empty label too.
 */
export function supportable(task: Task, resources: Resources): Literal[] {
  const { cnf, symbols } = task;
  const { laterSolves } = TUNABLES.simplify;
  const solver = Solver.of(cnf, () => checkDeadline(resources));
  const unseen = new Set(labelLiterals(task));
  const open = new Set(unseen);
  for (const literal of unseen) {
    checkDeadline(resources);
    const isPossible = solver.solve([literal], laterSolves);
    if (isPossible === false) open.delete(literal);
    if (isPossible) for (const other of unseen) if (solver.holds(other)) unseen.delete(other);
  }
  const occurs = occurring(cnf);
  const assumed = [...occurs.keys()].filter((literal) => occurs[literal] && symbols[literal >> 1]?.assumption);
  if (assumed.some((literal) => occurs[negate(literal)])) return [...open];
  for (const literal of assumed) solver.add([negate(literal)]);
  for (const literal of open) {
    checkDeadline(resources);
    if (solver.solve([negate(literal)], laterSolves) !== true) continue;
    for (const other of open) if (!solver.holds(other)) open.delete(other);
  }
  return [...open];
}

function bddsStep(
  { task, literals, threads, mayBound }: BddsJob,
  index: number,
  resources: Resources,
  waiting: number,
): LabelBdds | undefined {
  // A label may take up to twice its equal share of the time that is left, since most need far less.
  const share = forShare(resources, Math.min(1, (2 * threads) / (waiting + 2)));
  const label = labelTask(task, literals[index]);
  const { value } = finish(tried(exactBdd(label, mayBound ? forShare(share, TUNABLES.bounded.exactShare) : share)));
  return value ?? (mayBound ? boundingBdds(label, share) : undefined);
}

function implicatesStep({ task, literals, options, bdds }: ImplicatesJob, index: number, resources: Resources): Solved {
  const literal = literals[index];
  const { diagram, order, method } = finish(
    labelImplicates(labelTask(task, literal), bdds.get(literal), options, resources),
  );
  const compacted = compact(order, [diagram]);
  return { diagram: compacted.diagrams[0], order: compacted.order, method };
}

export const assistBdds = (call: Call<Shared<BddsJob>>): void => assistWith(call, bddsStep);
export const assistLabels = (call: Call<Shared<ImplicatesJob>>): void => assistWith(call, implicatesStep);

/** Builds each label's BDDs, which are exact where the deadline allows. */
export function buildLabelBdds(labelling: Labelling, mayBound: boolean, resources: Resources): BddsByLiteral {
  const { literals } = labelling;
  const work = { ...labelling, mayBound, threads: resources.assistants + 1 };
  const bdds = shareOut("assistBdds", work, literals.length, bddsStep, resources);
  const exact = bdds.filter((built) => built !== undefined && built.upper === undefined).length;
  log(resources, () => `built exact BDDs for ${exact} of ${counted(literals.length, "label")}`);
  return new Map(bdds.flatMap((built, index) => (built === undefined ? [] : [[literals[index], built]])));
}

/** Adds clauses to a diagram, and completes its order. None of them may subsume, or be subsumed by, one that it holds. */
function withClauses(
  { diagram, order: used }: Solution,
  clauses: readonly Clause[],
  symbolCount: number,
  resources: Resources,
): Solution {
  const order = completed(used, symbolCount);
  const levelOf = invert(order);
  const sets = new ClauseSets(newTable(resources));
  const more = sets.ofMinimal(
    clauses.map((clause) => clause.map((literal) => renumber(literal, levelOf)).sort(ascending)),
  );
  return { order, diagram: extract(sets.table, sets.merge(insert(sets.table, diagram), more)) };
}

export function solveByLabel(
  { task, literals }: Labelling,
  bdds: BddsByLiteral,
  options: SolveOptions,
  resources: Resources,
): Implicates & { readonly method: Method } {
  log(resources, () => `compiling ${counted(literals.length, "label")} one by one`);
  if (literals.length === 0) {
    const { method, ...main } = finish(solve({ ...task, bounds: { ...task.bounds, maxHead: 0 } }, options, resources));
    return { main, labels: [], method };
  }
  const work = { task, literals, options, bdds };
  const solved = shareOut("assistLabels", work, literals.length, implicatesStep, resources);
  for (const [index, { method, diagram }] of solved.entries())
    log(
      resources,
      () => `label ${printLiteral(literals[index], task.symbols)}: ${method}, ${counted(countNodes(diagram), "node")}`,
    );
  // The first label gives the main diagram its order and the contradictions.
  const merged: Clause[] = [];
  const labels = literals.map((literal, index): Label => {
    const label = { literal, bdds: bdds.get(literal) };
    if (index === 0) return label;
    const { diagram, order } = separate(solved[index], literal).withLiteral;
    if (countClauses(diagram) > TUNABLES.bounded.maxMergedImplicates) return { ...label, implicates: solved[index] };
    for (const clause of clausesOf(diagram)) merged.push(clause.map((atLevel) => renumber(atLevel, order)));
    return label;
  });
  return {
    main: withClauses(solved[0], merged, task.symbols.length, resources),
    labels: labels.filter((label) => label.implicates ?? label.bdds),
    method: solved.some(({ method }) => method === "direct") ? "direct" : "incremental",
  };
}
