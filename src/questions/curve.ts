/** The degree of a hypothesis from time 0 to the mission time, with its average. */
import * as Type from "@sinclair/typebox";
import { usage } from "../check.js";
import { LIMITS } from "../limits.js";
import { MISSION_TIME } from "../logic/expression/expression.js";
import { option } from "../option-names.js";
import { amount } from "../options.js";
import { Inquiry } from "../plan/inquiry.js";
import type { OpenBase } from "../query/open-base.js";
import { overTime } from "../query/over-time.js";
import { expressionsUnder } from "../query/parameters.js";
import { EVIDENCE_OPTIONS } from "./options.js";
import type { HypothesisInput, HypothesisQuestion } from "./question.js";
import { NUMBER, REMARKS, TEXT, type TypeOf } from "./reply.js";
import { varyingGoals, varyingOf } from "./varying.js";

const STEPS = 20;

const OPTIONS = {
  /** It changes neither the mean nor the maximum. */
  step: amount("The hours between points", { byDefault: `1/${STEPS} of the mission time` }),
  ...EVIDENCE_OPTIONS,
};

const REPLY = Type.Object({
  hypothesis: TEXT,
  missionTime: Type.Number(),
  /** At each step, and on both sides of each jump, whose two points have one time. For a total, `support` is its frequency. */
  points: Type.Array(Type.Object({ time: Type.Number(), support: NUMBER })),
  /** Over the mission time: the average probability of failure on demand. */
  mean: NUMBER,
  maximum: NUMBER,
  ...REMARKS,
});

export interface Curve extends TypeOf<typeof REPLY> {}

export const curve: HypothesisQuestion<typeof OPTIONS, Curve> = {
  summary: "Follow a probability over the mission time, and average it",
  examples: [["trip.db NoTrip --step 730", "The average probability of failure on demand"]],
  hypothesis: "A formula, such as a top gate, or the name of a total",
  options: OPTIONS,
  reply: REPLY,
  goals: varyingGoals,
  answer,
  mentions: (reply) => [reply.hypothesis.trim()],
};

function answer(base: OpenBase, options: HypothesisInput<typeof OPTIONS>): Curve {
  const expressions = expressionsUnder(base, options, "curve");
  const missionTime = Number(expressions.parameters.get(MISSION_TIME));
  const { hypothesis, step = missionTime / STEPS } = options;
  if (missionTime / step > LIMITS.curvePoints)
    throw usage(
      `${option("step")} must be at least ${missionTime / LIMITS.curvePoints}, which gives ${LIMITS.curvePoints} points`,
    );
  const inquiry = new Inquiry(base, options);
  const { notes } = inquiry;
  const varying = notes.orNull(varyingOf(inquiry, options, expressions));
  if (varying?.parameters.has(MISSION_TIME) === false) notes.add("it does not depend on the time");
  const found = varying && overTime(varying, missionTime, step, base.budget.tick);
  const defined = (value: number): number | null =>
    Number.isNaN(value) ? notes.add("at some times the evidence has probability 0, so no degree is defined") : value;
  return {
    hypothesis,
    missionTime,
    points: found?.points.map(({ time, support }) => ({ time, support: defined(support) })) ?? [],
    mean: found && defined(found.mean),
    maximum: found && defined(found.maximum),
    ...inquiry.remarks,
  };
}
