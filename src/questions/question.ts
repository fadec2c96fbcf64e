/**
 * What a question declares.
 *
 * Each question is one file of this folder, and index.ts lists them by name. The library's methods, the commands, the
 * routes and OpenAPI are all made from that list. What is marked as internal is left out of the published types.
 */
import type { TSchema } from "@sinclair/typebox";
import { usage } from "../check.js";
import { parseFormula } from "../formats/kb/formula.js";
import type { Formula } from "../logic/formula.js";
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

/** @internal */
export function parseHypothesis({ stored }: OpenBase, text: unknown): Formula {
  if (typeof text !== "string") throw usage("the hypothesis must be a string");
  return parseFormula(text, stored.names);
}
