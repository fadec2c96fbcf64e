import { quote, quoteName } from "../../logic/names.js";
import { mention } from "../fault.js";
import { Lexer } from "../kb/lexer.js";
import type { Report } from "../report.js";
import { Input, type Place, type Word } from "../source.js";

/** A comment `c <number> <name>`. */
export interface NameComment {
  readonly number: number;
  readonly name: string;
  readonly place: Place;
  /** Whether it reads like prose, as does `c 20 variables`. */
  readonly doubtful: boolean;
}

/** FeatureIDE writes `$` after the number of a helper variable. */
const NAME_COMMENT = /^c(\s+)(?:var_?name\s+)?(-?\d+)\$?\s+(\S.*)$/s;
/** `c var 1 rain`, `c 1: rain` and `c 1 -> rain`. With more words, these are prose. */
const SHORT_NAME_COMMENT =
  /^c(\s+)(?:(?:var|variable|varname|name)\s+)?(-?\d+)(?:\s*:\s+|\s+(?::|=|<?[-=]+>)\s+|\s+)(\S+|".*")$/s;
/** A clause that was commented out, perhaps with a remark: what follows its first literal. */
const CLAUSE = /^(?:-\d+$|(?:[-+]?\d+\s+)+(?:[-+]?\d+$|0\s)|0\s+[c#/%(])/;
/** Kconfig translators add the option's type and, for some, its default. */
const TYPE = /^(\S+)\s+(?:(?:hidden_|choice_)?bool|(?:hidden_)?nonbool(?:\s.*)?)$/s;
const TALLY = /^(?:variables?|vars|clauses?|literals?)(?![\w.=-])/i;

/** Reads a trimmed comment line, if it has the form of one that names a variable. */
export function parseNameComment(comment: Word, isAfterHeader: boolean): NameComment | undefined {
  const match = SHORT_NAME_COMMENT.exec(comment.text) ?? NAME_COMMENT.exec(comment.text);
  if (match === null) return undefined;
  const [, indent, digits, rest] = match;
  if (CLAUSE.test(rest) || (rest === "0" && isAfterHeader) || (digits.startsWith("-") && /^\d+$/.test(rest)))
    return undefined;
  const word = unquote(rest) === undefined ? (TYPE.exec(rest)?.[1] ?? rest) : rest;
  const quoted = unquote(word);
  const prose = rest === "0" || TALLY.test(rest) || (indent.length > 1 && /\s/.test(rest));
  const name = (quoted ?? word.replace(/\s/g, " ")).normalize();
  return { number: Number(digits), name, place: comment, doubtful: prose && quoted === undefined && word === rest };
}

/** The comment that `parseNameComment` reads as this name. */
export const printNameComment = (number: number, name: string): string =>
  `c ${number} ${name === "0" || TALLY.test(name) ? quote(name) : quoteName(name)}`;

function unquote(text: string): string | undefined {
  if (!/^["“”„‘]/.test(text)) return undefined;
  const lexer = new Lexer(new Input(text), false);
  return lexer.next() === "name" && lexer.end === text.length ? lexer.value : undefined;
}

/** Gives the comment that names each variable from 1 to `size`. No two variables end up with one name. */
export function chooseNames(
  nameComments: readonly NameComment[],
  size: number,
  report: Report,
): Map<number, NameComment> {
  const warn = ({ place }: NameComment, message: string): void => report.warn(place, "variable names", message);
  const inRange = ({ number }: NameComment): boolean => number >= 1 && number <= size;
  const chosen = new Map<number, NameComment>();
  const plain = nameComments.filter((named) => !named.doubtful);
  for (const named of plain.filter(inRange)) {
    const first = chosen.get(named.number);
    if (first === undefined) chosen.set(named.number, named);
    else if (first.name !== named.name) {
      warn(named, `variable ${named.number} is already named ${mention(first.name)}; this name is not used`);
    }
  }
  for (const named of plain) {
    if (named.number < 0)
      warn(named, `only variables have names, so ${mention(named.name)} is not used for the literal ${named.number}`);
  }
  if (chosen.size === 0) return chosen;
  for (const named of plain) {
    if (named.number >= 0 && !inRange(named))
      warn(named, `there is no variable ${named.number}, so this comment names nothing`);
  }

  // What reads like prose is a name only if it fills the last gaps in a list of names.
  const gaps = nameComments.filter((named) => named.doubtful && inRange(named) && !chosen.has(named.number));
  if (chosen.size + new Set(gaps.map((named) => named.number)).size === size) {
    for (const named of gaps) chosen.set(named.number, named);
  }

  const numberIn = (name: string): number | undefined =>
    /^[1-9]\d*$/.test(name) && Number(name) <= size ? Number(name) : undefined;
  const taken = new Set(Array.from(chosen.values(), (named) => named.name));
  const owners = new Map<string, number>();
  for (const named of chosen.values()) {
    const { name, number } = named;
    const numbered = numberIn(name);
    const owner = numbered !== undefined && !chosen.has(numbered) ? numbered : owners.get(name);
    if (owner === undefined) {
      owners.set(name, number);
      if (numbered !== undefined && numbered !== number) {
        warn(named, `${name} is the name of variable ${number}, so in a formula it does not mean variable ${name}`);
      }
      continue;
    }
    let fresh = `${name}.${number}`;
    while (taken.has(fresh)) fresh += "_";
    taken.add(fresh);
    chosen.set(number, { ...named, name: fresh });
    warn(named, `${mention(name)} already names variable ${owner}; variable ${number} is called ${mention(fresh)}`);
  }
  return chosen;
}
