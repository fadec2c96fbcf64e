import { ImplicateError } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import type { Formula } from "../../logic/formula.js";
import { positive } from "../../logic/literal.js";
import type { Names } from "../../logic/names.js";
import { diagnosticAt, Fault, mention } from "../fault.js";
import { excessOf } from "../size.js";
import { Input, type Place } from "../source.js";
import { Lexer } from "./lexer.js";
import { Parser, type ParserOptions } from "./parser.js";

/** Printing spells `->` and chains of `<->` with other operators, which may take this many brackets for each one. */
const PRINTED_BRACKETS = 4;

/** A hypothesis or a given, over known names. Line breaks are spaces here. */
export function parseFormula(text: string, names: Names): Formula {
  try {
    const formula = parse(text, names, { isName: (keyword) => names.find(keyword) !== undefined });
    const excess = excessOf(formula);
    if (excess !== undefined) throw new Fault(new Input(text).at(0), excess, "limit");
    return formula;
  } catch (error) {
    // A literal as results give it, such as `!top-event`, needs no quotes when it stands alone.
    const negated = text.startsWith("!");
    const variable = names.findByNameOrLabel(text.slice(Number(negated)));
    if (variable === undefined) throw located(error);
    return positive(variable) | Number(negated);
  }
}

/**
 * What `printFormula` made of a formula within the limits. That text may be deeper and longer than they allow. It quotes
 * every name that spells a keyword, so a bare `true` is the constant whatever names the base has.
 */
export function parsePrinted(text: string, names: Names): Formula {
  try {
    return parse(text, names, { nesting: PRINTED_BRACKETS * (LIMITS.nesting + 1) });
  } catch (error) {
    throw located(error);
  }
}

/** A syntax error comes before an unknown name: in `k=0` the trouble is the missing quotes, not the name `k`. */
function parse(text: string, names: Names, options: ParserOptions): Formula {
  const lexer = new Lexer(new Input(text), false);
  let unknown: { readonly name: string; readonly place: Place } | undefined;
  const resolve = (): number => {
    const variable = names.findByNameOrLabel(lexer.value);
    if (variable === undefined) unknown ??= { name: lexer.value, place: lexer.place };
    return variable ?? 0;
  };
  lexer.next();
  const formula = new Parser(lexer, resolve, options).formula();
  if (unknown === undefined) return formula;
  const { name, place } = unknown;
  throw new Fault(place, `unknown name ${mention(name)}${names.hintOn(name, mention)}`, "unknown-name");
}

/** A fault as the error that the user gets. */
function located(error: unknown): unknown {
  if (!(error instanceof Fault)) return error;
  const diagnostic = diagnosticAt(error, error.message);
  const place = `${diagnostic.line === 1 ? "" : `line ${diagnostic.line}, `}column ${diagnostic.column}`;
  const message = error.code === "unknown-name" ? error.message : `${place}: ${error.message}`;
  return new ImplicateError(error.code, message, [diagnostic]);
}
