/** Answers a hypothesis, computing only the fields that were asked for. */

import { checkChoice, checkWhole, usage } from "../check.js";
import { ImplicateError } from "../errors.js";
import { parseFormula } from "../formats/kb/formula.js";
import { FALSE, type Formula, not } from "../logic/formula.js";
import { ByDiagram, ByTerms, type Degrees } from "./degrees.js";
import { describe } from "./family.js";
import { wantedFields } from "./fields.js";
import { checkListOptions, Inquiry } from "./inquiry.js";
import type { OpenBase } from "./open-base.js";
import { sensitivities } from "./sensitivity.js";
import { boundsOf } from "./term-degrees.js";
import { type Answer, DEGREE_METHODS, QUERY_FIELDS, type QueryOptions } from "./types.js";

type Draft = { -readonly [Key in keyof Answer]?: Answer[Key] };

export function parseHypothesis({ stored }: OpenBase, text: unknown): Formula {
  if (typeof text !== "string") throw usage("the hypothesis must be a string");
  return parseFormula(text, stored.names);
}

export function checkQueryOptions(options: QueryOptions): void {
  checkListOptions(options);
  checkChoice("degreeMethod", options.degreeMethod, DEGREE_METHODS);
  checkWhole("bounds", options.bounds, 0);
  wantedFields(options.fields, QUERY_FIELDS);
}

export function query(base: OpenBase, text: string, options: QueryOptions): Answer {
  checkQueryOptions(options);
  const { degreeMethod: method, bounds, sensitivity } = options;
  const wants = wantedFields(options.fields, QUERY_FIELDS);
  const hypothesis = parseHypothesis(base, text);
  const supportsOnly =
    QUERY_FIELDS.every((field) => wants(field) === (field === "supports")) && bounds === undefined && !sensitivity;
  const inquiry = new Inquiry(base, options, {
    supportsOf: supportsOnly ? hypothesis : undefined,
    asksTwice: wants("plausibility"),
  });
  const { notes } = inquiry;
  const degrees = method === undefined || method === "bdd" ? new ByDiagram(notes) : new ByTerms(method, notes);
  const finding = inquiry.about(hypothesis);
  const answer: Draft = { hypothesis: text };
  if (wants("support")) answer.support = degrees.support(finding);
  // The lists come before the plausibility, which gets whatever time a search has left.
  const found = wants("supports") || wants("quasiSupports") ? finding.sets() : undefined;
  if (wants("plausibility")) answer.plausibility = plausibility(inquiry, degrees, hypothesis);
  if (wants("conflict")) answer.conflict = degrees.conflict(wants("support") ? finding : inquiry.about(FALSE));
  if (found !== undefined) {
    const { sets } = found.space;
    const quasiSupports = sets.productAll(found.factors);
    const supports = wants("supports") ? sets.difference(quasiSupports, found.contradictions) : undefined;
    if (supports !== undefined) answer.supports = describe(found, supports, options);
    if (wants("quasiSupports"))
      answer.quasiSupports = supports === quasiSupports ? answer.supports : describe(found, quasiSupports, options);
  }
  if (method !== undefined && wants("support"))
    Object.assign(answer, { degreeMethod: method, terms: degrees.terms(finding) });
  if (bounds !== undefined) answer.bounds = boundsOf(finding.sets(), bounds);
  else if (answer.support === null && finding.cases() === undefined)
    answer.bounds = { ...finding.interval(), terms: 0 };
  if (sensitivity) {
    const cases = finding.cases();
    answer.sensitivity = cases === undefined ? notes.outOfReach() : sensitivities(cases);
  }
  answer.via = inquiry.via;
  return Object.assign(answer, notes.field) as Answer;
}

function plausibility(inquiry: Inquiry, degrees: Degrees, hypothesis: Formula): number | null {
  try {
    return degrees.plausibility(inquiry.about(not(hypothesis)));
  } catch (error) {
    if (!(error instanceof ImplicateError && error.code === "outside-field")) throw error;
    return inquiry.notes.add(`no plausibility: ${error.message}`);
  }
}
