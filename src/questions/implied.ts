/** All that the evidence forces or supports: on a feature model, the core, dead and forced features. */

import * as Type from "@sinclair/typebox";
import type { Goal } from "../engines/engine.js";
import type { Literal } from "../logic/literal.js";
import { nameOfLiteral } from "../logic/names.js";
import { resultLiteral } from "../logic/print.js";
import { onOff, type WithDefaults } from "../options.js";
import { Inquiry } from "../plan/inquiry.js";
import { literalDegrees, literalsGoal } from "../plan/literal-degrees.js";
import type { OpenBase } from "../query/open-base.js";
import { labelLiterals } from "../solve/labels/label.js";
import { RANKING_OPTIONS } from "./options.js";
import type { Question } from "./question.js";
import { CUT, DEGREE, INCOMPLETE, PROBABILITY, REMARKS, TEXT, type TypeOf, WHOLE } from "./reply.js";

const OPTIONS = { ...RANKING_OPTIONS, new: onOff("Only the literals whose support the evidence raises") };

/** Two routes to one degree may differ by this share of it. */
const ROUNDING = 1e-12;

const CONSEQUENCE = Type.Object({
  literal: TEXT,
  support: DEGREE,
  /** With `new`: the support without the evidence. */
  before: Type.Optional(DEGREE),
  /** Where the support is out of reach. It may then be 0. */
  bounds: Type.Optional(Type.Object({ lower: PROBABILITY, upper: PROBABILITY })),
});

const REPLY = Type.Object({
  /** The kept proposition literals that have any support, the greatest first. */
  implied: Type.Array(CONSEQUENCE),
  /** Whatever `limit` is. */
  count: WHOLE,
  cut: CUT,
  /** Present if the time ran out before every literal was tried. */
  complete: INCOMPLETE,
  ...REMARKS,
});

export interface Consequence extends TypeOf<typeof CONSEQUENCE> {}
export interface Implied extends TypeOf<typeof REPLY> {}

export const implied: Question<typeof OPTIONS, Implied> = {
  summary: "List all that the evidence forces or supports",
  examples: [["car.db --given 'key_turned & !cranks'", "What follows, and how surely?"]],
  options: OPTIONS,
  reply: REPLY,
  goals,
  answer,
  mentions: (reply) => reply.implied.map(({ literal }) => nameOfLiteral(literal)),
};

function goals(inquiry: Inquiry): { implied: Goal<"literals"> } {
  return { implied: literalsGoal(inquiry, labelLiterals(inquiry.base.stored)) };
}

/** Compares the literals' supports with those that they have without the evidence, and keeps all that may have risen. */
function risen(
  inquiry: Inquiry,
  options: WithDefaults<typeof OPTIONS>,
  found: ReadonlyMap<Literal, Consequence>,
): Consequence[] {
  if (inquiry.evidence.given.length === 0 || found.size === 0) return [];
  const prior = new Inquiry(inquiry.base, { ...options, given: undefined });
  const goal = literalsGoal(prior, [...found.keys()]);
  const degreeOf = literalDegrees(prior, goal, prior.reach({ goal }).goal);
  inquiry.took(prior.route);
  return [...found].flatMap(([literal, now]) => {
    const degree = degreeOf(literal);
    const [before, least] =
      typeof degree === "number" ? [degree, degree] : [null, typeof degree === "object" ? degree.lower : 0];
    if ((now.support ?? now.bounds?.upper ?? Number.POSITIVE_INFINITY) <= least * (1 + ROUNDING)) return [];
    if (before === null || now.support === null)
      inquiry.notes.add("a literal whose support is not known, with the evidence or without, may not be new");
    return [{ ...now, before }];
  });
}

function answer(base: OpenBase, options: WithDefaults<typeof OPTIONS>): Implied {
  const { limit } = options;
  const { symbols } = base.stored;
  const inquiry = new Inquiry(base, options);
  const wanted = goals(inquiry);
  const degreeOf = literalDegrees(inquiry, wanted.implied, inquiry.reach(wanted).implied);
  const found = new Map<Literal, Consequence>();
  let isComplete = true;
  for (const literal of labelLiterals(base.stored)) {
    const degree = degreeOf(literal);
    if (degree === undefined) isComplete = false;
    else if (degree !== 0)
      found.set(literal, {
        literal: resultLiteral(literal, symbols),
        support: inquiry.notes.numberOf(degree),
        ...(typeof degree === "object" && { bounds: degree }),
      });
  }
  const all = options.new ? risen(inquiry, options, found) : [...found.values()];
  const least = ({ support, bounds }: Consequence): number => support ?? bounds?.lower ?? 0;
  all.sort((a, b) => least(b) - least(a));
  return {
    implied: all.slice(0, limit),
    count: all.length,
    ...(all.length > limit && { cut: true }),
    ...(!isComplete && { complete: false }),
    ...inquiry.remarks,
  };
}
