/** The minimal contradictions under the evidence, and their probability. */

import { NO_CLAUSES } from "../diagram/clause-sets.js";
import { FALSE } from "../logic/formula.js";
import { ByDiagram, evidenceOf } from "./degrees.js";
import { describe, type Listing, listingOf } from "./family.js";
import { faultListing } from "./faults.js";
import { wantedFields } from "./fields.js";
import { Inquiry } from "./inquiry.js";
import type { OpenBase } from "./open-base.js";
import { CONFLICT_FIELDS, type ConflictOptions, type Conflicts } from "./types.js";

export function conflicts(base: OpenBase, options: ConflictOptions): Partial<Conflicts> {
  const wants = wantedFields(options.fields, CONFLICT_FIELDS);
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
