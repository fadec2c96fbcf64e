/** What a file holds, with the probability of each top gate or sequence, and the frequency of each total. */

import * as Type from "@sinclair/typebox";
import type { Goal } from "../engines/engine.js";
import { OutOfMemory } from "../errors.js";
import type { Formula } from "../logic/formula.js";
import { positive } from "../logic/literal.js";
import type { Risk, Total } from "../logic/risk.js";
import { cached } from "../once.js";
import { onOff, seconds, type WithDefaults, withDefault } from "../options.js";
import { Inquiry, supportOf } from "../plan/inquiry.js";
import { shareAmong } from "../pool/resources.js";
import type { OpenBase } from "../query/open-base.js";
import { type ParameterChanges, riskUnder } from "../query/parameters.js";
import { outcomeOf } from "../schedule/scheduler.js";
import type { Info } from "../store/info.js";
import { COMMON_OPTIONS, PARAMETER_OPTIONS } from "./options.js";
import type { Question } from "./question.js";
import { BOUNDS, COUNT, DEGREE, NUMBER, orNull, REMARKS, TEXT, TEXTS, type TypeOf, WHOLE } from "./reply.js";
import { withFrequencies } from "./sequence-shares.js";
import { termsOf, weightedSum } from "./totals.js";

const OPTIONS = {
  /** `false` leaves out `tops`, which takes a question for each. */
  tops: withDefault(onOff("Work out the probabilities of the tops, which may take seconds"), true),
  ...PARAMETER_OPTIONS,
  ...COMMON_OPTIONS,
  timeout: withDefault(seconds("Seconds for the probabilities of the tops"), 20),
};

const LABELLED = { name: TEXT, description: Type.Optional(TEXT) };
const STEP = Type.Object({ eventTree: TEXT, functionalEvent: TEXT, state: TEXT });

const TOP = Type.Object({
  name: TEXT,
  /** Its degree of support. */
  probability: DEGREE,
  bounds: Type.Optional(BOUNDS),
  /** Its probability times its initiating event's frequency, or `null` if it has none. */
  frequency: Type.Optional(NUMBER),
  /** This and the following are for sequences. */
  initiatingEvent: Type.Optional(TEXT),
  /** Its part of the sum over the sequences that are in a total or, with no totals, over all. */
  share: Type.Optional(NUMBER),
  /** The first 100, in the order of the tree. */
  paths: Type.Optional(Type.Array(Type.Array(STEP))),
  pathCount: Type.Optional(COUNT),
  /** For a name that several linked trees define: the tops of which it is the union. It has no share. */
  unionOf: Type.Optional(TEXTS),
  notes: REMARKS.notes,
});

const TOTAL = Type.Object({
  ...LABELLED,
  /** An initiating event with no frequency counts as 1. */
  frequency: NUMBER,
  sequences: TEXTS,
  /** Where the frequency is out of reach. */
  bounds: Type.Optional(Type.Object({ lower: Type.Number(), upper: Type.Number() })),
  notes: REMARKS.notes,
});

const INITIATING_EVENT = Type.Object({ ...LABELLED, eventTree: TEXT, frequency: NUMBER });
const EVENT_TREE = Type.Object({
  ...LABELLED,
  functionalEvents: Type.Array(Type.Object({ ...LABELLED, states: TEXTS })),
});

/** The store's own type says what each of these means. */
const INFO = {
  database: TEXT,
  primeImplicates: COUNT,
  rows: COUNT,
  completeUpTo: orNull(Type.Integer()),
  consistent: Type.Boolean(),
  method: TEXT,
  top: TEXTS,
  missionTime: NUMBER,
  symbols: WHOLE,
  assumptions: WHOLE,
  hiddenLiterals: WHOLE,
  maxHead: orNull(WHOLE),
  maxOrder: orNull(WHOLE),
  cutOff: DEGREE,
  statements: WHOLE,
  facts: TEXTS,
  format: WHOLE,
} satisfies Record<keyof Info, Type.TSchema>;

const REPLY = Type.Object({
  ...INFO,
  /** For each name in `top`, if there are any. */
  tops: Type.Optional(Type.Array(TOP)),
  /** These three come with `tops`, for a model with event trees. */
  totals: Type.Optional(Type.Array(TOTAL)),
  initiatingEvents: Type.Optional(Type.Array(INITIATING_EVENT)),
  eventTrees: Type.Optional(Type.Array(EVENT_TREE)),
  descriptions: REMARKS.descriptions,
});

export interface Top extends TypeOf<typeof TOP> {}
export interface Summary extends Info, Omit<TypeOf<typeof REPLY>, keyof Info> {}

