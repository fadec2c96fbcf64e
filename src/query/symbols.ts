/** The symbols whose name or description holds some words, a page at a time. */
import { foldName, quoteName } from "../logic/names.js";
import type { OpenBase } from "./open-base.js";
import { DEFAULT_LIMIT, type ListOptions } from "./types.js";
import { whatIf } from "./what-if.js";

export const SYMBOL_KINDS = ["proposition", "assumption"] as const;

export interface SymbolOptions extends Pick<ListOptions, "limit" | "probabilities" | "timeout" | "maxMemory"> {
  /** Words that must all occur, in any case. No character is special. */
  readonly search?: string;
  readonly kind?: (typeof SYMBOL_KINDS)[number];
  /** How many matches to skip. */
  readonly offset?: number;
}

export interface ListedSymbol {
  readonly name: string;
  /** The name as it is written in a formula. */
  readonly formula: string;
  readonly kind: (typeof SYMBOL_KINDS)[number];
  readonly probability: number | null;
  readonly description?: string;
  /** The choice that it is a value of. */
  readonly choice?: string;
  /** Whether the symbol, and its negation, are in the production field. */
  readonly kept: boolean;
  readonly negationKept: boolean;
}

export interface Symbols {
  /** The closest matches first; among equals, kept propositions, then assumptions, then hidden propositions. */
  readonly symbols: readonly ListedSymbol[];
  /** Of all the matches, whatever `limit` and `offset` are. */
  readonly count: number;
  /** Present if more follow. */
  readonly cut?: true;
}

/** From 0, for the name itself, to 3; `undefined` if a word is missing. */
function distance(name: string, description: string, phrase: string, words: readonly string[]): number | undefined {
  if (name.startsWith(phrase)) return name === phrase ? 0 : 1;
  const missing = words.filter((word) => !name.includes(word));
  if (missing.length === 0) return 2;
  const text = foldName(description);
  return missing.every((word) => text.includes(word)) ? 3 : undefined;
}

export function symbols({ stored, space }: OpenBase, options: SymbolOptions): Symbols {
  const { search = "", kind, offset = 0, limit = DEFAULT_LIMIT } = options;
  const { probabilities } = whatIf(space, options.probabilities);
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
      probability: assumption ? probabilities[space.levelOf[variable]] : null,
      ...(description && { description }),
      ...(choice !== undefined && { choice }),
      kept: isKept(variable, 0),
      negationKept: isKept(variable, 1),
    };
  });
  return { symbols: listed, count: found.length, ...(found.length > offset + limit && { cut: true }) };
}
