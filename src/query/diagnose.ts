/** Minimal diagnoses, the prime implicants of ¬φ_○, and the probability of each assumption given ¬φ_○. */

import { complement } from "../diagram/bdd.js";
import { NO_CLAUSES } from "../diagram/clause-sets.js";
import { extract, shortestSizes } from "../diagram/diagram.js";
import { FALSE } from "../logic/formula.js";
import { positive } from "../logic/literal.js";
import { forShare } from "../pool/resources.js";
import { cofactors } from "../probability/cofactors.js";
import { holdsUnknown } from "../probability/symbolic.js";
import { helpfulLiterals } from "../search/leading-diagnoses.js";
import type { Task } from "../solve/problem.js";
import { ifAffordable } from "../solve/take-turns.js";
import { TUNABLES } from "../tunables.js";
import type { Conditioning } from "./conditioning.js";
import { ByDiagram, evidenceOf } from "./degrees.js";
import { describe, type Listing } from "./family.js";
import { faultListing } from "./faults.js";
import { wantedFields } from "./fields.js";
import type { Cases, Finding } from "./finding.js";
import { Inquiry } from "./inquiry.js";
import { nextTests, propositionsOf } from "./next-tests.js";
import type { OpenBase } from "./open-base.js";
import { searchFaults } from "./routes/by-corrections.js";
import { DIAGNOSIS_FIELDS, type DiagnoseOptions, type Diagnosis } from "./types.js";
import type { Workspace } from "./workspace.js";

export function diagnose(base: OpenBase, options: DiagnoseOptions): Partial<Diagnosis> {
  const wants = wantedFields(
    options.fields,
    options.tests === undefined ? DIAGNOSIS_FIELDS : [...DIAGNOSIS_FIELDS, "tests"],
  );
  const inquiry = new Inquiry(base, options);
  const { notes } = inquiry;
  const testable = options.tests === undefined ? undefined : propositionsOf(base.stored, options.tests);
  const finding = inquiry.about(FALSE, { share: testable ? TUNABLES.search.hypothesis : 1 });
  const diagnoses = wants("diagnoses") ? describe(diagnosesOf(inquiry, finding, options), options) : undefined;
  const byName = (space: Workspace, of: (level: number) => number | null): Diagnosis["posteriors"] =>
    Object.fromEntries(space.assumptions.map((level) => [space.nameAt(level), of(level)]));
  const posteriors = (): Diagnosis["posteriors"] => {
    const conditioning = finding.cases()?.conditioning;
    return conditioning
      ? byName(conditioning.space, posteriorIn(conditioning))
      : byName(base.space, () => notes.outOfReach());
  };
  return {
    ...(wants("conflict") && { conflict: new ByDiagram(notes).conflict(finding) }),
    ...(wants("evidence") && { evidence: evidenceOf(finding, notes) }),
    ...(diagnoses && { diagnoses }),
    ...(wants("posteriors") && { posteriors: posteriors() }),
    ...(wants("priors") && {
      priors: byName(base.space, (level) => inquiry.weightsIn(base.space).probabilities[level]),
    }),
    ...(testable && { tests: nextTests(inquiry, testable, options) }),
    ...inquiry.searched,
    ...notes.field,
  };
}

function diagnosesOf(inquiry: Inquiry, finding: Finding, options: DiagnoseOptions): Listing {
  const { base, evidence } = inquiry;
  const { searched } = finding;
  const bySolver = (): Listing | undefined => {
    const task = (): Task => searched?.() ?? base.search.taskFor(evidence.formulas, FALSE);
    const faults = options.faults ? base.faults() : helpfulLiterals(task());
    return faults && searchFaults(inquiry, faults, options);
  };
  const byBdd = (): Listing | undefined => {
    const cases = finding.cases();
    if (cases === undefined) return undefined;
    const { space } = cases.conditioning;
    const list = (): Listing => allDiagnoses(cases, base, options);
    return searched
      ? ifAffordable(() => space.within(forShare(inquiry.searchResources(), TUNABLES.search.whole), list))
      : list();
  };
  // Short diagnoses are found sooner one by one than through a BDD that is yet to be built.
  const isShort = searched && (options.smallest || options.maxSize !== undefined);
  const none = { space: base.space, weights: base.space.weights, completeUpTo: -1, set: NO_CLAUSES };
  return (isShort ? (bySolver() ?? byBdd()) : (byBdd() ?? bySolver())) ?? none;
}

function allDiagnoses(cases: Cases, base: OpenBase, { faults, smallest, maxSize }: DiagnoseOptions): Listing {
  const { space, weights, consistent } = cases.conditioning;
  // Negated, as every family is here, the prime implicants of ¬φ_○ are the prime implicates of φ_○.
  const all = faults
    ? faultListing(cases, "diagnoses", base.faults(), maxSize)
    : { space, weights, completeUpTo: Number.POSITIVE_INFINITY, set: space.primes(complement(consistent)) };
  if (!smallest || all.set === NO_CLAUSES) return all;
  const diagram = extract(space.table, all.set);
  const set = space.sets.upTo(all.set, shortestSizes(diagram)[diagram.root >> 2]);
  return { ...all, set, completeUpTo: Number.POSITIVE_INFINITY };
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
      ? given(literal).multiply(weights.probability(literal)).divide(holds).toNumber()
      : conditioning.notes.unknownDegree();
  };
}
