import { unquote } from "../../logic/names.js";
import { Fault, mention } from "../fault.js";
import type { Place, Word } from "../source.js";
import { bounded } from "./header.js";
import { WeightTable } from "./weights.js";

/** Lines that `export` writes for what DIMACS cannot say. To other programs they are comments. */
export const SYMBOLIC = "c implicate symbolic";
export const PROPOSITIONS = "c implicate propositions";
export const HIDE = "c implicate hide";
export const FAULTS = "c implicate faults";
export const CHOICE = "c implicate choice";

const KEYWORD =
  /^(?:w|vp|c\s+p\s+(?:weight|show)|c\s+implicate\s+(?:symbolic|propositions|hide|faults|choice)|c\s+ind(?=\s+-?\d)|c\s+weights(?=\s+[\d.]))(?!\S)/;
/** A comment that looks like an annotation, in the style of those above. */
const ADDRESSED = /^c\s+(?:p(?:\s|$)|implicate\s|t\s+\S*mc|ind\s*$)/;
const TASK = /^c\s+t\s+((?:w|p|pw|wp)?mc)$/;
/** What a preprocessor such as Arjun took out of the count. */
const FACTOR = /^c\s+(?:o\s+)?MUST\s+(?:MULTIPLY|SHIFT)\s+BY\s/i;
const NO_FACTOR = /(?:MULTIPLY\s+BY\s+(?:1(?:\.0*|\/1)?|2(?:\*\*|\^)0)|SHIFT\s+BY\s+0)(?:\s+0)?$/i;

/** The weight and projection lines of a DIMACS file, in each of their dialects. */
export class Annotations {
  readonly weights = new WeightTable();
  /** `undefined` if the file does not project. */
  shown: Set<number> | undefined;
  readonly hidden = new Set<number>();
  readonly faults = new Map<number, Place>();
  readonly symbolic = new Map<number, Place>();
  /** The variables that are said to have no weight on purpose. */
  readonly propositions = new Set<number>();
  readonly choices: { readonly name: string; readonly values: readonly number[]; readonly place: Place }[] = [];
  /** The line `c t wmc`, or one like it. */
  task: Word | undefined;
  /** The greatest variable in any annotation. */
  highest = 0;
  /** Whether there is a weight line, even a faulty one. */
  weighted = false;
  /** Whether Cachet could read every weight line: `w`, a variable, a weight. */
  cachet = true;
  /** Whether some weight line starts with `w`. */
  hasBareWeights = false;
  /** The annotations that are not understood. */
  readonly unknown: Word[] = [];
  /** The lines that ask for the count to be multiplied. */
  readonly factors: Word[] = [];

  /** Reads a trimmed line, if it is an annotation. */
  read(line: Word): boolean {
    const { text, input, offset } = line;
    const keyword = KEYWORD.exec(text)?.[0];
    if (keyword === undefined) {
      const task = TASK.exec(text)?.[1];
      if (task !== undefined) this.task = { ...line, text: task };
      else if (ADDRESSED.test(text)) this.unknown.push(line);
      else if (FACTOR.test(text) && !NO_FACTOR.test(text)) this.factors.push(line);
      return task !== undefined;
    }
    const words: Word[] = [];
    for (const match of text.slice(keyword.length).matchAll(/\S+/g))
      words.push({ text: match[0], input, offset: offset + keyword.length + match.index });
    const name = keyword.replace(/\s+/g, " ");
    if (name === "w" || name === "c p weight") this.#weight(name, words, line);
    else if (name === "c weights") this.#allWeights(words, line);
    else if (name === CHOICE) this.#choice(words, line);
    else if (name === HIDE) for (const word of listed(words)) this.hidden.add(this.#literal(word));
    else if (name === FAULTS) for (const word of listed(words)) this.faults.set(this.#literal(word), line);
    else if (name === PROPOSITIONS) for (const word of listed(words)) this.propositions.add(this.#variable(word));
    else if (name === SYMBOLIC) for (const word of listed(words)) this.symbolic.set(this.#variable(word), line);
    else {
      this.shown ??= new Set();
      for (const word of listed(words)) this.shown.add(this.#variable(word));
    }
    return true;
  }

  #weight(keyword: string, words: readonly Word[], line: Place): void {
    this.weighted = true;
    if (words.length < 2) throw new Fault(line, `expected "${keyword} LITERAL WEIGHT"`, "syntax");
    const literal = this.#literal(words[0]);
    const rest = words.length === 2 ? [words[1]] : listed(words.slice(1));
    const text = rest.map((word) => word.text).join(" ");
    const cachet = keyword === "w" && literal > 0;
    this.cachet &&= cachet;
    this.hasBareWeights ||= keyword === "w";
    if (cachet && Number(text) === -1) {
      for (const signed of [literal, -literal]) this.weights.set(signed, "1", words[1]);
    } else this.weights.set(literal, text, words[1]);
  }

  /** The variables of the values, a 0, and the choice's name in double quotes. */
  #choice(words: readonly Word[], line: Word): void {
    const end = words.findIndex((word) => word.text === "0");
    const name = end > 0 ? unquote(line.text.slice(words[end].offset - line.offset + 1).trim()) : undefined;
    if (!name) throw new Fault(line, `expected ${CHOICE} VARIABLES 0 "NAME"`, "syntax");
    const values = words.slice(0, end).map((word) => this.#variable(word));
    this.choices.push({ name: name.normalize(), values, place: line });
  }

  /** miniC2D lists the weights of 1, -1, 2, -2 and so on. */
  #allWeights(words: readonly Word[], line: Place): void {
    this.weighted = true;
    this.cachet = false;
    const list = words.length % 2 === 0 ? words : listed(words);
    if (list.length % 2 === 1) throw new Fault(line, '"c weights" needs two weights for each variable', "syntax");
    this.highest = Math.max(this.highest, bounded(list.length / 2, line));
    for (const [i, word] of list.entries()) {
      this.weights.set(i % 2 === 0 ? i / 2 + 1 : -(i + 1) / 2, word.text, word);
    }
  }

  #literal(word: Word): number {
    if (!/^[+-]?0*[1-9]\d*$/.test(word.text))
      throw new Fault(word, `expected a literal such as 7 or -7, but found ${mention(word.text)}`, "syntax");
    this.highest = Math.max(this.highest, bounded(Math.abs(Number(word.text)), word));
    return Number(word.text);
  }

  #variable(word: Word): number {
    if (/^\+?0*[1-9]\d*$/.test(word.text)) return this.#literal(word);
    throw new Fault(word, `expected a variable such as 7, but found ${mention(word.text)}`, "syntax");
  }
}

/** A list without its closing 0, which is optional. */
const listed = (words: readonly Word[]): readonly Word[] => (words.at(-1)?.text === "0" ? words.slice(0, -1) : words);
