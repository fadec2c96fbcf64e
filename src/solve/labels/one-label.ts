/** The work on one label: its BDDs, and its implicates within the bounds. `task` is always a `labelTask`. */

import { Bdds } from "../../diagram/bdd.js";
import { ClauseSets } from "../../diagram/clause-sets.js";
import { type Diagram, extract, insert } from "../../diagram/diagram.js";
import type { Bdd } from "../../diagram/node-table.js";
import { compact } from "../../diagram/ordered.js";
import { primeOptions, shortPrimeImplicates } from "../../diagram/primes.js";
import { occurring } from "../../logic/cnf.js";
import { boundsTail } from "../../logic/field-bounds.js";
import { renumber } from "../../logic/literal.js";
import { invert } from "../../logic/permutation.js";
import type { Resources } from "../../pool/resources.js";
import { portfolio, required, type Work } from "../../schedule/scheduler.js";
import { inTurns } from "../../schedule/turns.js";
import { problemOver, type Task } from "../problem.js";
import { dropDead } from "../simplify/propagate.js";
import { dropIrrelevant } from "../simplify/relevance.js";
import { renumberSizes, sizeLimitOf, usableField } from "../sizes.js";
import { cutToBounds, newTable, type Solved, type SolveOptions, solve, solveBdd } from "../solve.js";
import { type LabelBdds, labelLiterals } from "./label.js";

/** The steps that the primes of a label's BDD have before a fresh compile joins in. */
const PRIMES_HEAD_START = 8_000_000;

/** Makes a label's BDDs from a BDD of its task, or from a lower and an upper one in the same order. */
export function closedBdds(
  task: Task,
  over: Int32Array,
  sides: readonly Diagram<Bdd>[],
  resources: Resources,
): LabelBdds {
  const bdds = new Bdds(newTable(resources));
  // Only the label's literal is in the field, so whatever is consistent must be so with that literal true.
  const literal = renumber(labelLiterals(task)[0], invert(over));
  const closed = sides.map((side) => {
    const f = insert(bdds.table, side);
    return bdds.or(f, bdds.and(bdds.literal(literal), bdds.exists(f, literal >> 1)));
  });
  const distinct = [...new Set(closed)].map((f) => extract(bdds.table, f));
  const { order, diagrams } = compact(over, distinct);
  return { order, lower: diagrams[0], ...(diagrams.length > 1 && { upper: diagrams[1] }) };
}

export function* exactBdd(task: Task, resources: Resources): Work<LabelBdds> {
  const { order, diagram } = yield* solveBdd(task, resources);
  return closedBdds(task, order, [diagram], resources);
}

export function* primesOf({ order, lower }: LabelBdds, task: Task, resources: Resources): Work<Solved> {
  const field = usableField(task);
  const sizeLimit = renumberSizes(sizeLimitOf(task), order) ?? { sizes: new Int32Array(2 * order.length), limit: 0 };
  // No implicate holds an assumption literal that no relevant clause holds.
  const occurs = occurring(dropDead(dropIrrelevant(problemOver(task.cnf, task.field))));
  const options = primeOptions(field, occurs, order);
  const sets = new ClauseSets(newTable(resources));
  const { table } = sets;
  const f = insert(table, lower);
  const primes = yield* inTurns(table, () => shortPrimeImplicates(sets, f, sizeLimit, options), { resources });
  const diagram = extract(table, primes);
  return { ...cutToBounds({ diagram, order }, task, resources), method: "direct" };
}

/** The primes of an exact BDD usually come sooner than a fresh compile. */
export function* labelImplicates(
  task: Task,
  known: LabelBdds | undefined,
  options: SolveOptions,
  resources: Resources,
): Work<Solved> {
  const afresh = (): Work<Solved> => solve(task, options, resources);
  if (known === undefined || known.upper !== undefined || !boundsTail(task.bounds) || options.method === "incremental")
    return yield* afresh();
  const primes = { start: () => primesOf(known, task, resources), headStart: PRIMES_HEAD_START };
  return required(yield* portfolio([primes, { start: afresh }]));
}
