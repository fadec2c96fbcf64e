import { quote, quoteName } from "../../logic/names.js";
import { mention } from "../fault.js";
import { Lexer } from "../kb/lexer.js";
import type { Input, Report } from "../report.js";

/** A comment `c <number> <name>`. */
export interface Label {
  readonly number: number;
  readonly name: string;
  readonly offset: number;
  /** It reads like prose: `c 20 variables`. */
  readonly doubtful: boolean;
}

/** FeatureIDE writes `$` after the number of a helper variable. */
const LABEL = /^c(\s+)(?:var_?name\s+)?(-?\d+)\$?\s+(\S.*)$/s;
/** `c var 1 rain`, `c 1: rain` and `c 1 -> rain`. With more words, these are prose. */
const SHORT_LABEL =
  /^c(\s+)(?:(?:var|variable|varname|name)\s+)?(-?\d+)(?:\s*:\s+|\s+(?::|=|<?[-=]+>)\s+|\s+)(\S+|".*")$/s;
/** A clause that was commented out, perhaps with a remark: what follows its first literal. */
const CLAUSE = /^(?:-\d+$|(?:[-+]?\d+\s+)+(?:[-+]?\d+$|0\s)|0\s+[c#/%(])/;
/** Kconfig translators add the option's type and, for some, its default. */
const TYPE = /^(\S+)\s+(?:(?:hidden_|choice_)?bool|(?:hidden_)?nonbool(?:\s.*)?)$/s;
const TALLY = /^(?:variables?|vars|clauses?|literals?)(?![\w.=-])/i;

/** The label in a trimmed comment line, if it has the form of one. */
export function parseLabel(comment: string, offset: number, isAfterHeader: boolean): Label | undefined {
  const match = SHORT_LABEL.exec(comment) ?? LABEL.exec(comment);
  if (match === null) return undefined;
  const [, indent, digits, rest] = match;
  if (CLAUSE.test(rest) || (rest === "0" && isAfterHeader) || (digits.startsWith("-") && /^\d+$/.test(rest)))
    return undefined;
  const word = unquote(rest) === undefined ? (TYPE.exec(rest)?.[1] ?? rest) : rest;
  const quoted = unquote(word);
  const prose = rest === "0" || TALLY.test(rest) || (indent.length > 1 && /\s/.test(rest));
  const name = (quoted ?? word.replace(/\s/g, " ")).normalize();
  return { number: Number(digits), name, offset, doubtful: prose && quoted === undefined && word === rest };
}

/** The comment that `parseLabel` reads as this name. */
export const printLabel = (number: number, name: string): string =>
  `c ${number} ${name === "0" || TALLY.test(name) ? quote(name) : quoteName(name)}`;

function unquote(text: string): string | undefined {
  if (!/^["“”„‘]/.test(text)) return undefined;
  const lexer = new Lexer(text, false);
  return lexer.next() === "name" && lexer.end === text.length ? lexer.value : undefined;
}

/** The label of each named variable from 1 to `size`. No two variables end up with one name. */
export function chooseLabels(labels: readonly Label[], size: number, input: Input, report: Report): Map<number, Label> {
  const warn = ({ offset }: Label, message: string): void => report.warn(input, offset, "variable names", message);
  const inRange = ({ number }: Label): boolean => number >= 1 && number <= size;
  const chosen = new Map<number, Label>();
  const plain = labels.filter((label) => !label.doubtful);
  for (const label of plain.filter(inRange)) {
    const first = chosen.get(label.number);
    if (first === undefined) chosen.set(label.number, label);
    else if (first.name !== label.name) {
      warn(label, `variable ${label.number} is already named ${mention(first.name)}; this name is not used`);
    }
  }
  for (const label of plain) {
    if (label.number < 0)
      warn(label, `only variables have names, so ${mention(label.name)} is not used for the literal ${label.number}`);
  }
  if (chosen.size === 0) return chosen;
  for (const label of plain) {
    if (label.number >= 0 && !inRange(label))
      warn(label, `there is no variable ${label.number}, so this comment names nothing`);
  }

  // What reads like prose is a name only if it fills the last gaps in a list of names.
  const gaps = labels.filter((label) => label.doubtful && inRange(label) && !chosen.has(label.number));
  if (chosen.size + new Set(gaps.map((label) => label.number)).size === size) {
    for (const label of gaps) chosen.set(label.number, label);
  }

  const numberIn = (name: string): number | undefined =>
    /^[1-9]\d*$/.test(name) && Number(name) <= size ? Number(name) : undefined;
  const taken = new Set(Array.from(chosen.values(), (label) => label.name));
  const owners = new Map<string, number>();
  for (const label of chosen.values()) {
    const { name, number } = label;
    const numbered = numberIn(name);
    const owner = numbered !== undefined && !chosen.has(numbered) ? numbered : owners.get(name);
    if (owner === undefined) {
      owners.set(name, number);
      if (numbered !== undefined && numbered !== number) {
        warn(label, `${name} is the name of variable ${number}, so in a formula it does not mean variable ${name}`);
      }
      continue;
    }
    let fresh = `${name}.${number}`;
    while (taken.has(fresh)) fresh += "_";
    taken.add(fresh);
    chosen.set(number, { ...label, name: fresh });
    warn(label, `${mention(name)} already names variable ${owner}; variable ${number} is called ${mention(fresh)}`);
  }
  return chosen;
}
