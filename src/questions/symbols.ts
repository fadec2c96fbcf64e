/** The symbols whose name or description holds some words, a page at a time. */
import * as Type from "@sinclair/typebox";
import { foldName, quoteName } from "../logic/names.js";
import { choice, text, type Values, type WithDefaults, whole, withDefault } from "../options.js";
import type { OpenBase } from "../query/open-base.js";
import { whatIf } from "../query/what-if.js";
import { COMMON_OPTIONS, PAGE_OPTIONS, PROBABILITY_OPTIONS } from "./options.js";
import type { Question } from "./question.js";
import { CUT, DEGREE, oneOf, TEXT, type TypeOf, WHOLE } from "./reply.js";

const KINDS = ["proposition", "assumption"] as const;

const OPTIONS = {
  /** No character is special. */
  search: text("Words that the name or description must hold, in any case"),
  kind: choice("List only the symbols of this kind", KINDS),
  offset: withDefault(whole("How many matches to skip"), 0),
  ...PAGE_OPTIONS,
  ...PROBABILITY_OPTIONS,
  ...COMMON_OPTIONS,
};

const SYMBOL = Type.Object({
  name: TEXT,
  /** The name as it is written in a formula. */
  formula: TEXT,
  kind: oneOf(KINDS),
  probability: DEGREE,
  description: Type.Optional(TEXT),
  /** The choice that it is a value of. */
  choice: Type.Optional(TEXT),
  /** Whether the symbol, and its negation, are in the production field. */
  kept: Type.Boolean(),
  negationKept: Type.Boolean(),
});

const REPLY = Type.Object({
  /** The closest matches first; among equals, kept propositions, then assumptions, then hidden propositions. */
  symbols: Type.Array(SYMBOL),
  /** Of all the matches, whatever `limit` and `offset` are. */
  count: WHOLE,
  /** Present if more follow. */
  cut: CUT,
});

export interface SymbolOptions extends Values<typeof OPTIONS> {}
export interface ListedSymbol extends TypeOf<typeof SYMBOL> {}
export interface Symbols extends TypeOf<typeof REPLY> {}

export const symbols: Question<typeof OPTIONS, Symbols> = {
  summary: "Find symbols by name or description",
  examples: [["car.db --search fuel", "Which symbols speak of fuel?"]],
  options: OPTIONS,
  reply: REPLY,
  answer,
};

/** From 0, for the name itself, to 3; `undefined` if a word is missing. */
function distance(name: string, description: string, phrase: string, words: readonly string[]): number | undefined {
  if (name.startsWith(phrase)) return name === phrase ? 0 : 1;
  const missing = words.filter((word) => !name.includes(word));
  if (missing.length === 0) return 2;
  const folded = foldName(description);
  return missing.every((word) => folded.includes(word)) ? 3 : undefined;
}

function answer(base: OpenBase, options: WithDefaults<typeof OPTIONS>): Symbols {
  const { search = "", kind, offset, limit } = options;
  const { stored } = base;
  const { probabilities } = whatIf(base, options);
  const phrase = foldName(search.trim());
  const words = [...new Set(phrase.split(/\s+/))];
  const isKept = (variable: number, sign: number): boolean => stored.field[2 * variable + sign] === 1;
  const found = stored.symbols.flatMap(({ name, description = "", assumption }, variable) => {
    if (kind !== undefined && assumption !== (kind === "assumption")) return [];
    const far = distance(foldName(name), description, phrase, words);
    const group = assumption ? 1 : isKept(variable, 0) || isKept(variable, 1) ? 0 : 2;
    return far === undefined ? [] : { variable, far, group };
  });
  found.sort((a, b) => a.far - b.far || a.group - b.group);
  const listed = found.slice(offset, offset + limit).map(({ variable }): ListedSymbol => {
    const { name, assumption, description, choice } = stored.symbols[variable];
    return {
      name,
      formula: quoteName(name),
      kind: assumption ? "assumption" : "proposition",
      probability: assumption ? probabilities[variable] : null,
      ...(description && { description }),
      ...(choice !== undefined && { choice }),
      kept: isKept(variable, 0),
      negationKept: isKept(variable, 1),
    };
  });
  return { symbols: listed, count: found.length, ...(found.length > offset + limit && { cut: true }) };
}