export const info: Question<typeof OPTIONS, Summary> = {
  summary: "Summarise a database",
  examples: [["alarm.db", "Counts, facts, and how far the rows are complete"]],
  options: OPTIONS,
  reply: REPLY,
  goals,
  answer,
  mentions: ({ top }) => top,
};

const goalOf = (hypothesis: Formula): Goal<"masses"> => ({
  kind: "masses",
  hypothesis,
  acceptsInterval: true,
  isOptional: true,
});

const literalOf = ({ stored }: OpenBase, name: string): Formula => positive(stored.names.require(name, "tops"));

function goals({ base }: Inquiry, { tops }: WithDefaults<typeof OPTIONS>): Record<string, Goal> {
  return Object.fromEntries((tops ? base.stored.info().top : []).map((name) => [name, goalOf(literalOf(base, name))]));
}

type Measured = Pick<Top, "probability" | "bounds" | "notes">;

/** Each formula is a question of its own, with its own notes. `share` is its part of the time that a search has left. */
function measure(base: OpenBase, formula: Formula, share: number, changes: ParameterChanges): Measured {
  if (!base.stored.header.consistent) return { probability: null, notes: ["the statements contradict each other"] };
  const inquiry = new Inquiry(base, changes);
  const outcome = outcomeOf(() => {
    const { probability } = inquiry.reach({ probability: goalOf(formula) as Goal<"masses"> | undefined }, share);
    return probability && supportOf(probability);
  });
  // The caller may try the whole summary again with more memory.
  if (outcome.kind === "unavailable" && outcome.reason === "memory" && base.budget.mayGrow) throw new OutOfMemory();
  const degree = outcome.value;
  const probability = outcome.kind === "exact" && degree === undefined ? null : inquiry.notes.numberOf(degree);
  return {
    probability,
    ...(typeof degree === "object" && { bounds: { ...degree, terms: 0 } }),
    ...inquiry.notes.field,
  };
}

function totalOf(total: Total, parts: readonly (Measured & { readonly weight: number })[]): TypeOf<typeof TOTAL> {
  const { sequences, ...labelled } = total;
  const frequency = weightedSum(parts, ({ probability }) => probability);
  const lower = weightedSum(parts, ({ probability, bounds }) => probability ?? bounds?.lower);
  const upper = weightedSum(parts, ({ probability, bounds }) => probability ?? bounds?.upper);
  const notes = [...new Set(parts.flatMap((part) => part.notes ?? []))];
  return {
    ...labelled,
    frequency,
    sequences,
    ...(frequency === null && lower !== null && upper !== null && { bounds: { lower, upper } }),
    ...(notes.length > 0 && { notes }),
  };
}

/** The tops with what the event trees say of them. */
function withSequences(tops: readonly Top[], risk: Risk): Top[] {
  const byName = new Map(risk.sequences.map((sequence) => [sequence.name, sequence]));
  const sequences = tops.map((top) => ({ ...top, share: null, ...byName.get(top.name) }));
  return withFrequencies(sequences, risk);
}

function answer(base: OpenBase, options: WithDefaults<typeof OPTIONS>): Summary {
  const risk = riskUnder(base, options);
  const stored = base.stored.info();
  const held = { ...stored, missionTime: options.missionTime ?? stored.missionTime };
  if (!options.tops || held.top.length === 0) return held;
  const totals = (risk?.totals ?? []).map((total) => ({
    total,
    parts: termsOf(base, total, options).flatMap(({ parts, weight }) => parts.map((formula) => ({ formula, weight }))),
  }));
  // Most parts of a total are single sequences, which are measured once.
  const known = new Map<Formula, Measured>();
  const wanted = new Set([
    ...held.top.map((name) => literalOf(base, name)),
    ...totals.flatMap(({ parts }) => parts.map(({ formula }) => formula)),
  ]);
  const measured = (formula: Formula): Measured =>
    cached(known, formula, () => measure(base, formula, shareAmong(wanted.size - known.size), options));
  const tops = held.top.map((name) => ({ name, ...measured(literalOf(base, name)), frequency: null }));
  if (risk === undefined) return { ...held, tops };
  return {
    ...held,
    tops: withSequences(tops, risk),
    totals: totals.map(({ total, parts }) =>
      totalOf(
        total,
        parts.map(({ formula, weight }) => ({ ...measured(formula), weight })),
      ),
    ),
    initiatingEvents: risk.initiatingEvents,
    eventTrees: risk.eventTrees,
  };
}
