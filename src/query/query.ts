/** Answers a hypothesis, computing only the fields that were asked for. */
import { checkChoice, checkWhole, texts, usage } from "../check.js";
import { parseFormula } from "../formats/kb/formula.js";
import { type Formula, not } from "../logic/formula.js";
import { ByDiagram, ByTerms, type Degrees } from "./degrees.js";
import { checkListOptions, Evidence } from "./evidence.js";
import { describe } from "./family.js";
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
import type { Workspace } from "./workspace.js";

type Draft = { -readonly [Key in keyof Answer]?: Answer[Key] };

export function parseHypothesis(space: Workspace, text: unknown): Formula {
  if (typeof text !== "string") throw usage("the hypothesis must be a string");
  return parseFormula(text, space.base.names);
}

export function checkQueryOptions(options: QueryOptions): void {
  checkListOptions(options);
  checkChoice("degreeMethod", options.degreeMethod, DEGREE_METHODS);
  checkWhole("bounds", options.bounds, 0);
  // Every answer names its hypothesis and route, so asking for them is no mistake.
  for (const field of texts("fields", options.fields))
    if (field !== "hypothesis" && field !== "via") checkChoice("fields", field, QUERY_FIELDS);
}

export function query(space: Workspace, text: string, options: QueryOptions): Answer {
  checkQueryOptions(options);
  const { degreeMethod: method, bounds, sensitivity } = options;
  const fields = options.fields === undefined ? undefined : texts("fields", options.fields);
  const wants = (field: QueryField): boolean => fields === undefined || fields.includes(field);
  const hypothesis = parseHypothesis(space, text);
  const supportsOnly = fields?.length === 1 && fields[0] === "supports" && bounds === undefined && !sensitivity;
  const evidence = new Evidence(space, options, supportsOnly ? hypothesis : undefined);
  const { weights, contradictions } = evidence;
  const degrees = method === undefined || method === "bdd" ? new ByDiagram(evidence) : new ByTerms(evidence, method);
  const lists = wants("supports") || wants("quasiSupports");
  const factors = lists || wants("support") || sensitivity || bounds !== undefined ? evidence.factors(hypothesis) : [];
  const answer: Draft = { hypothesis: text };
  if (wants("support")) answer.support = degrees.support(factors);
  if (wants("plausibility")) answer.plausibility = plausibility(evidence, degrees, hypothesis);
  if (wants("conflict")) answer.conflict = degrees.conflict();
  if (lists) {
    const quasiSupports = space.sets.productAll(factors);
    const supports = wants("supports") ? space.sets.difference(quasiSupports, contradictions) : undefined;
    if (supports !== undefined) answer.supports = describe(space, weights, supports, options);
    if (wants("quasiSupports")) {
      answer.quasiSupports =
        supports === quasiSupports ? answer.supports : describe(space, weights, quasiSupports, options);
    }
  }
  if (method !== undefined && wants("support"))
    Object.assign(answer, { degreeMethod: method, terms: degrees.terms(factors) });
  if (bounds !== undefined) answer.bounds = boundsOf(evidence, bounds, space.sets.productAll(factors));
  if (sensitivity) answer.sensitivity = sensitivities(evidence, evidence.proving(factors));
  answer.via = evidence.finder.via;
  if (evidence.notes.length > 0) answer.notes = evidence.notes;
  return answer as Answer;
}

function plausibility(evidence: Evidence, degrees: Degrees, hypothesis: Formula): number | null {
  try {
    return degrees.plausibility(evidence.factors(not(hypothesis)));
  } catch (error) {
    if (!(error instanceof OutsideField)) throw error;
    return evidence.unavailable(`no plausibility: ${error.message}`);
  }
}

export function conflicts(space: Workspace, options: ListOptions): Conflicts {
  const evidence = new Evidence(space, options);
  return {
    conflict: evidence.conflict(),
    contradictions: describe(space, evidence.weights, evidence.contradictions, options),
  };
}
