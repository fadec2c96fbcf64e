import { ImplicateError } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import type { Formula } from "../../logic/formula.js";
import { positive } from "../../logic/literal.js";
import type { Names } from "../../logic/names.js";
import { diagnosticAt, Fault, mention } from "../fault.js";
import { excessOf } from "../size.js";
import { Lexer } from "./lexer.js";
import { Parser, type ParserOptions, type Resolve } from "./parser.js";

/** Printing spells `->` and chains of `<->` with other operators, which may take this many brackets for each one. */
const PRINTED_BRACKETS = 4;

/** A hypothesis or a given, over known names. Line breaks are spaces here. */
export function parseFormula(text: string, names: Names): Formula {
  try {
    return parseWithinLimits(text, names);
  } catch (error) {
    // A literal as results give it, such as `!top-event`, needs no quotes when it stands alone.
    const negated = text.startsWith("!");
    const variable = names.findByNameOrLabel(text.slice(Number(negated)));
    if (variable === undefined) throw error;
    return positive(variable) | Number(negated);
  }
}

function parseWithinLimits(text: string, names: Names): Formula {
  return located(text, () => {
    const formula = parseOver(text, names, { isName: (keyword) => names.find(keyword) !== undefined });
    const excess = excessOf(formula);
    if (excess !== undefined) throw new Fault("limit", 0, excess);
    return formula;
  });
}

/**
 * What `printFormula` made of a formula within the limits. That text may be deeper and longer than they allow. It quotes
 * every name that spells a keyword, so a bare `true` is the constant whatever names the base has.
 */
export function parsePrinted(text: string, names: Names): Formula {
  return located(text, () => parseOver(text, names, { nesting: PRINTED_BRACKETS * (LIMITS.nesting + 1) }));
}

function parseOver(text: string, names: Names, options: ParserOptions): Formula {
  return parse(
    text,
    (name, offset) => names.findByNameOrLabel(name) ?? unknown(text, name, offset, names, options),
    options,
  );
}

function located(text: string, read: () => Formula): Formula {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const diagnostic = diagnosticAt(text, error.offset, error.message);
    const place = `${diagnostic.line === 1 ? "" : `line ${diagnostic.line}, `}column ${diagnostic.column}`;
    const message = error.code === "unknown-name" ? error.message : `${place}: ${error.message}`;
    throw new ImplicateError(error.code, message, [diagnostic]);
  }
}

function parse(text: string, resolve: Resolve, options: ParserOptions): Formula {
  const lexer = new Lexer(text, false);
  lexer.next();
  return new Parser(lexer, resolve, options).formula();
}

function unknown(text: string, name: string, offset: number, names: Names, options: ParserOptions): never {
  // Prefer a syntax error to an unknown name: in `k=0` the trouble is the missing quotes, not the name `k`.
  parse(text, () => 0, options);
  throw new Fault("unknown-name", offset, `unknown name ${mention(name)}${names.hintOn(name, mention)}`);
}
