/** The statement `choose sky: sun 0.5, rain 0.3, snow 0.2`. */
import type { Builder } from "../builder.js";
import { Fault, mention } from "../fault.js";
import { distributionOf, parseProbability } from "../probability.js";
import type { Input } from "../report.js";
import { describe } from "./description.js";
import type { Lexer } from "./lexer.js";

const COLON = /[^\S\n]*:/y;
/** A comma between digits marks decimals. */
const PROBABILITY = /(?:[^,#\n]|(?<=\d),(?=\d))*/y;
/** After a comma the list may go on in a later line. */
const COMMA = /,(?:\s|#[^\n]*)*/y;
/** Up to the end of the first line that does not end in a comma. */
const REST = /(?:[^#\n]*,[^\S\n]*(?:#[^\n]*)?\n)*[^\n]*/y;

/** Where the pattern ends if it matches at `offset`; otherwise `offset`. */
function past(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : offset;
}

/** At the first token of a statement. No formula starts with two names, so `choose` need not be a keyword. */
export function startsChoice(lexer: Lexer): boolean {
  const { token, start, end } = lexer;
  if (token !== "name" || end - start !== 6 || lexer.spelling().toLowerCase() !== "choose") return false;
  const isChoice = lexer.next() === "name" || (lexer.atKeyword && past(COLON, lexer.text, lexer.end) > lexer.end);
  lexer.seek(start);
  lexer.next();
  return isChoice;
}

export const endOfChoice = (text: string, start: number): number => past(REST, text, start);

export function readChoice(lexer: Lexer, input: Input, line: number, builder: Builder): void {
  const keyword = lexer.start;
  lexer.nextName();
  const { text, start } = lexer;
  const name = lexer.value.normalize();
  let at = past(COLON, text, lexer.end);
  if (at === lexer.end)
    throw new Fault("syntax", at, 'expected ":" and the values, as in "choose sky: sun 0.7, rain 0.3"');
  const values: { variable: number; offset: number; value: number; text: string }[] = [];
  let described = 0;
  for (let more = true; more; ) {
    lexer.seek(at);
    if (lexer.nextName() !== "name") throw lexer.unexpected("the name of a value");
    const { value, start: offset, end } = lexer;
    const stop = past(PROBABILITY, text, end);
    at = past(COMMA, text, stop);
    more = at > stop;
    const rest = more ? text.slice(end, stop) : text.slice(end, stop).replace(/[;.]\s*$/, "");
    const written = rest.trim();
    if (written === "" || /^\S/.test(rest))
      throw new Fault("syntax", end, `expected a space and the probability of the value ${mention(value)}`);
    const probability = parseProbability(written, end + rest.indexOf(written));
    values.push({
      variable: builder.symbol(`${name}.${value}`, input, offset),
      offset,
      value: probability,
      text: written,
    });
    // A comment describes every value on its line.
    if (more && !text.slice(stop, at).includes("\n")) continue;
    for (; described < values.length; described++) describe(values[described].variable, text, stop, builder);
  }
  lexer.seek(at);
  const probabilities = distributionOf(name, values, start);
  const chosen = values.map(({ variable, offset }, i) => ({ variable, offset, probability: probabilities[i] }));
  builder.choose(name, { file: input.file, line, text: text.slice(keyword, at).trimEnd(), values: chosen }, start);
}
