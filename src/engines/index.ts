import { shareAmong } from "../pool/resources.js";
import { exact } from "../schedule/scheduler.js";
import { CORRECTION_SETS } from "./correction-sets.js";
import type { Engine } from "./engine.js";
import { BOUNDING_BDDS, FRESH_BDD, FRESH_IMPLICATES, WIDENING } from "./fresh-compile.js";
import { STORED_BDD } from "./label-bdds.js";
import { LOOKUP } from "./lookup.js";
import { RESOLUTION } from "./resolution.js";
import { SOLVER } from "./solver.js";

/** Makes each literal a goal of its own, with a plan of its own. */
const ONE_BY_ONE: Engine = {
  literals({ literals, searchesHidden }, { context }) {
    let left = literals.length;
    return exact((hypothesis: number) => {
      const share = shareAmong(left--);
      return context.degreeOfLiteral({ kind: "masses", hypothesis, searchesHidden, acceptsInterval: true }, share);
    });
  },
};

/** By the name that a plan gives. */
export const ENGINES = {
  lookup: LOOKUP,
  "stored-bdd": STORED_BDD,
  resolution: RESOLUTION,
  "one-by-one": ONE_BY_ONE,
  solver: SOLVER,
  bdd: FRESH_BDD,
  implicates: FRESH_IMPLICATES,
  "correction-sets": CORRECTION_SETS,
  "bounding-bdds": BOUNDING_BDDS,
  widening: WIDENING,
} as const;

export type EngineName = keyof typeof ENGINES;
