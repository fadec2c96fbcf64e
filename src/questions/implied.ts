/** All that the evidence forces or supports: on a feature model, the core, dead and forced features. */

import * as Type from "@sinclair/typebox";
import type { Goal } from "../engines/engine.js";
import { nameOfLiteral } from "../logic/names.js";
import { resultLiteral } from "../logic/print.js";
import type { WithDefaults } from "../options.js";
import { Inquiry } from "../plan/inquiry.js";
import { literalDegrees, literalsGoal } from "../plan/literal-degrees.js";
import type { OpenBase } from "../query/open-base.js";
import { labelLiterals } from "../solve/labels/label.js";
import { RANKING_OPTIONS } from "./options.js";
import type { Question } from "./question.js";
import { CUT, DEGREE, INCOMPLETE, PROBABILITY, REMARKS, TEXT, type TypeOf, WHOLE } from "./reply.js";

const CONSEQUENCE = Type.Object({
  literal: TEXT,
  support: DEGREE,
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

export const implied: Question<typeof RANKING_OPTIONS, Implied> = {
  summary: "List all that the evidence forces or supports",
  examples: [["car.db --given 'key_turned & !cranks'", "What follows, and how surely?"]],
  options: RANKING_OPTIONS,
  reply: REPLY,
  goals,
  answer,
  mentions: (reply) => reply.implied.map(({ literal }) => nameOfLiteral(literal)),
};

function goals(inquiry: Inquiry): { implied: Goal<"literals"> } {
  return { implied: literalsGoal(inquiry, labelLiterals(inquiry.base.stored)) };
}

function answer(base: OpenBase, options: WithDefaults<typeof RANKING_OPTIONS>): Implied {
  const { limit } = options;
  const { symbols } = base.stored;
  const inquiry = new Inquiry(base, options);
  const wanted = goals(inquiry);
  const degreeOf = literalDegrees(inquiry, wanted.implied, inquiry.reach(wanted).implied);
  const all: Consequence[] = [];
  let isComplete = true;
  for (const literal of labelLiterals(base.stored)) {
    const degree = degreeOf(literal);
    if (degree === undefined) isComplete = false;
    else if (degree !== 0)
      all.push({
        literal: resultLiteral(literal, symbols),
        support: inquiry.notes.numberOf(degree),
        ...(typeof degree === "object" && { bounds: degree }),
      });
  }
  const least = ({ support, bounds }: Consequence): number => support ?? bounds?.lower ?? 0;
  all.sort((a, b) => least(b) - least(a));
  return {
    implied: all.slice(0, limit),
    count: all.length,
    ...(all.length > limit && { cut: true }),
    ...(!isComplete && { complete: false }),
    ...inquiry.searched,
    ...inquiry.notes.field,
  };
}
