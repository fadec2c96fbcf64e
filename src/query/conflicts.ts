/** The minimal contradictions under the evidence, and their probability. */
import { FALSE } from "../logic/formula.js";
import { ByDiagram } from "./degrees.js";
import { describe } from "./family.js";
import { wantedFields } from "./fields.js";
import { Inquiry } from "./inquiry.js";
import type { OpenBase } from "./open-base.js";
import { CONFLICT_FIELDS, type ConflictOptions, type Conflicts, type Family } from "./types.js";

export function conflicts(base: OpenBase, options: ConflictOptions): Partial<Conflicts> {
  const wants = wantedFields(options.fields, CONFLICT_FIELDS);
  const inquiry = new Inquiry(base, options);
  const finding = inquiry.about(FALSE);
  const contradictions = (): Family => describe(finding.sets(), finding.sets().contradictions, options);
  return {
    ...(wants("conflict") && { conflict: new ByDiagram(inquiry.notes).conflict(finding) }),
    ...(wants("contradictions") && { contradictions: contradictions() }),
    ...inquiry.searched,
    ...inquiry.notes.field,
  };
}
