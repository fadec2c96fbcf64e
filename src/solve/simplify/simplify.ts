/** Makes a problem smaller in ways that `assemble` undoes exactly. */

import type { Literal } from "../../logic/literal.js";
import { TUNABLES } from "../../tunables.js";
import { type Problem, UNSATISFIABLE } from "../problem.js";
import { findBackbone } from "./backbone.js";
import { mergeEquivalents } from "./equivalences.js";
import { dropDead, propagateUnits } from "./propagate.js";
import { dropIrrelevant } from "./relevance.js";
import { dropSubsumed } from "./subsumption.js";
import { mergeTwins } from "./twins.js";

/** How often equivalences and twins are looked for. */
const ROUNDS = 4;

/** What was taken out of a problem. */
export interface Removed {
  /** Literals that hold. */
  readonly units: readonly Literal[];
  /** By variable: a literal that it equals. That one's variable may have an alias in turn. */
  readonly aliases: ReadonlyMap<number, Literal>;
}

/** `mergesTwins` is off for work that gains nothing from small parts. */
export function simplify(
  original: Problem,
  mergesTwins = true,
): { readonly problem: Problem; readonly removed: Removed } {
  const on = TUNABLES.simplifications;
  const { minClausesForBackbone } = TUNABLES.simplify;
  const units: Literal[] = [];
  const aliases = new Map<number, Literal>();
  const dropClauses = (problem: Problem, implied: readonly Literal[]): Problem => {
    const propagated = on.units ? propagateUnits(problem, implied, units) : problem;
    const relevant = on.relevance ? dropIrrelevant(propagated) : propagated;
    return on.deadLiterals ? dropDead(relevant) : relevant;
  };
  const settle = (start: Problem, implied: readonly Literal[]): Problem => {
    let problem = dropClauses(start, implied);
    for (let round = 0; on.equivalences && round < ROUNDS; round++) {
      const merged = mergeEquivalents(problem, aliases);
      if (merged === problem) break;
      problem = dropClauses(merged, []);
    }
    return problem;
  };
  let problem = settle(original, []);
  if (on.backbone && problem.clauses.length >= minClausesForBackbone) {
    const backbone = findBackbone(problem);
    if (backbone === null) problem = { ...problem, ...UNSATISFIABLE };
    else if (backbone.length > 0) problem = settle(problem, backbone);
  }
  if (on.subsumption) problem = dropSubsumed(problem);
  const merged = new Set<number>();
  for (
    let round = 0, before: Problem | undefined;
    on.twins && mergesTwins && round < ROUNDS && problem !== before;
    round++
  ) {
    before = problem;
    problem = mergeTwins(problem, merged);
  }
  return { problem, removed: { units, aliases } };
}
