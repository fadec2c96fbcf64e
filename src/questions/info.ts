/** What a file holds, with the probability of each top gate or sequence. */

import * as Type from "@sinclair/typebox";
import { ImplicateError, OutOfMemory } from "../errors.js";
import { positive } from "../logic/literal.js";
import { onOff, seconds, type WithDefaults, withDefault } from "../options.js";
import type { OpenBase } from "../query/open-base.js";
import type { Info } from "../store/info.js";
import { COMMON_OPTIONS } from "./options.js";
import { answerFormula } from "./query.js";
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
  answer,
  mentions: ({ top }) => top,
};

function topOf(base: OpenBase, name: string): Top {
  try {
    const { support, bounds, notes } = answerFormula(base, positive(base.stored.names.require(name, "tops")), name, {
      fields: ["support"],
    });
    return { name, probability: support ?? null, ...(bounds && { bounds }), ...(notes && { notes }) };
  } catch (error) {
    if (!(error instanceof ImplicateError && ["limit", "outside-field", "inconsistent"].includes(error.code)))
      throw error;
    // The caller may try the whole summary again with more memory.
    if (error instanceof OutOfMemory && base.budget.mayGrow) throw error;
    return { name, probability: null, notes: [error.message] };
  }
}

function answer(base: OpenBase, { tops }: WithDefaults<typeof OPTIONS>): Summary {
  const held = base.stored.info();
  return tops && held.top.length > 0 ? { ...held, tops: held.top.map((name) => topOf(base, name)) } : held;
}
