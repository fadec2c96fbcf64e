/**
 * Builds a lower and an upper BDD for a label whose exact BDD is too large.
 *
 * The task is simplified and split as for an exact BDD, each part is enclosed within a budget of nodes, and the lower
 * and the upper pieces are composed apart, which is sound since composing is monotone. Then the budget grows, for as
 * long as there is time. Rounding gate by gate suits both sides and any clauses, where listing supports would give only
 * one side, and a poor one once gates are negated. The variable order matters as much as the budget, so several are
 * tried while rounds are cheap, and those that leave the widest gap are dropped. Where gates may fail, the last part of
 * the time goes to the SAT solver (probing.ts).
 */
import { ONE, ZERO } from "../../diagram/bdd.js";
import { constant, type Diagram, extract } from "../../diagram/diagram.js";
import type { Bdd } from "../../diagram/node-table.js";
import { chanceOf } from "../../diagram/rounding.js";
import { checkDeadline, forShare, log, now, type Resources } from "../../pool/resources.js";
import { bestOf, untilExhausted } from "../../schedule/scheduler.js";
import { counted } from "../../text.js";
import { TUNABLES } from "../../tunables.js";
import { compose } from "../compose.js";
import { classesOf } from "../layout.js";
import { arrange, type ClauseOrder, overLevels, type VariableOrder } from "../order/arrange.js";
import { isHidden, problemOver, type Task } from "../problem.js";
import { shapeOf } from "../race/strategies.js";
import { type Removed, simplify } from "../simplify/simplify.js";
import { newTable } from "../solve.js";
import { jointLevel, NO_JOINT, type Part, split } from "../split.js";
import { Enclosing } from "./enclosing.js";
import type { LabelBdds } from "./label.js";
import { closedBdds } from "./one-label.js";
import { probe } from "./probing.js";

/** Each round has at most this many times the nodes of the last. */
const NODE_GROWTH = 4;
/** With time for n times the last round, the nodes grow by n to this power, unless that is below the least growth. */
const GROWTH_POWER = 0.8;
const MIN_NODE_GROWTH = 1.2;
/** The share of the time left that rounding has, where a solver is to follow it. */
const ROUNDING_SHARE = 0.5;
/** The share of a round's variable orders that go on to the next. */
const KEPT_ORDERS = 0.5;

type Orders = readonly [VariableOrder, ClauseOrder];

const BY_GATES: readonly Orders[] = [
  ["light", "forward"],
  ["heavy", "forward"],
  ["shared", "forward"],
];

const ORDERS: Record<ReturnType<typeof shapeOf>, readonly Orders[]> = {
  gates: BY_GATES,
  guarded: [...BY_GATES, ["tree", "bucket"]],
  plain: [["tree-force", "deepest"], ["tree", "bucket"], BY_GATES[0]],
};

/** Probabilities only steer the rounding, and later evidence may overturn them, so none is taken to be 0 or 1. */
const LEAST_CHANCE = 1e-12;
const clamped = (chance: number): number => Math.min(1 - LEAST_CHANCE, Math.max(LEAST_CHANCE, chance));

/** A part between two BDDs. */
interface Enclosed {
  readonly order: Int32Array;
  readonly sides: readonly Diagram<Bdd>[];
  readonly isExact: boolean;
  /** The probability of the cases in which the two differ. */
  readonly gap: number;
}

interface Progress {
  readonly part: Part;
  /** The orders that are still tried, the best first. */
  orders: readonly Orders[];
  best?: Enclosed;
}

/** By variable of the simplified problem. */
function chancesOf({ symbols }: Task, removed: Removed, variableCount: number): Float64Array {
  const chances = new Float64Array(variableCount).map((_, variable) => clamped(symbols[variable]?.probability ?? 0.5));
  for (const [variable, members] of classesOf(removed, symbols.length)) {
    const member = members.find((literal) => symbols[literal >> 1].assumption);
    if (member !== undefined) chances[variable] = member & 1 ? 1 - chances[member >> 1] : chances[member >> 1];
  }
  return chances;
}

const byLevel = ({ variables }: Part, order: Int32Array, chances: Float64Array): Float64Array =>
  Float64Array.from(order, (local) => chances[variables[local]]);

/** Moves each hidden gate below a guard that follows it, since its variable counts only where the guard fails. */
function guardsFirst({ arranged, order }: ReturnType<typeof arrange>): ReturnType<typeof arrange> {
  const isKept = (level: number): boolean => !isHidden(arranged.field, level);
  const moved = order.map((_, level) => {
    if (!isKept(level)) return isKept(level + 1) ? level + 1 : level;
    return level > 0 && !isKept(level - 1) ? level - 1 : level;
  });
  return { arranged: overLevels(arranged, moved), order: moved.map((level) => order[level]) };
}

