/** The statement `choose sky: sun 0.5, rain 0.3, snow 0.2`. */
import type { Builder } from "../builder.js";
import { mention } from "../fault.js";
import { distributionOf, parseProbability, type Written } from "../probability.js";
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
  if (!lexer.atWord("choose")) return false;
  const ahead = lexer.ahead();
  return ahead.next() === "name" || (ahead.atKeyword && past(COLON, lexer.text, ahead.end) > ahead.end);
}

export const endOfChoice = (text: string, start: number): number => past(REST, text, start);

export function readChoice(lexer: Lexer, builder: Builder): void {
  const keyword = lexer.start;
  lexer.nextName();
  const { input, text, place } = lexer;
  const name = lexer.value.normalize();
  let at = past(COLON, text, lexer.end);
  if (at === lexer.end) throw lexer.fault('expected ":" and the values, as in "choose sky: sun 0.7, rain 0.3"', at);
  const values: (Written & { variable: number; offset: number })[] = [];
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
      throw lexer.fault(`expected a space and the probability of the value ${mention(value)}`, end);
    const probability = parseProbability(written, "probability", input.at(end + rest.indexOf(written)));
    const variable = builder.symbol(`${name}.${value}`, lexer.place);
    values.push({ variable, offset, value: probability, text: written });
    // A comment describes every value on its line.
    if (more && !text.slice(stop, at).includes("\n")) continue;
    for (; described < values.length; described++) describe(values[described].variable, text, stop, builder);
  }
  lexer.seek(at);
  const probabilities = distributionOf(name, values, place);
  const chosen = values.map(({ variable, offset }, i) => ({ variable, offset, probability: probabilities[i] }));
  builder.choose({ name, place, text: text.slice(keyword, at).trimEnd(), values: chosen });
}
