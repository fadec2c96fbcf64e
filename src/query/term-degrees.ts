/** Degrees by the paper's own methods (Theorems 12 to 16), which need the quasi-supports as a list of terms. */

import { usage } from "../check.js";
import { clausesOf, countClauses, extract } from "../diagram/diagram.js";
import type { ClauseSet } from "../diagram/node-table.js";
import { ImplicateError } from "../errors.js";
import { negate } from "../logic/literal.js";
import { option } from "../option-names.js";
import { checkBoundsSize, degreeBounds } from "../probability/bounds.js";
import type { Totals } from "../probability/masses.js";
import type { Term } from "../probability/term.js";
import { checkSize, splitByTerms, type TermMethod } from "../probability/term-methods.js";
import { sortConjunctions } from "./family.js";
import type { QuasiSupports } from "./listing.js";

/** Lists two families, once `check` has accepted their sizes. */
function termsOf(
  { space, weights, completeness }: QuasiSupports,
  sets: readonly ClauseSet[],
  check: (first: bigint, second: bigint) => void,
): Term[][] {
  if (completeness.kind !== "all")
    throw new ImplicateError(
      "limit",
      "this method needs every quasi-support, and a bound or the time has cut them short",
    );
  const diagrams = sets.map((set) => extract(space.table, set));
  check(countClauses(diagrams[0]), countClauses(diagrams[1]));
  // The number of terms that a method makes depends on their order, which must not depend on the diagram's.
  const families = diagrams.map((diagram) =>
    sortConjunctions(
      space,
      weights,
      Array.from(clausesOf(diagram), (clause) => clause.map(negate)),
    ),
  );
  const unknown = families.flat(2).find((literal) => !weights.isKnown(literal));
  if (unknown !== undefined) {
    throw usage(
      `this method needs a probability for ${JSON.stringify(space.nameAt(unknown >> 1))}; give one with ${option("probabilities")}`,
    );
  }
  return families;
}

export function totalsByTerms(found: QuasiSupports, method: TermMethod): Totals {
  const { space, weights, factors, contradictions } = found;
  const sets = [space.sets.difference(space.sets.productAll(factors), contradictions), contradictions];
  const [first, second] = termsOf(found, sets, (a, b) => checkSize(method, a, b));
  const { terms, ...parts } = splitByTerms(method, first, second, weights, space.budget.tick);
  return {
    mass: (part) => (part === "consistent" ? parts.proved.copy().add(parts.unproved) : parts[part].copy()),
    // `termsOf` has refused terms that hold an assumption with no probability.
    holdsUnknown: () => false,
    residue: () => 0n,
    terms: () => terms,
  };
}

export function boundsOf(found: QuasiSupports, l: number): ReturnType<typeof degreeBounds> {
  const { space, weights, factors, contradictions } = found;
  const sets = [space.sets.productAll(factors), contradictions];
  const [first, second] = termsOf(found, sets, (a, b) => checkBoundsSize(l, a, b));
  return degreeBounds(l, first, second, weights, space.budget.tick);
}
