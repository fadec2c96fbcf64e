/** Answers a hypothesis, computing only the fields that were asked for. */

import * as Type from "@sinclair/typebox";
import { NO_CLAUSES } from "../diagram/clause-sets.js";
import { ImplicateError } from "../errors.js";
import { isBounded } from "../logic/field-bounds.js";
import { FALSE, type Formula, not } from "../logic/formula.js";
import { choice, onOff, type Values, whole } from "../options.js";
import { ByDiagram, ByTerms, type Degrees, evidenceOf } from "../query/degrees.js";
import { describe, type Listing, listingOf, ordersOf } from "../query/family.js";
import { faultListing } from "../query/faults.js";
import { type Finding, once } from "../query/finding.js";
import { Inquiry } from "../query/inquiry.js";
import type { OpenBase } from "../query/open-base.js";
import { searchFaults } from "../query/routes/by-corrections.js";
import type { TakenRoute } from "../query/routes/names.js";
import { sensitivities } from "../query/sensitivity.js";
import { boundsOf } from "../query/term-degrees.js";
import { TUNABLES } from "../tunables.js";
import { FAULT_OPTIONS, fieldsOption, wantedFields } from "./options.js";
import { type HypothesisQuestion, parseHypothesis } from "./question.js";
import {
  BOUNDS,
  byName,
  COUNT,
  DEGREE,
  EVIDENCE,
  FAMILY,
  NUMBER,
  namesIn,
  oneOf,
  orNull,
  REMARKS,
  TEXT,
  type TypeOf,
  WHOLE,
} from "./reply.js";

export const QUERY_FIELDS = [
  "support",
  "plausibility",
  "conflict",
  "supports",
  "quasiSupports",
  "evidence",
  "orders",
] as const;
const DEGREE_METHODS = ["bdd", "inclusion-exclusion", "abraham", "heidtmann"] as const;

const OPTIONS = {
  ...FAULT_OPTIONS,
  fields: fieldsOption(QUERY_FIELDS),
  /** Naming one adds `terms` to the answer. */
  degreeMethod: choice("How to compute degrees", DEGREE_METHODS, { byDefault: "bdd" }),
  /** Adds `bounds` to the answer, from the intersections of up to 2 · `bounds` + 1 quasi-supports. */
  bounds: whole("L: bound the support by the first 2L + 1 inclusion-exclusion sums"),
  sensitivity: onOff("Rank the assumptions by their effect on the support"),
};

const SENSITIVITY = Type.Object({
  assumption: TEXT,
  probability: DEGREE,
  /** Of the degree of support, with respect to that probability. `null` for a choice's only possible value. */
  derivative: NUMBER,
});

const REPLY = Type.Object({
  hypothesis: TEXT,
  /** The probability that the assumptions prove the hypothesis, given that they are consistent. */
  support: Type.Optional(DEGREE),
  /** The probability that they do not refute it; also `null` if its negation is outside the production field. */
  plausibility: Type.Optional(DEGREE),
  /** The prior probability that the assumptions contradict the knowledge. */
  conflict: Type.Optional(DEGREE),
  /** The minimal consistent conjunctions that prove the hypothesis. */
  supports: Type.Optional(FAMILY),
  /** The minimal conjunctions that prove it, contradictions included. */
  quasiSupports: Type.Optional(FAMILY),
  /** The prior probability that the evidence is possible. It is a decimal string, since it may be `"3.2e-1042"`. */
  evidence: Type.Optional(EVIDENCE),
  /** By size: how many supports there are, as a decimal string. */
  orders: Type.Optional(byName(COUNT)),
  degreeMethod: Type.Optional(oneOf(DEGREE_METHODS)),
  /** How many terms the method summed for the degree of support; for `bdd`, how many nodes. */
  terms: Type.Optional(WHOLE),
  /** On request, and where the support is out of reach. */
  bounds: Type.Optional(BOUNDS),
  /** For every assumption, the greatest effect first. */
  sensitivity: Type.Optional(orNull(Type.Array(SENSITIVITY))),
  ...REMARKS,
  via: Type.Unsafe<TakenRoute>(TEXT),
});

export type QueryField = (typeof QUERY_FIELDS)[number];
/** The fields of an answer for which none are named. */
export type UsualField = Exclude<QueryField, "evidence" | "orders">;
export interface QueryOptions<Field extends QueryField = QueryField> extends Values<typeof OPTIONS> {
  readonly fields?: readonly Field[];
}
/** An answer with whichever fields were asked for. */
export interface AnyAnswer extends TypeOf<typeof REPLY> {}
export type Answer<Field extends QueryField = UsualField> = Omit<AnyAnswer, QueryField> &
  Required<Pick<AnyAnswer, Field>>;
type Method = <Field extends QueryField = UsualField>(
  hypothesis: string,
  options?: QueryOptions<Field>,
) => Promise<Answer<Field>>;

export const query: HypothesisQuestion<typeof OPTIONS, AnyAnswer, Method> = {
  summary: "Find the supports and the degree of support of a hypothesis",
  examples: [
    ["alarm.db burglary --given alarm", "How well does the alarm support a burglary?"],
    ["alarm.db --batch queries.txt --fields support", "Many degrees at once"],
  ],
  hypothesis: "A formula",
  options: OPTIONS,
  reply: REPLY,
  answer: (base, input) => answerFormula(base, parseHypothesis(base, input.hypothesis), input.hypothesis, input),
  mentions: ({ hypothesis, supports, quasiSupports, sensitivity }) => [
    hypothesis.trim(),
    ...namesIn(supports),
    ...namesIn(quasiSupports),
    ...(sensitivity ?? []).map(({ assumption }) => assumption),
  ],
};

type Draft = { -readonly [Key in keyof AnyAnswer]?: AnyAnswer[Key] };

/** @internal The fast path and `info` call this with a formula that they have already read. */
export function answerFormula(base: OpenBase, hypothesis: Formula, text: string, options: QueryOptions): AnyAnswer {
  const { degreeMethod: method, bounds, sensitivity } = options;
  const wants = wantedFields(options.fields);
  base.stored.index.limitCache(base.budget.maxBytes);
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
