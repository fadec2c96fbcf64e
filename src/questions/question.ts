/**
 * What a question declares.
 *
 * Each question is one file of this folder, and index.ts lists them by name. The library's methods, the commands, the
 * routes and OpenAPI are all made from that list. What is marked as internal is left out of the published types.
 */
import type { TSchema } from "@sinclair/typebox";
import { usage } from "../check.js";
import { ImplicateError } from "../errors.js";
import { parseFormula } from "../formats/kb/formula.js";
import type { Formula } from "../logic/formula.js";
import { quote, unquote } from "../logic/names.js";
import type { Total } from "../logic/risk.js";
import { option } from "../option-names.js";
import type { Options, Values, WithDefaults } from "../options.js";
import type { Inquiry, NamedGoals } from "../plan/inquiry.js";
import type { OpenBase } from "../query/open-base.js";

export type OnDegrees = (partOfReply: object) => void;

export interface Declaration<Declared extends Options, Input, Reply> {
  /** One line, for the command's help and for OpenAPI. */
  readonly summary: string;
  /** What follows the command's name, and what that asks. */
  readonly examples: readonly (readonly [args: string, meaning: string])[];
  /** The help for the hypothesis, if the question is about one. */
  readonly hypothesis?: string;
  readonly options: Declared;
  readonly reply: TSchema;
  /** @internal Whether the work may call on other threads of the pool. */
  readonly hasAssistants?: boolean;
  /** @internal What the work needs of the engines. The option `plan` shows how they would be reached. */
  goals?(inquiry: Inquiry, input: Input): NamedGoals;
  /**
   * @internal The work. The options have been checked, and their defaults filled in. `onDegrees` may be given the degrees
   * of the reply while its lists are still searched for.
   */
  answer(base: OpenBase, input: Input, onDegrees?: OnDegrees): Reply;
  /** The symbols that a reply names. Their descriptions are added to it. */
  mentions?(reply: Reply): Iterable<string>;
}

/** A question about the base as a whole. Give `Method` if the options change the type of the library's reply. */
export interface Question<Declared extends Options, Reply, Method = (options?: Values<Declared>) => Promise<Reply>>
  extends Declaration<Declared, WithDefaults<Declared>, Reply> {
  /** This only carries the type, and is never set. */
  readonly method?: Method;
}

export type HypothesisInput<Declared> = WithDefaults<Declared> & { readonly hypothesis: string };

/** A question about a formula, which the library and the command take before the options. */
export interface HypothesisQuestion<
  Declared extends Options,
  Reply,
  Method = (hypothesis: string, options?: Values<Declared>) => Promise<Reply>,
> extends Declaration<Declared, HypothesisInput<Declared>, Reply> {
  readonly hypothesis: string;
  /** This only carries the type, and is never set. */
  readonly method?: Method;
}

/** @internal The total that the whole text names, bare or in quotes. No symbol has a total's name. */
export function totalNamed({ stored }: OpenBase, text: unknown): Total | undefined {
  if (typeof text !== "string" || stored.risk === undefined) return undefined;
  const name = (unquote(text.trim()) ?? text.trim()).normalize();
  return stored.names.find(name) === undefined ? stored.risk.totals.find((total) => total.name === name) : undefined;
}

/** What to add to an error in a hypothesis that holds a total's name or a pattern. */
function adviceOnTotals({ stored }: OpenBase, text: string, { message }: Error): string | undefined {
  const total = stored.risk?.totals.find(({ name }) => message.includes(`unknown name ${quote(name)}`));
  if (total !== undefined)
    return `${quote(total.name)} is a total: it must stand alone, in a question that takes one, such as query or importance`;
  if (stored.header.top === "[]" || !/[\p{L}\p{N}_.]\*(?![\s]*[\p{L}(!])|^\s*\*/u.test(text)) return undefined;
  return `a hypothesis takes no pattern; to add up sequences, compile with ${option("total")} NAME=PATTERNS and ask about NAME`;
}

/** @internal */
export function parseHypothesis(base: OpenBase, text: unknown): Formula {
  if (typeof text !== "string") throw usage("the hypothesis must be a string");
  const total = totalNamed(base, text);
  if (total !== undefined)
    throw usage(`${quote(total.name)} is a total, which this question does not take; ask about one of its sequences`);
  try {
    return parseFormula(text, base.stored.names);
  } catch (error) {
    const advice = error instanceof ImplicateError && adviceOnTotals(base, text, error);
    if (advice) error.message += `; ${advice}`;
    throw error;
  }
}
