import { ImplicateError } from "../errors.js";
import { cached } from "../once.js";
import { option } from "../option-names.js";
import { escapeUnit, someOf } from "../text.js";
import type { SymbolInfo } from "./model.js";

/** In any case. Bare, one is a name only where an operand stands, and only if the base has that name. */
export const KEYWORDS = [
  "not",
  "and",
  "xor",
  "or",
  "if",
  "then",
  "true",
  "false",
  "atleast",
  "atmost",
  "exactly",
  "assume",
  "fact",
] as const;

export type Keyword = (typeof KEYWORDS)[number];

const RESERVED: ReadonlySet<string> = new Set(KEYWORDS);
const LONGEST_KEYWORD = Math.max(...KEYWORDS.map(({ length }) => length));
const ASCII_NAME = /^[\w.]+$/;
const NAME_RUN = /[\p{L}\p{M}\p{N}_.]*/uy;
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/u;
const UNSAFE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\p{Default_Ignorable_Code_Point}]/gu;

export const isKeyword = (word: string): boolean => word.length <= LONGEST_KEYWORD && RESERVED.has(word.toLowerCase());

/** Where the run of bare-name characters that begins at `start` ends. */
export function endOfName(text: string, start: number): number {
  NAME_RUN.lastIndex = start;
  const run = NAME_RUN.exec(text)?.[0] ?? "";
  const invisible = run.search(INVISIBLE);
  return start + (invisible < 0 ? run.length : invisible);
}

/** The text in double quotes, on one line, with every control or invisible character escaped. */
export function quote(text: string): string {
  return JSON.stringify(text).replace(UNSAFE, (character) => character.split("").map(escapeUnit).join(""));
}

/** The name as a formula spells it: bare if it can be. A last dot would pass for the close of a statement. */
export function quoteName(name: string): string {
  const bare = ASCII_NAME.test(name) || (name !== "" && endOfName(name, 0) === name.length);
  return bare && !name.endsWith(".") && !isKeyword(name) ? name : quote(name);
}

/** One key for names that differ only in case, or in how their accents are encoded. */
export const foldName = (name: string): string => (ASCII_NAME.test(name) ? name : name.normalize()).toLowerCase();

/** Finds variables by what the user calls them. */
export class Names {
  readonly #symbols: readonly SymbolInfo[];
  readonly #variables = new Map<string, number>();
  #labels: Map<string, number[]> | undefined;
  #spellings: { readonly folded: readonly string[]; readonly letters: Int32Array } | undefined;

