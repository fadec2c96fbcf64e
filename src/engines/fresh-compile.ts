/**
 * The engines that compile a hypothesis as one more label, for this question alone.
 *
 * Two are exact: one builds the label's BDD, and one its implicates. Each has a fallback: two BDDs that lie on either
 * side of the exact one, and the implicates up to ever higher orders.
 */

import { lookup } from "../diagram/lookup.js";
import { ALL, type Completeness, upTo } from "../logic/completeness.js";
import { FALSE, type Formula } from "../logic/formula.js";
import type { Resources } from "../pool/resources.js";
import type { QuasiSupports } from "../query/listing.js";
import { exact, finish, portfolio, required, shared, type Work } from "../schedule/scheduler.js";
import { widening } from "../schedule/widening.js";
import { boundingBdds } from "../solve/labels/bounding.js";
import type { LabelBdds } from "../solve/labels/label.js";
import { exactBdd, labelImplicates, primesOf } from "../solve/labels/one-label.js";
import type { Solution, Task } from "../solve/problem.js";
import { solve } from "../solve/solve.js";
import { TUNABLES } from "../tunables.js";
import type { BddMasses } from "./bdd-masses.js";
import type { Context, Engine } from "./engine.js";
import { fromBdd } from "./from-bdd.js";
import { exactMasses, intervalOf, type LabelQuery } from "./label-bdds.js";

const AUTO = { method: "auto" } as const;

/** The label of one hypothesis. The goals of a question share its BDD. */
class FreshLabel {
  readonly task: Task;
  /** Set once the BDD has been built. */
  bdd: LabelBdds | undefined;
  readonly #context: Context;
  #building: (() => Work<LabelBdds>) | undefined;
  #masses: BddMasses | undefined;

  constructor(context: Context, hypothesis: Formula) {
    const { budget, search } = context.base;
    // Simplifying cannot be interrupted for a move to a worker, so that move comes first.
    budget.expect(Number.POSITIVE_INFINITY);
    this.#context = context;
    this.task = search.taskFor(context.evidence.formulas, hypothesis);
    budget.expectDepth(this.task.cnf.variableCount);
  }

  *build(resources: Resources): Work<LabelBdds> {
    this.#building ??= shared(() => exactBdd(this.task, resources));
    this.bdd = yield* this.#building();
    return this.bdd;
  }

  *masses(resources: Resources): Work<BddMasses | undefined> {
    const bdd = yield* this.build(resources);
    this.#masses ??= exactMasses(this.query(bdd));
    return this.#masses;
  }

  query(bdds: LabelBdds): LabelQuery {
    const { base } = this.#context;
    const [space, label] = [base.spaceFor(bdds.order), base.search.goal];
    return { space, bdds, label, formulas: [label, FALSE], weights: this.#context.weightsIn(space) };
  }

  quasiSupports({ order, diagram }: Solution, completeness: Completeness): QuasiSupports {
    const { base } = this.#context;
    const space = base.spaceFor(order, () => diagram);
    const under = (clause: readonly number[]): number =>
      lookup(space.sets, space.isAssumption, space.implicates, space.sets.clause(clause));
    const [factors, contradictions] = [[under([space.toLevels(base.search.goal)])], under([])];
    return { space, weights: this.#context.weightsIn(space), factors, contradictions, completeness };
  }
}

const labelOf = (context: Context, hypothesis: Formula): FreshLabel => new FreshLabel(context, hypothesis);

export const FRESH_BDD: Engine = fromBdd((hypothesis, { context, resources }) =>
  context.remember(labelOf, hypothesis).masses(resources()),
);

export const BOUNDING_BDDS: Engine = {
  masses({ hypothesis }, { context, resources, offer }) {
    const label = context.remember(labelOf, hypothesis);
    const bdds = boundingBdds(label.task, resources());
    // Measuring them is left until after the search, which may have used all its time.
    offer(() => intervalOf(label.query(bdds)));
    return undefined;
  },
};

export const FRESH_IMPLICATES: Engine = {
  *supports({ hypothesis }, run) {
    const [label, resources] = [run.context.remember(labelOf, hypothesis), run.resources()];
    // The BDD is a rival whether or not a degree is wanted too, and widening has it if it was finished.
    function* byBdd(): Work<Solution> {
      return yield* primesOf(yield* label.build(resources), label.task, resources);
    }
    const rivals = [
      { start: () => solve(label.task, AUTO, resources) },
      { start: byBdd, share: TUNABLES.search.minorShare, headStart: -TUNABLES.schedule.firstTurn },
    ];
    return exact(label.quasiSupports(required(yield* portfolio<Solution>(rivals)), ALL));
  },
};

export const WIDENING: Engine = {
  supports({ hypothesis }, { context, resources, offer }) {
    const label = context.remember(labelOf, hypothesis);
    const last = context.base.assumptionCount;
    for (const maxOrder of widening(0, last, resources())) {
      const task = { ...label.task, bounds: { maxHead: 1, maxOrder } };
      const solution = finish(labelImplicates(task, label.bdd, AUTO, resources()));
      offer(() => label.quasiSupports(solution, maxOrder < last ? upTo(maxOrder) : ALL));
    }
    return undefined;
  },
};
