import { endOfLine, Fault, mention } from "../fault.js";

/** A word of a netlist, and where it stands. */
export interface Word {
  readonly name: string;
  readonly offset: number;
}

/** `wire = kind(operands)` or, without a wire, `kind(operands)`. */
export interface BenchLine {
  readonly wire: Word | undefined;
  readonly kind: Word;
  /** The word after `LUT`. */
  readonly table: Word | undefined;
  /** Throws a fault if the rest of the line is no list of wires. */
  readonly operands: () => Word[];
  readonly line: number;
  readonly text: string;
}

const TOKEN = /#[^\n]*|[(),=;]|[^\s(),=;#]+/g;
const SIGN = /^[(),=;]$/;

/** The syntax of `.bench`: one statement a line, which runs on after a comma or an opening bracket. */
export function* scanBench(text: string): Generator<BenchLine | Fault> {
  let words: Word[] = [];
  let first = 1;
  for (let at = 0, line = 1; at <= text.length; line++) {
    const end = endOfLine(text, at);
    const found = wordsOf(text.slice(at, end), at);
    if (words.length > 0 && startsStatement(found)) {
      yield statement(words, first, text);
      words = [];
    }
    if (words.length === 0) first = line;
    for (const word of found) words.push(word);
    at = end + 1;
    const last = words.at(-1)?.name;
    if (last === undefined || ((last === "," || last === "(") && at <= text.length)) continue;
    yield statement(words, first, text);
    words = [];
  }
}

const startsStatement = (words: readonly Word[]): boolean => words[1]?.name === "=" || words[1]?.name === "(";
const endOf = ({ name, offset }: Word): number => offset + name.length;

function wordsOf(line: string, offset: number): Word[] {
  const words: Word[] = [];
  for (const match of line.matchAll(TOKEN)) {
    if (!match[0].startsWith("#")) words.push({ name: match[0], offset: offset + match.index });
  }
  if (words.at(-1)?.name === ";") words.pop();
  return words;
}

function statement(words: readonly Word[], line: number, source: string): BenchLine | Fault {
  const isName = (at: number): boolean => at < words.length && !SIGN.test(words[at].name);
  if (!isName(0) || !startsStatement(words)) {
    return unexpected(words, isName(0) ? 1 : 0, '"INPUT(wire)", "OUTPUT(wire)" or "wire = GATE(wires)"');
  }
  const wire = words[1].name === "=" ? words[0] : undefined;
  const kind = wire === undefined ? 0 : 2;
  if (!isName(kind)) return unexpected(words, kind, "a gate such as AND");
  const table = words[kind].name.toUpperCase() === "LUT" && isName(kind + 1) ? words[kind + 1] : undefined;
  const operands = (): Word[] => {
    const list: Word[] = [];
    let at = kind + (table === undefined ? 1 : 2);
    if (at === words.length) return list;
    if (words[at++].name !== "(") throw unexpected(words, at - 1, '"("');
    while (words[at]?.name !== ")") {
      if (list.length > 0 && words[at++]?.name !== ",") throw unexpected(words, at - 1, '"," or ")"');
      if (!isName(at)) throw unexpected(words, at, "the name of a wire");
      list.push(words[at++]);
    }
    if (at + 1 < words.length) throw unexpected(words, at + 1, "the end of the line");
    return list;
  };
  const text = source.slice(words[0].offset, endOf(words[words.length - 1]));
  return { wire, kind: words[kind], table, operands, line, text };
}

function unexpected(words: readonly Word[], at: number, wanted: string): Fault {
  if (at >= words.length)
    return new Fault("syntax", endOf(words[at - 1]), `expected ${wanted}, but the line ends here`);
  return new Fault("syntax", words[at].offset, `expected ${wanted}, but found ${mention(words[at].name)}`);
}
