/** The table of questions. A name here is the name of a library method, a command and a route. */

import { usage } from "../check.js";
import { option } from "../option-names.js";
import { checkOptions, type Options, type Values } from "../options.js";
import { conflicts } from "./conflicts.js";
import { count } from "./count.js";
import { curve } from "./curve.js";
import { diagnose } from "./diagnose.js";
import { explain } from "./explain.js";
import { features } from "./features.js";
import { implied } from "./implied.js";
import { importance } from "./importance.js";
import { info } from "./info.js";
import type { COMMON_OPTIONS, PAGE_OPTIONS } from "./options.js";
import type { Plan } from "./plan.js";
import { query } from "./query.js";
import type { Declaration } from "./question.js";
import { symbols } from "./symbols.js";
import { uncertainty } from "./uncertainty.js";

const TABLE = {
  query,
  conflicts,
  diagnose,
  explain,
  importance,
  uncertainty,
  curve,
  implied,
  features,
  count,
  symbols,
  info,
};

export type QuestionName = keyof typeof TABLE;
export type OptionsOf<Name extends QuestionName> = Values<(typeof TABLE)[Name]["options"]>;
export type ReplyOf<Name extends QuestionName> = Parameters<NonNullable<(typeof TABLE)[Name]["mentions"]>>[0];

type Planning<Name extends QuestionName> = OptionsOf<Name> & { readonly plan: true };
type PlanMethod<Name extends QuestionName> = (typeof TABLE)[Name] extends { readonly hypothesis: string }
  ? (hypothesis: string, options: Planning<Name>) => Promise<Plan>
  : (options: Planning<Name>) => Promise<Plan>;
export type QuestionMethods = {
  [Name in QuestionName]: PlanMethod<Name> & NonNullable<(typeof TABLE)[Name]["method"]>;
};

/** The table, for code that treats all questions alike. */
export const QUESTIONS: Readonly<Record<QuestionName, Declaration<Options, object, object>>> = TABLE;
export const QUESTION_NAMES = Object.keys(TABLE) as QuestionName[];

/** A question with its checked options, as plain data that can go to a worker. */
export interface Request {
  readonly kind: QuestionName;
  readonly hypothesis?: string;
  readonly options: Values<typeof COMMON_OPTIONS & typeof PAGE_OPTIONS>;
}

/** Checks the options, and turns `all` into a `limit`. Every question from every face passes through here. */
export function requestOf(kind: QuestionName, hypothesis: string | undefined, given: unknown): Request {
  checkOptions(QUESTIONS[kind].options, given);
  const options = given as Request["options"];
  if (!options.all) return { kind, hypothesis, options };
  if (options.limit !== undefined) throw usage(`${option("all")} and ${option("limit")} exclude each other`);
  return { kind, hypothesis, options: { ...options, all: undefined, limit: Number.POSITIVE_INFINITY } };
}
