/** The syntax of `.bench`: one statement a line, which runs on after a comma or an opening bracket. */
import { Fault, mention } from "../fault.js";
import { endOfLine, type Input, type Word } from "../source.js";

/** `wire = kind(operands)` or, without a wire, `kind(operands)`. */
export interface BenchLine {
  readonly wire: Word | undefined;
  readonly kind: Word;
  /** The word after `LUT`. */
  readonly table: Word | undefined;
  /** Throws a fault if the rest of the line is no list of wires. */
  readonly operands: () => Word[];
  readonly text: string;
}

const TOKEN = /#[^\n]*|[(),=;]|[^\s(),=;#]+/g;
const SIGN = /^[(),=;]$/;

/** The words of each statement. */
export function* statementsOf(input: Input): Generator<Word[]> {
  let words: Word[] = [];
  for (let at = 0; at <= input.text.length; ) {
    const end = endOfLine(input.text, at);
    const found = wordsOf(input, at, end);
    const runsOn = /^[,(]$/.test(words.at(-1)?.text ?? "") && !startsStatement(found);
    if (words.length > 0 && !runsOn) yield words;
    if (runsOn) for (const word of found) words.push(word);
    else words = found;
    at = end + 1;
  }
  if (words.length > 0) yield words;
}

const startsStatement = (words: readonly Word[]): boolean => words[1]?.text === "=" || words[1]?.text === "(";
const endOf = ({ text, offset }: Word): number => offset + text.length;

function wordsOf(input: Input, start: number, end: number): Word[] {
  const words: Word[] = [];
  for (const match of input.text.slice(start, end).matchAll(TOKEN)) {
    if (!match[0].startsWith("#")) words.push({ text: match[0], input, offset: start + match.index });
  }
  if (words.at(-1)?.text === ";") words.pop();
  return words;
}

export function parseLine(words: readonly Word[]): BenchLine {
  const isName = (at: number): boolean => at < words.length && !SIGN.test(words[at].text);
  if (!isName(0) || !startsStatement(words)) {
    throw unexpected(words, isName(0) ? 1 : 0, '"INPUT(wire)", "OUTPUT(wire)" or "wire = GATE(wires)"');
  }
  const wire = words[1].text === "=" ? words[0] : undefined;
  const kind = wire === undefined ? 0 : 2;
  if (!isName(kind)) throw unexpected(words, kind, "a gate such as AND");
  const table = words[kind].text.toUpperCase() === "LUT" && isName(kind + 1) ? words[kind + 1] : undefined;
  const operands = (): Word[] => {
    const list: Word[] = [];
    let at = kind + (table === undefined ? 1 : 2);
    if (at === words.length) return list;
    if (words[at++].text !== "(") throw unexpected(words, at - 1, '"("');
    while (words[at]?.text !== ")") {
      if (list.length > 0 && words[at++]?.text !== ",") throw unexpected(words, at - 1, '"," or ")"');
      if (!isName(at)) throw unexpected(words, at, "the name of a wire");
      list.push(words[at++]);
    }
    if (at + 1 < words.length) throw unexpected(words, at + 1, "the end of the line");
    return list;
  };
  const text = words[0].input.text.slice(words[0].offset, endOf(words[words.length - 1]));
  return { wire, kind: words[kind], table, operands, text };
}

function unexpected(words: readonly Word[], at: number, wanted: string): Fault {
  if (at < words.length)
    return new Fault(words[at], `expected ${wanted}, but found ${mention(words[at].text)}`, "syntax");
  return new Fault(words[0].input.at(endOf(words[at - 1])), `expected ${wanted}, but the line ends here`, "syntax");
}
