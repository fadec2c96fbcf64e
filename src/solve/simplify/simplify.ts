/** Makes a problem smaller in ways that `assemble` undoes exactly. */
import type { Literal } from "../../logic/literal.js";
import { type Problem, UNSATISFIABLE } from "../problem.js";
import { findBackbone } from "./backbone.js";
import { mergeEquivalents } from "./equivalences.js";
import { dropDead, propagateUnits } from "./propagate.js";
import { dropSubsumed } from "./subsumption.js";
import { mergeTwins } from "./twins.js";

/** What was taken out of a problem. */
export interface Removed {
  /** Literals that hold. */
  readonly units: readonly Literal[];
  /** By variable: a literal that it equals. That one's variable may have an alias in turn. */
  readonly aliases: ReadonlyMap<number, Literal>;
}

const MAX_ROUNDS = 4;
/** Fewer clauses than this compile in less time than it takes to warm up the solver. */
const MIN_FOR_BACKBONE = 40;

export function simplify(original: Problem): { readonly problem: Problem; readonly removed: Removed } {
  const units: Literal[] = [];
  const aliases = new Map<number, Literal>();
  const settle = (start: Problem, implied: readonly Literal[]): Problem => {
    let problem = dropDead(propagateUnits(start, implied, units));
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const merged = mergeEquivalents(problem, aliases);
      if (merged === problem) break;
      problem = dropDead(propagateUnits(merged, [], units));
    }
    return problem;
  };
  let problem = settle(original, []);
  if (problem.clauses.length >= MIN_FOR_BACKBONE) {
    const backbone = findBackbone(problem);
    if (backbone === null) problem = { ...problem, ...UNSATISFIABLE };
    else if (backbone.length > 0) problem = settle(problem, backbone);
  }
  problem = dropSubsumed(problem);
  const merged = new Set<number>();
  for (let round = 0, before: Problem | undefined; round < MAX_ROUNDS && problem !== before; round++) {
    before = problem;
    problem = mergeTwins(problem, merged);
  }
  return { problem, removed: { units, aliases } };
}