function enclose(part: Part, orders: Orders, chances: Float64Array, maxNodes: number, resources: Resources): Enclosed {
  checkDeadline(resources);
  const { arranged, order } = guardsFirst(arrange(part.problem, ...orders));
  const levelChances = byLevel(part, order, chances);
  const work = new Enclosing(newTable(resources), arranged, { maxNodes, chances: levelChances });
  work.run();
  const sides = work.pair.map((side) => extract(work.table, side));
  const [lower, upper] = sides.map((side) => chanceOf(side, levelChances));
  // Of two probabilities near 1, the difference is lost in rounding.
  const [notLower, notUpper] = sides.map(({ nodes, root }) => chanceOf({ nodes, root: root ^ 1 }, levelChances));
  return {
    order,
    sides,
    isExact: work.pair[0] === work.pair[1],
    gap: lower < 0.5 ? upper - lower : notLower - notUpper,
  };
}

/** A piece may force its joint one way or both. Where it forces one way only, the joint otherwise goes the other. */
function chanceOfJoint(part: Part, { order, sides }: Enclosed, chances: Float64Array): number {
  const levelChances = byLevel(part, order, chances);
  const level = jointLevel(part, order);
  const [forcedTrue, forcedFalse] = [0, 1].map((value) => {
    levelChances[level] = value;
    return chanceOf({ ...sides[1], root: sides[1].root ^ 1 }, levelChances);
  });
  if (forcedFalse === 0) return clamped(forcedTrue);
  return clamped(forcedTrue === 0 ? 1 - forcedFalse : (forcedTrue + 1 - forcedFalse) / 2);
}

/** One round for one part. A larger budget may round worse, so the best pair of all the rounds is kept. */
function improve(state: Progress, chances: Float64Array, maxNodes: number, resources: Resources): Enclosed {
  const tried: { orders: Orders; gap: number }[] = [];
  let best = state.best;
  for (const orders of state.orders) {
    if (best?.isExact) break;
    const enclosed = enclose(state.part, orders, chances, maxNodes, resources);
    tried.push({ orders, gap: enclosed.gap });
    if (best === undefined || enclosed.isExact || enclosed.gap <= best.gap) best = enclosed;
  }
  state.orders = tried
    .sort((a, b) => a.gap - b.gap)
    .slice(0, Math.ceil(tried.length * KEPT_ORDERS))
    .map(({ orders }) => orders);
  state.best = best;
  return best as Enclosed;
}

/** Yields a pair of BDDs for each budget of nodes, as the budget grows. */
function* rounds(
  task: Task,
  { problem, removed }: ReturnType<typeof simplify>,
  resources: Resources,
): Generator<LabelBdds> {
  if (problem.clauses.some((clause) => clause.length === 0)) {
    yield { order: new Int32Array(0), lower: constant(ZERO) };
    return;
  }
  const chances = chancesOf(task, removed, problem.variableCount);
  const states = split(problem).map((part): Progress => ({ part, orders: ORDERS[shapeOf(part.problem)] }));
  const { firstNodes, maxNodes } = TUNABLES.bounded;
  for (let budget = Math.min(firstNodes, maxNodes); ; ) {
    const start = now();
    const runsBefore = states.reduce((most, { orders }) => Math.max(most, orders.length), 1);
    // Pieces come before the part that they hang on, which needs their probabilities.
    const pieces = states
      .toReversed()
      .map((state) => {
        const { part } = state;
        const enclosed = improve(state, chances, budget, resources);
        if (part.joint !== NO_JOINT) chances[part.joint] = chanceOfJoint(part, enclosed, chances);
        return { ...part, ...enclosed };
      })
      .reverse();
    const sides = (pieces.every(({ isExact }) => isExact) ? [0] : [0, 1]).map((side) =>
      compose(
        newTable(resources),
        task.field,
        removed,
        pieces.map((piece) => ({ ...piece, solution: { order: piece.order, diagram: piece.sides[side] } })),
      ),
    );
    const bdds = closedBdds(
      task,
      sides[0].order,
      sides.map(({ diagram }) => diagram),
      resources,
    );
    log(resources, () => `enclosed a label with at most ${counted(budget, "node")} a gate`);
    yield bdds;
    const runs = states.reduce((most, { orders }) => Math.max(most, orders.length), 1);
    const affordable = (resources.deadline - now()) / (((now() - start) * runs) / runsBefore + 1);
    const growth = Math.min(NODE_GROWTH, maxNodes / budget, affordable ** GROWTH_POWER);
    if (bdds.upper === undefined || !(growth > MIN_NODE_GROWTH)) return;
    budget = Math.ceil(budget * growth);
  }
}

/** The closest pair of BDDs for a label that the time and memory allow. It never fails for lack of them. */
export function boundingBdds(task: Task, resources: Resources): LabelBdds {
  let best: LabelBdds = { order: new Int32Array(0), lower: constant(ZERO), upper: constant(ONE) };
  function* closer(): Generator<LabelBdds> {
    checkDeadline(resources);
    const simplified = simplify(problemOver(task.cnf, task.field));
    // Plain gates round well, and have more cases that matter than a solver could list.
    const probes = TUNABLES.bounded.maxProbes > 0 && shapeOf(simplified.problem) !== "gates";
    const rounding = probes ? forShare(resources, ROUNDING_SHARE) : resources;
    for (best of untilExhausted(rounds(task, simplified, rounding))) yield best;
    const chances = Float64Array.from(task.symbols, ({ probability }) => clamped(probability ?? 0.5));
    if (probes && best.upper !== undefined) yield probe(task, best, chances, resources);
  }
  return bestOf(closer()) ?? best;
}
