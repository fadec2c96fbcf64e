/** Minimal diagnoses, the prime implicants of ¬φ_○, and the probability of each assumption given ¬φ_○. */

import { complement } from "../diagram/bdd.js";
import { extract, shortestSizes } from "../diagram/diagram.js";
import { primeImplicates } from "../diagram/primes.js";
import { FALSE } from "../logic/formula.js";
import { positive } from "../logic/literal.js";
import { forShare } from "../pool/resources.js";
import { cofactors } from "../probability/cofactors.js";
import { holdsUnknown } from "../probability/symbolic.js";
import { ifAffordable } from "../solve/take-turns.js";
import { TUNABLES } from "../tunables.js";
import type { Conditioning } from "./conditioning.js";
import { ByDiagram } from "./degrees.js";
import { describe } from "./family.js";
import { wantedFields } from "./fields.js";
import type { Finding } from "./finding.js";
import { Inquiry } from "./inquiry.js";
import type { OpenBase } from "./open-base.js";
import { searchDiagnoses } from "./routes/by-corrections.js";
import type { DiagnoseOptions, Diagnosis } from "./types.js";
import { DIAGNOSIS_FIELDS, type Family } from "./types.js";

export function diagnose(base: OpenBase, options: DiagnoseOptions): Partial<Diagnosis> {
  const wants = wantedFields(options.fields, DIAGNOSIS_FIELDS);
  const inquiry = new Inquiry(base, options);
  const finding = inquiry.about(FALSE);
  const diagnoses = wants("diagnoses") ? diagnosesOf(inquiry, finding, options) : undefined;
  const posteriors = (): Diagnosis["posteriors"] => {
    const conditioning = finding.cases()?.conditioning;
    const { space } = conditioning ?? base;
    const posterior = conditioning ? posteriorIn(conditioning) : () => inquiry.notes.outOfReach();
    return Object.fromEntries(space.assumptions.map((level) => [space.nameAt(level), posterior(level)]));
  };
  return {
    ...(wants("conflict") && { conflict: new ByDiagram(inquiry.notes).conflict(finding) }),
    ...(diagnoses && { diagnoses }),
    ...(wants("posteriors") && { posteriors: posteriors() }),
    ...inquiry.searched,
    ...inquiry.notes.field,
  };
}

function diagnosesOf(inquiry: Inquiry, finding: Finding, options: DiagnoseOptions): Family {
  const { searched } = finding;
  // Short diagnoses are found sooner one by one than through a BDD that is yet to be built.
  const short =
    searched && (options.smallest || options.maxSize !== undefined)
      ? searchDiagnoses(inquiry, searched(), options)
      : undefined;
  if (short !== undefined) return short;
  const conditioning = finding.cases()?.conditioning;
  if (conditioning !== undefined) {
    const { space } = conditioning;
    const list = (): Family => allDiagnoses(conditioning, options);
    const all = searched
      ? ifAffordable(() => space.within(forShare(space.budget.forSearch(), TUNABLES.search.whole), list))
      : list();
    if (all !== undefined) return all;
  }
  const task =
    searched?.() ??
    inquiry.base.search.taskFor(
      inquiry.evidence.given.map(({ formula }) => formula),
      FALSE,
    );
  return searchDiagnoses(inquiry, task, options) ?? { count: "0", items: [], complete: false };
}

function allDiagnoses({ space, weights, consistent }: Conditioning, options: DiagnoseOptions): Family {
  // Negated, as every family is here, the prime implicants of ¬φ_○ are the prime implicates of φ_○.
  let diagnoses = primeImplicates(space.sets, space.bdds, complement(consistent));
  if (options.smallest) {
    const diagram = extract(space.table, diagnoses);
    diagnoses = space.sets.upTo(diagnoses, shortestSizes(diagram)[diagram.root >> 2]);
  }
  return describe({ space, weights, completeUpTo: Number.POSITIVE_INFINITY }, diagnoses, options);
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
