/** The minimal contradictions under the evidence, and their probability. */

import * as Type from "@sinclair/typebox";
import { NO_CLAUSES } from "../diagram/clause-sets.js";
import { FALSE } from "../logic/formula.js";
import type { Values } from "../options.js";
import { ByDiagram, evidenceOf } from "../query/degrees.js";
import { describe, type Listing, listingOf } from "../query/family.js";
import { faultListing } from "../query/faults.js";
import { Inquiry } from "../query/inquiry.js";
import type { OpenBase } from "../query/open-base.js";
import { FAULT_OPTIONS, fieldsOption, wantedFields } from "./options.js";
import type { Question } from "./question.js";
import { DEGREE, EVIDENCE, FAMILY, type Having, namesIn, REMARKS, type TypeOf } from "./reply.js";

const FIELDS = ["contradictions", "conflict", "evidence"] as const;
const OPTIONS = { ...FAULT_OPTIONS, fields: fieldsOption(FIELDS) };

const REPLY = Type.Object({
  /** The prior probability that the assumptions contradict the knowledge. */
  conflict: Type.Optional(DEGREE),
  /** On request: the prior probability that the evidence is possible, as a decimal string. */
  evidence: Type.Optional(EVIDENCE),
  contradictions: Type.Optional(FAMILY),
  ...REMARKS,
});

type ConflictField = (typeof FIELDS)[number];
export interface ConflictOptions<Field extends ConflictField = ConflictField> extends Values<typeof OPTIONS> {
  readonly fields?: readonly Field[];
}
export interface Conflicts extends Having<TypeOf<typeof REPLY>, "conflict" | "contradictions"> {}
type Method = <Field extends ConflictField = ConflictField>(
  options?: ConflictOptions<Field>,
) => Promise<Omit<Conflicts, Exclude<ConflictField, Field>>>;

export const conflicts: Question<typeof OPTIONS, Partial<Conflicts>, Method> = {
  summary: "List the minimal sets of assumptions that cannot all hold",
  examples: [["alarm.db --given '!alarm'", "What does a silent alarm rule out?"]],
  options: OPTIONS,
  reply: REPLY,
  answer,
  mentions: ({ contradictions }) => namesIn(contradictions),
};

function answer(base: OpenBase, options: ConflictOptions): Partial<Conflicts> {
  const wants = wantedFields(options.fields);
  const inquiry = new Inquiry(base, options, {
    contradictionsOnly: !(wants("conflict") || wants("evidence") || options.faults),
  });
  const finding = inquiry.about(FALSE);
  const contradictions = (): Listing => {
    if (!options.faults) return listingOf(finding.sets(), finding.sets().contradictions);
    const cases = finding.cases();
    if (cases !== undefined) return faultListing(cases, "contradictions", base.faults(), options.maxSize);
    return { space: base.space, weights: base.space.weights, completeUpTo: -1, set: NO_CLAUSES };
  };
  return {
    ...(wants("conflict") && { conflict: new ByDiagram(inquiry.notes).conflict(finding) }),
    ...(wants("evidence") && { evidence: evidenceOf(finding, inquiry.notes) }),
    ...(wants("contradictions") && { contradictions: describe(contradictions(), options) }),
    ...inquiry.searched,
    ...inquiry.notes.field,
  };
}
