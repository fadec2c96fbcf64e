/** Answers a hypothesis, computing only the fields that were asked for. */

import * as Type from "@sinclair/typebox";
import type { Goal } from "../engines/engine.js";
import { covers } from "../logic/completeness.js";
import { FALSE, type Formula } from "../logic/formula.js";
import { negate, positive } from "../logic/literal.js";
import { choice, onOff, type Values, whole } from "../options.js";
import type { Reached } from "../plan/execute.js";
import { Inquiry, type ReachedGoals, supportOf } from "../plan/inquiry.js";
import { negationOf } from "../plan/planner.js";
import { influenceOf } from "../probability/influence.js";
import { type Degree, degreeOf, type Interval, type Masses, type Totals } from "../probability/masses.js";
import { TERM_METHODS } from "../probability/term-methods.js";
import { describe, ordersOf } from "../query/family.js";
import { type Listing, listingOf, nothingFound } from "../query/listing.js";
import type { OpenBase } from "../query/open-base.js";
import type { TakenRoute } from "../query/routes.js";
import { boundsOf, totalsByTerms } from "../query/term-degrees.js";
import { ifExact } from "../schedule/scheduler.js";
import { FAULT_OPTIONS, fieldsOption, wantedFields } from "./options.js";
import { type HypothesisQuestion, type OnDegrees, totalNamed } from "./question.js";
import {
  BOUNDS,
  byName,
  COUNT,
  DEGREE,
  EVIDENCE,
  FAMILY,
  familyWith,
  NUMBER,
  namesIn,
  oneOf,
  orNull,
  REMARKS,
  TEXT,
  type TypeOf,
  WHOLE,
} from "./reply.js";
import { type CutSet, cutSetsOfTop, withShares } from "./top-cut-sets.js";
import { answerTotal } from "./total-answer.js";
import { numbered, weightedHypotheses } from "./totals.js";

export const QUERY_FIELDS = [
  "support",
  "plausibility",
  "conflict",
  "supports",
  "quasiSupports",
  "evidence",
  "orders",
] as const;
const DEGREE_METHODS = ["bdd", ...TERM_METHODS] as const;

const OPTIONS = {
  ...FAULT_OPTIONS,
  fields: fieldsOption(QUERY_FIELDS),
  /** Naming one adds `terms` to the answer. */
  degreeMethod: choice("How to compute degrees", DEGREE_METHODS, { byDefault: "bdd" }),
  /** Adds `bounds` to the answer, from the intersections of up to 2 · `bounds` + 1 quasi-supports. */
  bounds: whole("L: bound the support by the first 2L + 1 inclusion-exclusion sums"),
  /** The command's text has them by default. */
  cutSets: onOff("For a top: add its cut sets and their shares, if they differ from its supports"),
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
  /** Of a total, beside `support`. */
  frequency: Type.Optional(NUMBER),
  /** The probability that they do not refute it; also `null` if its negation is outside the production field. */
  plausibility: Type.Optional(DEGREE),
  /** The prior probability that the assumptions contradict the knowledge. */
  conflict: Type.Optional(DEGREE),
  /** The minimal consistent conjunctions that prove the hypothesis. */
  supports: Type.Optional(FAMILY),
  /** On request, for a top whose cut sets are not its supports, and always with `faults`. */
  cutSets: Type.Optional(familyWith<CutSet>({ share: NUMBER })),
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
  goals(inquiry, input) {
    const terms = weightedHypotheses(inquiry.base, input.hypothesis, input);
    const each = terms.map(({ formula }) => goalsOf(inquiry, formula, input));
    return Object.assign(
      {},
      ...Object.keys(each[0]).map((name) =>
        numbered(
          name,
          each.map((goals) => goals[name as keyof Goals]),
        ),
      ),
    );
  },
  answer(base, input, onDegrees) {
    const { hypothesis: text } = input;
    const terms = weightedHypotheses(base, text, input);
    if (totalNamed(base, text) === undefined) return answerFormula(base, terms[0].formula, text, input, onDegrees);
    const fields = QUERY_FIELDS.filter(wantedFields(input.fields));
    return answerTotal(terms, { ...input, fields, cutSets: false }, (formula, options) =>
      answerFormula(base, formula, text, options),
    );
  },
  mentions: ({ hypothesis, cutSets, supports, quasiSupports, sensitivity }) => [
    hypothesis.trim(),
    ...namesIn(cutSets),
    ...namesIn(supports),
    ...namesIn(quasiSupports),
    ...(sensitivity ?? []).map(({ assumption }) => assumption),
  ],
};

