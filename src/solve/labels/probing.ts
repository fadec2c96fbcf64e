/**
 * Brings a label's two BDDs closer by asking the solver about likely configurations.
 *
 * In a deep circuit each single fault needs a path of its own through a BDD, so rounding loses even those. The solver
 * settles them one call each. A model adds a case to the lower BDD, and a core takes a clause's cases from the upper.
 * It starts from the likeliest configuration and, as in Reiter's tree, goes on by changing one of the literals on which
 * an answer rested.
 */
import { Bdds, complement, ONE } from "../../diagram/bdd.js";
import { extract, insert } from "../../diagram/diagram.js";
import type { Bdd } from "../../diagram/node-table.js";
import { roundDown } from "../../diagram/rounding.js";
import { occurring } from "../../logic/cnf.js";
import { ascending, type Literal, negate, positive, renumber } from "../../logic/literal.js";
import { completed, invert } from "../../logic/permutation.js";
import { checkDeadline, forShare, type Resources } from "../../pool/resources.js";
import { Solver } from "../../sat/solver.js";
import { bestOf, untilExhausted } from "../../schedule/scheduler.js";
import { TUNABLES } from "../../tunables.js";
import { problemOver, type Task } from "../problem.js";
import { dropIrrelevant } from "../simplify/relevance.js";
import { newTable } from "../solve.js";
import { type LabelBdds, labelLiterals } from "./label.js";
import { closedBdds } from "./one-label.js";

/** Shares of the time left: for solving, and for adding one side's results. */
const SOLVING_SHARE = 0.7;
const JOINING_SHARE = 0.4;
/** The most nodes that the solver's results may add. */
const MAX_PROBED_NODES = 10_000;

/** Literals of the field under which Σ has a model, or has none. */
interface Verdict {
  readonly literals: readonly Literal[];
  readonly isSatisfiable: boolean;
}

function* verdicts(task: Task, chances: Float64Array, resources: Resources): Generator<Verdict> {
  const problem = dropIrrelevant(problemOver(task.cnf, task.field));
  const occurs = occurring(problem);
  const solver = Solver.of(problem, () => checkDeadline(resources));
  const denied = negate(labelLiterals(task)[0]);
  const likeliest = [denied];
  for (const [v, { assumption }] of task.symbols.entries())
    if (assumption && (occurs[2 * v] || occurs[2 * v + 1])) likeliest.push(positive(v) | Number(chances[v] < 0.5));
  const queue: Literal[][] = [[], [denied]];
  const queued = new Set(queue.map(String));
  const satisfying: (readonly Literal[])[] = [];
  for (const changed of queue) {
    checkDeadline(resources);
    const assumed = likeliest.map((literal) => (changed.includes(literal) ? negate(literal) : literal));
    const holds = new Set(assumed);
    if (satisfying.some((known) => known.every((literal) => holds.has(literal)))) continue;
    // The label's literal need not be true where it is not denied.
    const isSatisfiable = solver.solve(changed.includes(denied) ? assumed.slice(1) : assumed) === true;
    // A literal that is in no clause can be made false in any model.
    const literals = isSatisfiable ? assumed.filter((literal) => occurs[literal]) : solver.core();
    if (isSatisfiable) satisfying.push(literals);
    yield { literals, isSatisfiable };
    for (const literal of literals) {
      if (queue.length >= TUNABLES.bounded.maxProbes || changed.includes(negate(literal))) continue;
      const next = [...changed, literal].sort(ascending);
      if (queued.has(String(next))) continue;
      queued.add(String(next));
      queue.push(next);
    }
  }
}

/** `chances` is by symbol. */
export function probe(task: Task, known: LabelBdds, chances: Float64Array, resources: Resources): LabelBdds {
  const found = [...untilExhausted(verdicts(task, chances, forShare(resources, SOLVING_SHARE)))];
  const order = completed(known.order, task.symbols.length);
  const levelOf = invert(order);
  const byLevel = Float64Array.from(order, (variable) => chances[variable]);
  const bdds = new Bdds(newTable(resources));
  const conjunction = (literals: readonly Literal[]): Bdd =>
    literals
      .map((literal) => renumber(literal, levelOf))
      .sort((a, b) => b - a)
      .reduce((below, literal) => bdds.and(bdds.literal(literal), below), ONE);
  /** Adds the cases with one verdict to those that were known, for as long as the time lasts. */
  function* joins(before: Bdd, verdict: boolean): Generator<Bdd> {
    const joining = forShare(resources, JOINING_SHARE);
    const maxNodes = MAX_PROBED_NODES + extract(bdds.table, before).nodes.length / 4;
    let all = before;
    for (const { literals } of found.filter(({ isSatisfiable }) => isSatisfiable === verdict)) {
      checkDeadline(joining);
      all = roundDown(bdds, bdds.or(all, conjunction(literals)), byLevel, maxNodes);
      yield all;
    }
  }
  const joined = (before: Bdd, verdict: boolean): Bdd => bestOf(joins(before, verdict)) ?? before;
  const lower = joined(insert(bdds.table, known.lower), true);
  const upper = complement(joined(complement(insert(bdds.table, known.upper ?? known.lower)), false));
  const sides = [lower, upper].map((f) => extract(bdds.table, f));
  return closedBdds(task, order, sides, resources);
}
