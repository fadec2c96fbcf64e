/** Answers a hypothesis, computing only the fields that were asked for. */
import { checkChoice, checkWhole, texts, usage } from "../check.js";
import { parseFormula } from "../formats/kb/formula.js";
import { FALSE, type Formula, not } from "../logic/formula.js";
import { BY_DIAGRAM, ByTerms, type Degrees } from "./degrees.js";
import { describe } from "./family.js";
import { checkListOptions, Inquiry } from "./inquiry.js";
import type { OpenBase } from "./open-base.js";
import { OutsideField } from "./quasi-supports.js";
import { sensitivities } from "./sensitivity.js";
import { boundsOf } from "./term-degrees.js";
import {
  type Answer,
  type Conflicts,
  DEGREE_METHODS,
  type ListOptions,
  QUERY_FIELDS,
  type QueryField,
  type QueryOptions,
} from "./types.js";

type Draft = { -readonly [Key in keyof Answer]?: Answer[Key] };

export function parseHypothesis({ stored }: OpenBase, text: unknown): Formula {
  if (typeof text !== "string") throw usage("the hypothesis must be a string");
  return parseFormula(text, stored.names);
}

export function checkQueryOptions(options: QueryOptions): void {
  checkListOptions(options);
  checkChoice("degreeMethod", options.degreeMethod, DEGREE_METHODS);
  checkWhole("bounds", options.bounds, 0);
  // Every answer names its hypothesis and route, so asking for them is no mistake.
  for (const field of texts("fields", options.fields))
    if (field !== "hypothesis" && field !== "via") checkChoice("fields", field, QUERY_FIELDS);
}

export function query(base: OpenBase, text: string, options: QueryOptions): Answer {
  checkQueryOptions(options);
  const { degreeMethod: method, bounds, sensitivity } = options;
  const fields = options.fields === undefined ? undefined : texts("fields", options.fields);
  const wants = (field: QueryField): boolean => fields === undefined || fields.includes(field);
  const hypothesis = parseHypothesis(base, text);
  const supportsOnly = fields?.length === 1 && fields[0] === "supports" && bounds === undefined && !sensitivity;
  const inquiry = new Inquiry(base, options, supportsOnly ? hypothesis : undefined);
  const degrees = method === undefined || method === "bdd" ? BY_DIAGRAM : new ByTerms(method, inquiry.notes);
  const finding = inquiry.about(hypothesis);
  const answer: Draft = { hypothesis: text };
  if (wants("support")) answer.support = degrees.support(finding);
  if (wants("plausibility")) answer.plausibility = plausibility(inquiry, degrees, hypothesis);
  if (wants("conflict")) answer.conflict = degrees.conflict(wants("support") ? finding : inquiry.about(FALSE));
  if (wants("supports") || wants("quasiSupports")) {
    const { space, weights, factors, contradictions } = finding.sets();
    const quasiSupports = space.sets.productAll(factors);
    const supports = wants("supports") ? space.sets.difference(quasiSupports, contradictions) : undefined;
    if (supports !== undefined) answer.supports = describe(space, weights, supports, options);
    if (wants("quasiSupports")) {
      answer.quasiSupports =
        supports === quasiSupports ? answer.supports : describe(space, weights, quasiSupports, options);
    }
  }
  if (method !== undefined && wants("support"))
    Object.assign(answer, { degreeMethod: method, terms: degrees.terms(finding) });
  if (bounds !== undefined) answer.bounds = boundsOf(finding.sets(), bounds);
  if (sensitivity) answer.sensitivity = sensitivities(finding.cases());
  answer.via = inquiry.via;
  return Object.assign(answer, inquiry.notes.field) as Answer;
}

function plausibility(inquiry: Inquiry, degrees: Degrees, hypothesis: Formula): number | null {
  try {
    return degrees.plausibility(inquiry.about(not(hypothesis)));
  } catch (error) {
    if (!(error instanceof OutsideField)) throw error;
    return inquiry.notes.add(`no plausibility: ${error.message}`);
  }
}

export function conflicts(base: OpenBase, options: ListOptions): Conflicts {
  const finding = new Inquiry(base, options).about(FALSE);
  const { space, weights, contradictions } = finding.sets();
  return { conflict: BY_DIAGRAM.conflict(finding), contradictions: describe(space, weights, contradictions, options) };
}