  constructor(symbols: readonly SymbolInfo[]) {
    this.#symbols = symbols;
    symbols.forEach(({ name }, variable) => {
      this.#variables.set(name, variable);
    });
    symbols.forEach(({ number }, variable) => {
      if (number !== null && !this.#variables.has(String(number))) this.#variables.set(String(number), variable);
    });
  }

  /** The variable with this name, however its accents are encoded, or, failing that, this DIMACS number. */
  find(name: string): number | undefined {
    return this.#variables.get(name) ?? this.#variables.get(name.normalize());
  }

  /** The variable with this name or, failing that, the only one that has it as its description. */
  findByNameOrLabel(text: string): number | undefined {
    const variable = this.find(text);
    return variable ?? (this.#labelled(text).length === 1 ? this.#labelled(text)[0] : undefined);
  }

  #labelled(text: string): readonly number[] {
    if (this.#labels === undefined) {
      this.#labels = new Map();
      for (const [variable, { description }] of this.#symbols.entries()) {
        const label = description?.normalize();
        if (label) cached(this.#labels, label, () => []).push(variable);
      }
    }
    return this.#labels.get(text.normalize()) ?? [];
  }

  /** What to add to the error for an unknown name. */
  hintOn(name: string, spell: (name: string) => string = quote): string {
    const labelled = this.#labelled(name).map((variable) => spell(this.#symbols[variable].name));
    if (labelled.length > 1) return `; it is the label of several symbols: ${someOf(labelled)}`;
    const nearest = this.nearest(name);
    return nearest === undefined ? "" : `; did you mean ${spell(nearest)}?`;
  }

  /** The variable of a name or label that was given to an option. */
  require(name: string, optionName: string): number {
    const variable = this.findByNameOrLabel(name);
    if (variable !== undefined) return variable;
    throw new ImplicateError("unknown-name", `${option(optionName)}: unknown name ${quote(name)}${this.hintOn(name)}`);
  }

  /**
   * The known name that is one edit away or else differs only by a prefix, such as `CONFIG_`. Failing that, the one that
   * is fewest edits away, up to three, or the shortest that contains this one.
   */
  nearest(name: string): string | undefined {
    if (this.#spellings === undefined) {
      const folded = this.#symbols.map((symbol) => foldName(symbol.name));
      this.#spellings = { folded, letters: new Int32Array(folded.map(letterSet)) };
    }
    const { folded, letters } = this.#spellings;
    const wanted = foldName(name);
    const mask = letterSet(wanted);
    let edits = Math.min(3, Math.ceil(wanted.length / 3));
    let best = -1;
    for (let i = 0; i < folded.length && edits >= 0; i++) {
      if (moreBitsThan(mask & ~letters[i], edits) || moreBitsThan(letters[i] & ~mask, edits)) continue;
      for (; edits >= 0 && within(wanted, 0, folded[i], 0, edits); edits--) best = i;
    }
    if (best < 0 || edits > 0) {
      let shortest = Number.POSITIVE_INFINITY;
      for (let i = 0; i < folded.length; i++) {
        const length = Math.abs(folded[i].length - wanted.length);
        if (length >= shortest || !(isPrefixed(folded[i], wanted) || isPrefixed(wanted, folded[i]))) continue;
        [best, shortest] = [i, length];
      }
    }
    if (best < 0 && wanted.length >= 3) {
      for (let i = 0; i < folded.length; i++) {
        if ((mask & ~letters[i]) !== 0 || !folded[i].includes(wanted)) continue;
        if (best < 0 || folded[i].length < folded[best].length) best = i;
      }
    }
    return best < 0 ? undefined : this.#symbols[best].name;
  }
}

/** What to add to an error about a member of a common-cause group. Its events are named after the members that they fail. */
export function hintOnMember(variable: number, symbols: readonly SymbolInfo[]): string {
  const member = symbols[variable].name;
  const events = symbols
    .filter(
      ({ name, isBasicEvent }) =>
        isBasicEvent && /^\[.*\]$/.test(name) && name.slice(1, -1).split(" ").includes(member),
    )
    .map(({ name }) => quote(name));
  return events.length === 0
    ? ""
    : `; ${quoteName(member)} is in a common-cause group, and fails by the events ${someOf(events)}`;
}

/** Whether `long` is `short` after a prefix that ends in a separator. */
const isPrefixed = (long: string, short: string): boolean =>
  long.length > short.length && long.endsWith(short) && /[_.:/ -]/.test(long[long.length - short.length - 1]);

/** The characters of a text, hashed to 32 bits. One edit sets at most one bit and clears at most one. */
function letterSet(text: string): number {
  let bits = 0;
  for (let i = 0; i < text.length; i++) bits |= 1 << text.charCodeAt(i);
  return bits;
}

function moreBitsThan(bits: number, most: number): boolean {
  for (let i = 0; i < most; i++) bits &= bits - 1;
  return bits !== 0;
}

/** Whether so many insertions, deletions, replacements and swaps turn `a` from `i` on into `b` from `j` on. */
function within(a: string, i: number, b: string, j: number, edits: number): boolean {
  if (Math.abs(a.length - i - (b.length - j)) > edits) return false;
  while (i < a.length && j < b.length && a.charCodeAt(i) === b.charCodeAt(j)) {
    i++;
    j++;
  }
  if (i === a.length || j === b.length) return true;
  if (edits === 0) return false;
  return (
    within(a, i + 1, b, j + 1, edits - 1) ||
    within(a, i + 1, b, j, edits - 1) ||
    within(a, i, b, j + 1, edits - 1) ||
    (a[i] === b[j + 1] && a[i + 1] === b[j] && within(a, i + 2, b, j + 2, edits - 1))
  );
}

export const isOneEditApart = (a: string, b: string): boolean => a !== b && within(a, 0, b, 0, 1);

const LOOKS_NEGATED = /^["\\]*!/;

/** A literal in a result: `name` or `!name`. Only a name that would pass for a negation is quoted. */
export function jsonLiteral(name: string, negated: boolean): string {
  return (negated ? "!" : "") + (LOOKS_NEGATED.test(name) ? JSON.stringify(name) : name);
}

/** The name in a literal of a result. */
export function nameOfLiteral(literal: string): string {
  const name = literal.slice(Number(literal.startsWith("!")));
  return LOOKS_NEGATED.test(name) ? JSON.parse(name) : name;
}

/** A literal of a result, as a formula spells it. */
export const spellLiteral = (literal: string): string =>
  (literal.startsWith("!") ? "!" : "") + quoteName(nameOfLiteral(literal));

/** The name that an option gives in double quotes; `undefined` if it is not so written. */
export function unquote(text: string): string | undefined {
  try {
    return text.startsWith('"') ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

export const conjunctionText = (literals: readonly string[]): string => literals.map(spellLiteral).join(" & ");
