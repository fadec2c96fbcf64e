/** Minimal diagnoses, the prime implicants of ¬φ_○, and the probability of each assumption given ¬φ_○. */

import * as Type from "@sinclair/typebox";
import { usage } from "../check.js";
import type { Goal } from "../engines/engine.js";
import { FALSE } from "../logic/formula.js";
import { negate, positive } from "../logic/literal.js";
import { option } from "../option-names.js";
import { list, onOff, type Values } from "../options.js";
import { Inquiry } from "../plan/inquiry.js";
import { literalDegrees, literalsGoal } from "../plan/literal-degrees.js";
import { posteriorsOf } from "../probability/masses.js";
import { describe } from "../query/family.js";
import { nothingFound } from "../query/listing.js";
import { nextTests, propositionsOf } from "../query/next-tests.js";
import type { OpenBase } from "../query/open-base.js";
import { ifExact } from "../schedule/scheduler.js";
import { FAULT_OPTIONS, fieldsOption, wantedFields } from "./options.js";
import type { OnDegrees, Question } from "./question.js";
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
  goals,
  answer,
  mentions: ({ diagnoses, tests = [], posteriors = {} }) => [
    ...namesIn(diagnoses),
    ...tests.map(({ proposition }) => proposition),
    ...Object.keys(posteriors),
  ],
};

type Goals = { diagnoses?: Goal<"diagnoses">; degrees?: Goal<"masses">; tests?: Goal<"literals"> };

function goals(inquiry: Inquiry, options: DiagnoseOptions): Goals {
  const { fields, tests, faults, smallest, limit, maxSize, containing } = options;
  const wants = wantedFields<DiagnosisField | "tests">(fields);
  if (fields !== undefined && wants("tests") && tests === undefined)
    throw usage(`the field tests needs ${option("tests")}`);
  const hypothesis = FALSE;
  const tested = tests === undefined ? [] : propositionsOf(inquiry.base.stored, tests).map(positive);
  return {
    ...(wants("diagnoses") && {
      diagnoses: { kind: "diagnoses", hypothesis, faults, smallest, limit, maxSize, containing },
    }),
    ...((wants("conflict") || wants("evidence") || wants("posteriors")) && {
      degrees: { kind: "masses", hypothesis, derivatives: wants("posteriors") ? "posteriors" : undefined },
    }),
    ...(tests !== undefined && {
      tests: literalsGoal(
        inquiry,
        tested.flatMap((literal) => [literal, negate(literal)]),
      ),
    }),
  };
}

function answer(base: OpenBase, options: DiagnoseOptions, onDegrees?: OnDegrees): Partial<Diagnosis> {
  const wants = wantedFields(options.fields);
  const inquiry = new Inquiry(base, options);
  const { notes, weights } = inquiry;
  const wanted = goals(inquiry, options);
  const [{ diagnoses, degrees, tests }, priors] = inquiry.reachWithDegrees(
    wanted,
    (reached) => notes.priorsOf(ifExact(reached.degrees), wants),
    onDegrees,
  );
  if (options.faults && diagnoses) inquiry.noteGuesses(diagnoses.value);
  const masses = ifExact(degrees);
  const byAssumption = (of: (variable: number) => number | null): Diagnosis["posteriors"] =>
    Object.fromEntries(base.assumptions().map((variable) => [base.stored.symbols[variable].name, of(variable)]));
  const posterior = wants("posteriors") && masses ? posteriorsOf(masses, weights) : undefined;
  const degreeOf = wanted.tests && tests && literalDegrees(inquiry, wanted.tests, tests);
  return {
    ...priors,
    ...(diagnoses && { diagnoses: describe(diagnoses.value ?? nothingFound(base.space), options) }),
    ...(wants("posteriors") && {
      posteriors: byAssumption((variable) => notes.orNull(posterior?.(positive(variable)))),
    }),
    ...(wants("priors") && { priors: byAssumption((variable) => weights.probabilities[variable]) }),
    ...(degreeOf && {
      tests: nextTests(base.stored, propositionsOf(base.stored, options.tests ?? []), (literal) =>
        notes.numberOf(degreeOf(literal)),
      ),
    }),
    ...inquiry.remarks,
  };
}
