import { shareAmong } from "../pool/resources.js";
import { CORRECTION_SETS } from "./correction-sets.js";
import { eachLiteral } from "./each-literal.js";
import { ELIMINATION } from "./elimination.js";
import type { Engine, LiteralDegrees } from "./engine.js";
import { BOUNDING_BDDS, FRESH_BDD, FRESH_IMPLICATES, WIDENING } from "./fresh-compile.js";
import { STORED_BDD } from "./label-bdds.js";
import { LOOKUP } from "./lookup.js";
import { RESOLUTION } from "./resolution.js";
import { SOLVER } from "./solver.js";

/** A search does not tell its steps to the one that it is part of, so they are estimated from its time. */
const STEPS_PER_MILLISECOND = 4000;

/** Makes each literal a goal of its own, with a plan of its own. */
const ONE_BY_ONE: Engine = {
  literals({ literals, searchesHidden }, run) {
    let left = literals.length;
    const degreeOf: LiteralDegrees = (hypothesis) =>
      run.context.degreeOfLiteral(
        { kind: "masses", hypothesis, searchesHidden, acceptsInterval: true },
        shareAmong(left--),
      );
    return eachLiteral(literals, degreeOf, () => STEPS_PER_MILLISECOND * performance.now(), run);
  },
};

/** By the name that a plan gives. */
export const ENGINES = {
  lookup: LOOKUP,
  "stored-bdd": STORED_BDD,
  resolution: RESOLUTION,
  "one-by-one": ONE_BY_ONE,
  solver: SOLVER,
  elimination: ELIMINATION,
  bdd: FRESH_BDD,
  implicates: FRESH_IMPLICATES,
  "correction-sets": CORRECTION_SETS,
  "bounding-bdds": BOUNDING_BDDS,
  widening: WIDENING,
} as const;

export type EngineName = keyof typeof ENGINES;
