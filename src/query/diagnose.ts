/** Minimal diagnoses, the prime implicants of ¬φ_○, and the probability of each assumption given ¬φ_○. */
import { complement } from "../diagram/bdd.js";
import { extract, shortestSizes } from "../diagram/diagram.js";
import { primeImplicates } from "../diagram/primes.js";
import { FALSE } from "../logic/formula.js";
import { positive } from "../logic/literal.js";
import { cofactors } from "../probability/cofactors.js";
import { holdsUnknown } from "../probability/symbolic.js";
import type { Conditioning } from "./conditioning.js";
import { describe } from "./family.js";
import { Inquiry } from "./inquiry.js";
import type { OpenBase } from "./open-base.js";
import type { DiagnoseOptions, Diagnosis } from "./types.js";

export function diagnose(base: OpenBase, options: DiagnoseOptions): Diagnosis {
  const { conditioning } = new Inquiry(base, options).about(FALSE).cases();
  const { space, notes } = conditioning;
  // Negated, as every family is here, the prime implicants of ¬φ_○ are the prime implicates of φ_○.
  let diagnoses = primeImplicates(space.sets, space.bdds, complement(conditioning.consistent));
  if (options.smallest) {
    const diagram = extract(space.table, diagnoses);
    diagnoses = space.sets.upTo(diagnoses, shortestSizes(diagram)[diagram.root >> 2]);
  }
  const posterior = posteriorIn(conditioning);
  return {
    conflict: conditioning.conflict(),
    diagnoses: describe(space, conditioning.weights, diagnoses, options),
    posteriors: Object.fromEntries(space.assumptions.map((level) => [space.nameAt(level), posterior(level)])),
    ...notes.field,
  };
}

function posteriorIn(conditioning: Conditioning): (level: number) => number | null {
  const { space, weights } = conditioning;
  const { diagram, holds } = conditioning.measured;
  const oneByOne = (level: number): number | null => conditioning.degree(space.bdds.literal(positive(level)));
  if (holds.isZero || holdsUnknown(diagram, weights)) return oneByOne;
  const given = cofactors(diagram, weights);
  return (level) => {
    const literal = positive(level);
    return weights.isKnown(literal)
      ? given(literal).multiply(weights.of(literal)).divide(holds).toNumber()
      : conditioning.notes.unknownDegree();
  };
}
