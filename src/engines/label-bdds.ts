/**
 * Degrees from a label's BDD, which needs none of its implicates.
 *
 * Let C be the configurations that agree with the evidence, and U those among them that do not prove the hypothesis.
 * Theorem 1 gives P(C ∧ ¬U) / (P(C ∧ ¬U) + P(U)). That grows with C and falls with U, so a lower and an upper BDD give
 * an interval that is sure to hold the degree.
 */
import { assert } from "../assert.js";
import { complement } from "../diagram/bdd.js";
import { clausesOfFormula } from "../diagram/formula-clauses.js";
import type { Bdd } from "../diagram/node-table.js";
import type { Formula } from "../logic/formula.js";
import type { Literal } from "../logic/literal.js";
import { ANY_DEGREE, degreeOf, type Interval } from "../probability/masses.js";
import type { Weights } from "../probability/weights.js";
import type { LoadedBdds } from "../query/open-base.js";
import { bounded, exact, immediately } from "../schedule/scheduler.js";
import { BddMasses, ConsistentCases } from "./bdd-masses.js";
import type { Engine, Run } from "./engine.js";
import { fromBdd } from "./from-bdd.js";

/** More than the relative error of a measure, and of rounding it to a double. */
const ROUNDING = 2 ** -50;

/** A hypothesis, put to the BDDs of a label. */
export interface LabelQuery extends LoadedBdds {
  readonly label: Literal;
  /** h ∨ ¬e and ¬e. They hold no proposition literal but the label. */
  readonly formulas: readonly [Formula, Formula];
  readonly weights: Weights;
}

/** U and C, by one of the two BDDs. */
function sides({ space, bdds, label, formulas }: LabelQuery, which: "lower" | "upper"): Bdd[] {
  const knowledge = space.loaded(which, () => bdds[which] ?? bdds.lower);
  const possible = space.bdds.and(knowledge, space.possible);
  return formulas.map((formula) => {
    const denied = complement(space.bdds.ofClauses(clausesOfFormula(space.sets, formula, space.levelOf)));
    return space.bdds.exists(space.bdds.and(possible, denied), space.levelOf[label >> 1]);
  });
}

const massesWith = ({ space, weights }: LabelQuery, unproved: Bdd, consistent: Bdd): BddMasses =>
  new BddMasses(new ConsistentCases(space, weights, consistent, false), complement(unproved));

/** `undefined` if the label has only a lower and an upper BDD. */
export function exactMasses(query: LabelQuery): BddMasses | undefined {
  if (query.bdds.upper !== undefined) return undefined;
  const [unproved, consistent] = sides(query, "lower");
  return massesWith(query, unproved, consistent);
}

export function intervalOf(query: LabelQuery): Interval {
  const [[leastUnproved, leastConsistent], [mostUnproved, mostConsistent]] = [
    sides(query, "lower"),
    sides(query, "upper"),
  ];
  const bound = (unproved: Bdd, consistent: Bdd, direction: number): number | undefined => {
    const masses = massesWith(query, unproved, query.space.bdds.or(consistent, unproved));
    if (masses.holdsUnknown("proved") || masses.holdsUnknown("unproved")) return undefined;
    const nearest = degreeOf(masses, "proved");
    if (typeof nearest !== "number") return undefined;
    if (masses.mass("proved").isZero || masses.mass("unproved").isZero) return nearest;
    return Math.max(0, Math.min(1, nearest * (1 + direction * ROUNDING) + direction * Number.MIN_VALUE));
  };
  return {
    lower: bound(mostUnproved, leastConsistent, -1) ?? ANY_DEGREE.lower,
    upper: bound(leastUnproved, mostConsistent, 1) ?? ANY_DEGREE.upper,
  };
}

function stored(hypothesis: Formula, { context, label }: Pick<Run<"masses">, "context" | "label">): LabelQuery {
  assert(label !== undefined, "the planner names the label whose BDD is stored");
  const { base, evidence } = context;
  const loaded = base.labelBdds(label);
  const formulas = [evidence.orDenial(hypothesis), evidence.denial] as const;
  return { ...loaded, label, formulas, weights: context.weightsIn(loaded.space) };
}

/** The engine that reads the BDDs that a file with a bounded tail holds. */
export const STORED_BDD: Engine = {
  ...fromBdd((hypothesis, run) => immediately(exactMasses(stored(hypothesis, run)))),
  masses({ hypothesis, acceptsInterval }, run) {
    const query = stored(hypothesis, run);
    const masses = exactMasses(query);
    if (masses !== undefined) return exact(masses);
    return acceptsInterval ? bounded(intervalOf(query), "bounds") : undefined;
  },
};
