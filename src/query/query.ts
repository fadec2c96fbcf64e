/** Answers a hypothesis, computing only the fields that were asked for. */

import { checkChoice, checkWhole, usage } from "../check.js";
import { NO_CLAUSES } from "../diagram/clause-sets.js";
import { ImplicateError } from "../errors.js";
import { parseFormula } from "../formats/kb/formula.js";
import { isBounded } from "../logic/field-bounds.js";
import { FALSE, type Formula, not } from "../logic/formula.js";
import { TUNABLES } from "../tunables.js";
import { ByDiagram, ByTerms, type Degrees, evidenceOf } from "./degrees.js";
import { describe, type Listing, listingOf, ordersOf } from "./family.js";
import { faultListing } from "./faults.js";
import { wantedFields } from "./fields.js";
import { type Finding, once } from "./finding.js";
import { checkListOptions, Inquiry } from "./inquiry.js";
import type { OpenBase } from "./open-base.js";
import { searchFaults } from "./routes/by-corrections.js";
import { sensitivities } from "./sensitivity.js";
import { boundsOf } from "./term-degrees.js";
import { type AnyAnswer, DEGREE_METHODS, QUERY_FIELDS, type QueryOptions } from "./types.js";

type Draft = { -readonly [Key in keyof AnyAnswer]?: AnyAnswer[Key] };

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

/** The options have been checked. */
export function answerFormula(base: OpenBase, hypothesis: Formula, text: string, options: QueryOptions): AnyAnswer {
  const { degreeMethod: method, bounds, sensitivity } = options;
  const wants = wantedFields(options.fields, QUERY_FIELDS);
  const supportsOnly =
    QUERY_FIELDS.every((field) => wants(field) === (field === "supports")) &&
    bounds === undefined &&
    !sensitivity &&
    !options.faults;
  const inquiry = new Inquiry(base, options, {
    supportsOf: supportsOnly ? hypothesis : undefined,
  });
  const { notes } = inquiry;
  const degrees = method === undefined || method === "bdd" ? new ByDiagram(notes) : new ByTerms(method, notes);
  const finding = inquiry.about(hypothesis, { share: wants("plausibility") ? TUNABLES.search.hypothesis : 1 });
  const answer: Draft = { hypothesis: text };
  if (wants("support")) answer.support = degrees.support(finding);
  // The lists come before the plausibility, which gets whatever time a search has left.
  const lists =
    wants("supports") || wants("quasiSupports") || wants("orders")
      ? listsOf(inquiry, finding, hypothesis, options)
      : undefined;
  if (wants("plausibility")) answer.plausibility = plausibility(inquiry, degrees, hypothesis, finding);
  if (wants("conflict")) answer.conflict = degrees.conflict(wants("support") ? finding : inquiry.about(FALSE));
  if (wants("evidence")) answer.evidence = evidenceOf(wants("support") ? finding : inquiry.about(FALSE), notes);
  if (lists !== undefined) {
    if (wants("supports")) answer.supports = describe(lists.supports(), options);
    if (wants("quasiSupports")) {
      const [quasi, plain] = [lists.quasiSupports(), answer.supports && lists.supports()];
      answer.quasiSupports =
        quasi.set === plain?.set && quasi.completeUpTo === plain.completeUpTo
          ? answer.supports
          : describe(quasi, options);
    }
    if (wants("orders")) {
      const { completeUpTo } = lists.supports();
      answer.orders = ordersOf(lists.supports(), options);
      if (completeUpTo < (options.maxSize ?? Number.POSITIVE_INFINITY))
        notes.add("the orders count only the supports that were found");
    }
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
  return Object.assign(answer, notes.field) as AnyAnswer;
}

function listsOf(
  inquiry: Inquiry,
  finding: Finding,
  hypothesis: Formula,
  options: QueryOptions,
): Record<"supports" | "quasiSupports", () => Listing> {
  if (!options.faults) {
    const found = finding.sets();
    const { sets } = found.space;
    const quasiSupports = sets.productAll(found.factors);
    return {
      supports: once(() => listingOf(found, sets.difference(quasiSupports, found.contradictions))),
      quasiSupports: () => listingOf(found, quasiSupports),
    };
  }
  const [cases, faults] = [finding.cases(), inquiry.base.faults()];
  if (cases !== undefined) {
    return {
      supports: once(() => faultListing(cases, "supports", faults, options.maxSize)),
      quasiSupports: () => faultListing(cases, "quasiSupports", faults, options.maxSize),
    };
  }
  const found = searchFaults(inquiry, faults, options, hypothesis);
  // A smaller set that is a contradiction could take the place of any of these.
  const isSame = inquiry.evidence.given.length === 0 && inquiry.base.search.hasOnlyDefinitions();
  return {
    supports: () => found,
    quasiSupports: () => (isSame ? found : { ...found, completeUpTo: -1, set: NO_CLAUSES }),
  };
}

function plausibility(inquiry: Inquiry, degrees: Degrees, hypothesis: Formula, finding: Finding): number | null {
  const { bounds, header } = inquiry.base.stored;
  // A fault tree hides the negations of its tops by default, and they are not worth a search where a lookup serves.
  const searchesHidden = isBounded(bounds) && (header.top === "[]" || finding.searched !== undefined);
  try {
    return degrees.plausibility(inquiry.about(not(hypothesis), { searchesHidden }));
  } catch (error) {
    if (!(error instanceof ImplicateError && error.code === "outside-field")) throw error;
    return inquiry.notes.add(`no plausibility: ${error.message}`);
  }
}