type Draft = { -readonly [Key in keyof AnyAnswer]?: AnyAnswer[Key] };

type Goals = {
  degrees?: Goal<"masses">;
  supports?: Goal<"supports">;
  cutSets?: Goal<"cutSets">;
  quasiCutSets?: Goal<"cutSets">;
  plausibility?: Goal<"masses" | "supports">;
  /** The conflict, for a question that wants no other degree. */
  conflict?: Goal<"masses" | "supports">;
};

function goalsOf(inquiry: Inquiry, hypothesis: Formula, options: QueryOptions): Goals {
  const { degreeMethod = "bdd", bounds, sensitivity, faults, limit, maxSize, containing } = options;
  const wants = wantedFields(options.fields);
  // The paper's methods sum over the quasi-supports, where the default has the engines give the masses.
  const kind = degreeMethod === "bdd" ? "masses" : "supports";
  const wantsSupports = wants("supports") || wants("orders");
  const goals: Goals = {};
  if (sensitivity || (wants("support") && kind === "masses"))
    goals.degrees = {
      kind: "masses",
      hypothesis,
      acceptsInterval: wants("support") && bounds === undefined,
      derivatives: sensitivity ? "all" : undefined,
      needsBdd: options.degreeMethod === "bdd",
    };
  if (
    (!faults && (wantsSupports || wants("quasiSupports"))) ||
    bounds !== undefined ||
    (wants("support") && kind === "supports")
  )
    goals.supports = { kind: "supports", hypothesis };
  const cutSets = { kind: "cutSets", hypothesis, limit, maxSize, containing } as const;
  if (faults && wantsSupports) goals.cutSets = { ...cutSets, list: "supports" };
  if (faults && wants("quasiSupports")) goals.quasiCutSets = { ...cutSets, list: "quasiSupports" };
  if (wants("plausibility")) goals.plausibility = negationOf(hypothesis, inquiry, kind);
  if (!wants("support") && (wants("conflict") || wants("evidence"))) goals.conflict = { kind, hypothesis: FALSE };
  return goals;
}

function sensitivities({ base, weights, notes }: Inquiry, masses: Masses | undefined): AnyAnswer["sensitivity"] {
  const influence = notes.orNull(masses && influenceOf(masses));
  if (influence === null) return null;
  const derivativeBy = (variable: number): number | null =>
    weights.isValue(variable) && weights.probability(negate(positive(variable))).isZero
      ? notes.add("a value whose choice gives the others no probability has no derivative")
      : influence.of(variable).gain.divide(influence.consistent).divide(influence.consistent).toNumber();
  return base
    .assumptions()
    .map((variable) => ({
      assumption: base.stored.symbols[variable].name,
      probability: weights.probabilities[variable],
      derivative: derivativeBy(variable),
    }))
    .sort((a, b) => Math.abs(b.derivative ?? 0) - Math.abs(a.derivative ?? 0));
}

interface Degrees {
  readonly fields: Draft;
  readonly support: Degree | Interval | undefined;
  /** The method and its terms, if a method was named. */
  readonly terms: Draft | undefined;
}

