/** Minimal diagnoses, the prime implicants of ¬φ_○, and the probability of each assumption given ¬φ_○. */

import * as Type from "@sinclair/typebox";
import { usage } from "../check.js";
import { complement } from "../diagram/bdd.js";
import { NO_CLAUSES } from "../diagram/clause-sets.js";
import { extract, shortestSizes } from "../diagram/diagram.js";
import { FALSE } from "../logic/formula.js";
import { positive } from "../logic/literal.js";
import { option } from "../option-names.js";
import { list, onOff, type Values } from "../options.js";
import { forShare } from "../pool/resources.js";
import { cofactors } from "../probability/cofactors.js";
import { holdsUnknown } from "../probability/symbolic.js";
import type { Conditioning } from "../query/conditioning.js";
import { ByDiagram, evidenceOf } from "../query/degrees.js";
import { describe, type Listing } from "../query/family.js";
import { faultListing } from "../query/faults.js";
import type { Cases, Finding } from "../query/finding.js";
import { Inquiry } from "../query/inquiry.js";
import { nextTests, propositionsOf } from "../query/next-tests.js";
import type { OpenBase } from "../query/open-base.js";
import { searchFaults } from "../query/routes/by-corrections.js";
import type { Workspace } from "../query/workspace.js";
import { helpfulLiterals } from "../search/leading-diagnoses.js";
import type { Task } from "../solve/problem.js";
import { ifAffordable } from "../solve/take-turns.js";
import { TUNABLES } from "../tunables.js";
import { FAULT_OPTIONS, fieldsOption, wantedFields } from "./options.js";
import type { Question } from "./question.js";
import { byName, DEGREE, EVIDENCE, FAMILY, type Having, NUMBER, namesIn, REMARKS, TEXT, type TypeOf } from "./reply.js";

const FIELDS = ["diagnoses", "conflict", "posteriors", "priors", "evidence"] as const;

const OPTIONS = {
  ...FAULT_OPTIONS,
  fields: fieldsOption(FIELDS, "tests"),
  smallest: onOff("Only the diagnoses with the fewest literals"),
  /** Adds `tests` to the reply, for these propositions: names, or patterns with `*`. */
  tests: list("Rank these propositions (a comma list; * allowed) by what observing each would tell", { commas: true }),
};

const TEST = Type.Object({
  proposition: TEXT,
  /** The bits that observing it is expected to tell of the assumptions. */
  information: NUMBER,
  /** Its degree of support, and that of its negation. The rest is undecided, and counts half for each outcome. */
  proved: DEGREE,
  refuted: DEGREE,
});

const REPLY = Type.Object({
  conflict: Type.Optional(DEGREE),
  /** On request: the prior probability that the evidence is possible, as a decimal string. */
  evidence: Type.Optional(EVIDENCE),
  /** The minimal conjunctions under which the evidence is possible, whatever the other assumptions are. */
  diagnoses: Type.Optional(FAMILY),
  /** By name: the probability of each assumption, given that the assumptions agree with the evidence. */
  posteriors: Type.Optional(byName(DEGREE)),
  /** On request: the same before the evidence. */
  priors: Type.Optional(byName(DEGREE)),
  /** On request, the most informative first. */
  tests: Type.Optional(Type.Array(TEST)),
  ...REMARKS,
});

export type DiagnosisField = (typeof FIELDS)[number];
export interface DiagnoseOptions<Field extends DiagnosisField = DiagnosisField> extends Values<typeof OPTIONS> {
  readonly fields?: readonly Field[];
}
export interface Diagnosis extends Having<TypeOf<typeof REPLY>, "conflict" | "diagnoses" | "posteriors"> {}
type Narrowed<Field> = Omit<Diagnosis, Exclude<DiagnosisField, Field>>;
type Method = {
  <Field extends DiagnosisField = DiagnosisField>(
    options: Having<DiagnoseOptions<Field>, "tests">,
  ): Promise<Narrowed<Field> & Required<Pick<Diagnosis, "tests">>>;
  <Field extends DiagnosisField = DiagnosisField>(options?: DiagnoseOptions<Field>): Promise<Narrowed<Field>>;
};

export const diagnose: Question<typeof OPTIONS, Partial<Diagnosis>, Method> = {
  summary: "Find the minimal diagnoses, and each assumption's posterior",
  examples: [["car.db --given 'key_turned & !starts' --faults", "Which parts may have failed?"]],
  options: OPTIONS,
  reply: REPLY,
  answer,
  mentions: ({ diagnoses, tests = [], posteriors = {} }) => [
    ...namesIn(diagnoses),
    ...tests.map(({ proposition }) => proposition),
    ...Object.keys(posteriors),
  ],
};

function answer(base: OpenBase, options: DiagnoseOptions): Partial<Diagnosis> {
  const wants = wantedFields<DiagnosisField | "tests">(options.fields);
  if (options.fields !== undefined && wants("tests") && options.tests === undefined)
    throw usage(`the field tests needs ${option("tests")}`);
  const inquiry = new Inquiry(base, options);
  const { notes } = inquiry;
  const testable = options.tests === undefined ? undefined : propositionsOf(base.stored, options.tests);
  const finding = inquiry.about(FALSE, { share: testable ? TUNABLES.search.hypothesis : 1 });
  const diagnoses = wants("diagnoses") ? describe(diagnosesOf(inquiry, finding, options), options) : undefined;
  const byAssumption = (space: Workspace, of: (level: number) => number | null): Diagnosis["posteriors"] =>
    Object.fromEntries(space.assumptions.map((level) => [space.nameAt(level), of(level)]));
  const posteriors = (): Diagnosis["posteriors"] => {
    const conditioning = finding.cases()?.conditioning;
    return conditioning
      ? byAssumption(conditioning.space, posteriorIn(conditioning))
      : byAssumption(base.space, () => notes.outOfReach());
  };
  return {
    ...(wants("conflict") && { conflict: new ByDiagram(notes).conflict(finding) }),
    ...(wants("evidence") && { evidence: evidenceOf(finding, notes) }),
    ...(diagnoses && { diagnoses }),
    ...(wants("posteriors") && { posteriors: posteriors() }),
    ...(wants("priors") && {
      priors: byAssumption(base.space, (level) => inquiry.weightsIn(base.space).probabilities[level]),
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
    const all = (): Listing => allDiagnoses(cases, base, options);
    return searched
      ? ifAffordable(() => space.within(forShare(inquiry.searchResources(), TUNABLES.search.whole), all))
      : all();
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
