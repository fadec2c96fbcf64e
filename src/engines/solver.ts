/** The engine that calls the SAT solver. In a base with no assumptions that is all it takes: a formula follows or does not. */
import { EMPTY_CLAUSE, NO_CLAUSES } from "../diagram/clause-sets.js";
import { not } from "../logic/formula.js";
import { exact } from "../schedule/scheduler.js";
import type { Engine } from "./engine.js";
import { type Factors, fromQuasiSupports, UnderEvidence } from "./from-quasi-supports.js";

export const SOLVER: Engine = {
  ...fromQuasiSupports((context) => {
    const { search, space } = context.base;
    const find: Factors = (formula) => [search.isSatisfiable(not(formula)) ? NO_CLAUSES : EMPTY_CLAUSE];
    return new UnderEvidence(context, space, find, true);
  }),

  consistency(_, { context }) {
    if (!context.base.search.isSatisfiable(not(context.evidence.denial))) throw context.inconsistency();
    return exact(true as const);
  },

  entailed: ({ clauses }, { context }) => exact(context.base.search.entailed(context.evidence.formulas, clauses)),

  /** The literals that follow are the backbone, which the solver finds without being asked for each. */
  literals({ literals }, { context }) {
    const backbone = new Set(context.base.search.backbone(context.evidence.formulas, literals));
    return exact((literal: number) => Number(backbone.has(literal)));
  },
};
