/** Counts the models over the kept symbols: on a feature model, the products. */
import * as Type from "@sinclair/typebox";
import type { Goal } from "../engines/engine.js";
import { FALSE } from "../logic/formula.js";
import type { Values } from "../options.js";
import { Inquiry } from "../plan/inquiry.js";
import type { OpenBase } from "../query/open-base.js";
import { required } from "../schedule/scheduler.js";
import { COMMON_OPTIONS, EVIDENCE_OPTIONS, PARAMETER_OPTIONS } from "./options.js";
import type { Question } from "./question.js";
import { COUNT, type TypeOf } from "./reply.js";

const OPTIONS = { given: EVIDENCE_OPTIONS.given, ...PARAMETER_OPTIONS, ...COMMON_OPTIONS };

const REPLY = Type.Object({
  /** How many assignments to the kept symbols extend to a model of the statements and the evidence. */
  count: COUNT,
});

export interface Count extends TypeOf<typeof REPLY> {}

export const count: Question<typeof OPTIONS, Count> = {
  summary: "Count the assignments to the kept symbols that extend to a model",
  examples: [["phone.db --given Camera", "How many products have a camera?"]],
  options: OPTIONS,
  reply: REPLY,
  goals,
  answer,
};

function goals(): { count: Goal<"count"> } {
  return { count: { kind: "count", hypothesis: FALSE } };
}

function answer(base: OpenBase, options: Values<typeof OPTIONS>): Count {
  const inquiry = new Inquiry(base, options);
  if (!base.stored.header.consistent) return { count: "0" };
  return { count: String(required(inquiry.reach(goals()).count)) };
}
