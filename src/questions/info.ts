/** What a file holds, with the probability of each top gate or sequence. */

import * as Type from "@sinclair/typebox";
import type { Goal } from "../engines/engine.js";
import { OutOfMemory } from "../errors.js";
import { positive } from "../logic/literal.js";
import { onOff, seconds, type WithDefaults, withDefault } from "../options.js";
import { Inquiry, supportOf } from "../plan/inquiry.js";
import { shareAmong } from "../pool/resources.js";
import type { OpenBase } from "../query/open-base.js";
import { outcomeOf } from "../schedule/scheduler.js";
import type { Info } from "../store/info.js";
import { COMMON_OPTIONS } from "./options.js";
import type { Question } from "./question.js";
import { BOUNDS, COUNT, DEGREE, NUMBER, orNull, REMARKS, TEXT, TEXTS, type TypeOf, WHOLE } from "./reply.js";

const OPTIONS = {
  /** `false` leaves out `tops`, which takes a question for each. */
  tops: withDefault(onOff("Work out the probabilities of the tops, which may take seconds"), true),
  ...COMMON_OPTIONS,
  timeout: withDefault(seconds("Seconds for the probabilities of the tops"), 20),
};

const TOP = Type.Object({
  name: TEXT,
  /** Its degree of support. */
  probability: DEGREE,
  bounds: Type.Optional(BOUNDS),
  notes: REMARKS.notes,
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

function goalOf({ stored }: OpenBase, name: string): Goal<"masses"> {
  return {
    kind: "masses",
    hypothesis: positive(stored.names.require(name, "tops")),
    acceptsInterval: true,
    isOptional: true,
  };
}

function goals({ base }: Inquiry, { tops }: WithDefaults<typeof OPTIONS>): Record<string, Goal> {
  return Object.fromEntries((tops ? base.stored.info().top : []).map((name) => [name, goalOf(base, name)]));
}

/** Each top is a question of its own, with its own notes. `share` is its part of the time that a search has left. */
function topOf(base: OpenBase, name: string, share: number): Top {
  if (!base.stored.header.consistent)
    return { name, probability: null, notes: ["the statements contradict each other"] };
  const inquiry = new Inquiry(base, {});
  const outcome = outcomeOf(() => {
    const { probability } = inquiry.reach({ probability: goalOf(base, name) as Goal<"masses"> | undefined }, share);
    return probability && supportOf(probability);
  });
  // The caller may try the whole summary again with more memory.
  if (outcome.kind === "unavailable" && outcome.reason === "memory" && base.budget.mayGrow) throw new OutOfMemory();
  const degree = outcome.value;
  const probability = outcome.kind === "exact" && degree === undefined ? null : inquiry.notes.numberOf(degree);
  return {
    name,
    probability,
    ...(typeof degree === "object" && { bounds: { ...degree, terms: 0 } }),
    ...inquiry.notes.field,
  };
}

function answer(base: OpenBase, { tops }: WithDefaults<typeof OPTIONS>): Summary {
  const held = base.stored.info();
  return tops && held.top.length > 0
    ? { ...held, tops: held.top.map((name, index, all) => topOf(base, name, shareAmong(all.length - index))) }
    : held;
}