function degreesOf({ base, notes }: Inquiry, reached: ReachedGoals<Goals>, options: QueryOptions): Degrees {
  const { degreeMethod: method } = options;
  const wants = wantedFields(options.fields);
  const byTerms = method === "bdd" ? undefined : method;
  const totalsOf = (goal: Reached<"masses" | "supports"> | undefined): Totals | undefined =>
    byTerms
      ? totalsByTerms((goal as Reached<"supports">).value ?? nothingFound(base.space), byTerms)
      : ifExact(goal as Reached<"masses">);
  const fields: Draft = {};
  const totals = wants("support")
    ? totalsOf(byTerms ? reached.supports : reached.degrees)
    : reached.conflict && totalsOf(reached.conflict);
  const support = !wants("support") ? undefined : totals ? degreeOf(totals, "proved") : supportOf(reached.degrees);
  if (wants("support")) fields.support = notes.numberOf(support);
  if (wants("plausibility")) {
    // 1 − sp(¬h) is the probability that ¬h is not proved. A goal that the file cannot serve has left its own note.
    const negated = reached.plausibility && totalsOf(reached.plausibility);
    fields.plausibility = reached.plausibility ? notes.orNull(negated && degreeOf(negated, "unproved")) : null;
  }
  Object.assign(fields, notes.priorsOf(totals, wants));
  const hasTerms = method !== undefined && wants("support");
  return { fields, support, terms: hasTerms ? { degreeMethod: method, terms: totals?.terms() ?? 0 } : undefined };
}

/** @internal This is for callers that have read the formula already. */
export function answerFormula(
  base: OpenBase,
  hypothesis: Formula,
  text: string,
  options: QueryOptions,
  onDegrees?: OnDegrees,
): AnyAnswer {
  const { degreeMethod: method, bounds, sensitivity, faults } = options;
  const wants = wantedFields(options.fields);
  base.stored.index.limitCache(base.budget.maxBytes);
  const inquiry = new Inquiry(base, options);
  const { notes } = inquiry;
  if (
    QUERY_FIELDS.every((field) => wants(field) === (field === "supports")) &&
    bounds === undefined &&
    !sensitivity &&
    !options.cutSets &&
    !faults
  )
    inquiry.only = { supportsOf: hypothesis };
  // The paper's methods and bounds are read from the list, so they cannot come before it.
  const comesEarly = onDegrees && (method ?? "bdd") === "bdd" && bounds === undefined;
  const [reached, { fields, support, terms }] = inquiry.reachWithDegrees(
    goalsOf(inquiry, hypothesis, options),
    (soFar) => degreesOf(inquiry, soFar, options),
    comesEarly ? (early) => onDegrees({ hypothesis: text, ...early.fields, ...early.terms }) : undefined,
  );
  const found = reached.supports?.value ?? nothingFound(base.space);
  const listed = (list: "supports" | "quasiSupports"): Listing =>
    faults
      ? (reached[list === "supports" ? "cutSets" : "quasiCutSets"]?.value ?? nothingFound(base.space))
      : listingOf(found, list);

  const answer: Draft = { hypothesis: text, ...fields };
  const supports = wants("supports") || wants("orders") ? listed("supports") : undefined;
  if (supports && wants("supports")) answer.supports = describe(supports, options);
  if (wants("quasiSupports")) {
    const quasi = listed("quasiSupports");
    const isSame =
      quasi.space === supports?.space && quasi.set === supports.set && quasi.completeness === supports.completeness;
    answer.quasiSupports = (isSame && answer.supports) || describe(quasi, options);
  }
  if (supports && wants("orders")) {
    answer.orders = ordersOf(supports, options);
    if (!covers(supports.completeness, options.maxSize))
      notes.add("the orders count only the supports that were found");
  }
  Object.assign(answer, terms);
  if (bounds !== undefined) answer.bounds = boundsOf(found, bounds);
  else if (typeof support === "object") answer.bounds = { ...support, terms: 0 };
  if (sensitivity) answer.sensitivity = sensitivities(inquiry, ifExact(reached.degrees));
  if (reached.cutSets || reached.quasiCutSets) inquiry.noteGuesses(reached.cutSets?.value);
  const cutSets =
    options.cutSets && !faults && answer.supports && cutSetsOfTop(inquiry, hypothesis, found, answer.supports, options);
  if (cutSets) answer.cutSets = cutSets;
  if (options.cutSets && faults && supports) answer.cutSets = withShares(supports, options);
  answer.via = inquiry.route;
  return Object.assign(answer, notes.field) as AnyAnswer;
}
