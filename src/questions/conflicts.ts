/** The minimal contradictions under the evidence, and their probability. */

import * as Type from "@sinclair/typebox";
import type { Goal } from "../engines/engine.js";
import { FALSE } from "../logic/formula.js";
import type { Values } from "../options.js";
import { Inquiry } from "../plan/inquiry.js";
import { describe } from "../query/family.js";
import { listingOf, nothingFound } from "../query/listing.js";
import type { OpenBase } from "../query/open-base.js";
import { ifExact } from "../schedule/scheduler.js";
import { FAULT_OPTIONS, fieldsOption, wantedFields } from "./options.js";
import type { OnDegrees, Question } from "./question.js";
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
  goals,
  answer,
  mentions: ({ contradictions }) => namesIn(contradictions),
};

type Goals = { conflict?: Goal<"masses">; contradictions?: Goal<"supports">; cutSets?: Goal<"cutSets"> };

function goals(_: Inquiry, { fields, faults, maxSize }: ConflictOptions): Goals {
  const wants = wantedFields(fields);
  const hypothesis = FALSE;
  return {
    ...((wants("conflict") || wants("evidence")) && { conflict: { kind: "masses", hypothesis } }),
    ...(wants("contradictions") &&
      (faults
        ? { cutSets: { kind: "cutSets", hypothesis, list: "contradictions", maxSize } }
        : { contradictions: { kind: "supports", hypothesis } })),
  };
}

function answer(base: OpenBase, options: ConflictOptions, onDegrees?: OnDegrees): Partial<Conflicts> {
  const wants = wantedFields(options.fields);
  const inquiry = new Inquiry(base, options);
  if (!(wants("conflict") || wants("evidence") || options.faults)) inquiry.only = "contradictions";
  const [{ contradictions, cutSets }, degrees] = inquiry.reachWithDegrees(
    goals(inquiry, options),
    ({ conflict }) => inquiry.notes.priorsOf(ifExact(conflict), wants),
    onDegrees,
  );
  if (cutSets) inquiry.noteGuesses(undefined);
  const listing = cutSets?.value ?? listingOf(contradictions?.value ?? nothingFound(base.space), "contradictions");
  return {
    ...degrees,
    ...(wants("contradictions") && { contradictions: describe(listing, options) }),
    ...inquiry.remarks,
  };
}
