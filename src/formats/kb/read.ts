import { positive } from "../../logic/literal.js";
import type { Builder } from "../builder.js";
import { Fault, mention } from "../fault.js";
import { parseProbability } from "../probability.js";
import { endOfLine, type Input } from "../source.js";
import { endOfChoice, readChoice, startsChoice } from "./choice.js";
import { describe } from "./description.js";
import { Lexer } from "./lexer.js";
import { Parser } from "./parser.js";

/** Reads the knowledge base language: `assume`, `choose`, `fault` and `fact` lines, and formulas. */
export function readKb(input: Input, builder: Builder): void {
  const { file, text } = input;
  const lexer = new Lexer(input, true);
  const isName = (keyword: string): boolean => builder.keywordNames.has(keyword);
  const parser = new Parser(lexer, () => symbolAt(lexer, builder), { isName });
  let empty = true;
  while (lexer.end < text.length) {
    lexer.next();
    const first = parser.preferName();
    if (first === "end") continue;
    empty = false;
    const { start } = lexer;
    const isChoice = startsChoice(lexer);
    try {
      if (first === "assume") readAssumption(lexer, builder);
      else if (isChoice) readChoice(lexer, builder);
      else if (startsFault(lexer)) readFault(lexer, builder);
      else {
        if (first === "fact") lexer.next();
        const formula = parser.formula();
        builder.add(formula, input.at(start), text.slice(start, lexer.previousEnd), first === "fact");
      }
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      builder.report.fault(error);
      if (first === "assume") lexer.seek(endOfLine(text, start));
      else if (isChoice) lexer.seek(endOfChoice(text, start));
      else skipStatement(lexer, error);
    }
  }
  if (empty) builder.report.warnings.push({ file, message: "the file holds no statements" });
}

/** The variable of the lexer's current name. */
function symbolAt({ input, text, value, place, end }: Lexer, builder: Builder): number {
  if (text[end - 1] === ".") {
    const message = `this dot is part of the name ${mention(value)}, but a dot that ends a line is not; write the name in double quotes`;
    builder.report.warn(input.at(end - 1), "dots", message);
  }
  return builder.symbol(value, place);
}

function readAssumption(lexer: Lexer, builder: Builder): void {
  if (lexer.nextName() !== "name") throw lexer.unexpected("the name of the assumption");
  const { input, text, value: name, place, end } = lexer;
  const lineEnd = endOfLine(text, end);
  const rest = text.slice(end, lineEnd).split("#", 1)[0].trimEnd().replace(/[;.]$/, "");
  if (/^\S/.test(rest))
    throw lexer.fault("expected a space after the name; a name with signs in it goes in double quotes", end);
  const written = rest.trim();
  const probability =
    written === "" ? null : parseProbability(written, "probability", input.at(end + rest.indexOf(written)));
  if (probability === null && /^0?\.\d+$/.test(lexer.spelling())) {
    const message = `${mention(name)} is read as the assumption's name; the form is "assume NAME PROBABILITY"`;
    builder.report.warn(place, "assumptions", message);
  }
  const known = builder.symbols.length;
  const variable = symbolAt(lexer, builder);
  builder.assume(variable, { probability, place });
  describe(variable, text, end, builder);
  if (variable >= known) builder.unused.set(variable, place);
  lexer.seek(lineEnd);
}

/** No formula starts with a name and then an operand, so `fault` need not be a keyword. */
function startsFault(lexer: Lexer): boolean {
  if (!lexer.atWord("fault")) return false;
  const next = lexer.ahead().next();
  return next === "name" || next === "not";
}

function readFault(lexer: Lexer, builder: Builder): void {
  const isNegated = lexer.next() === "not";
  if (isNegated && lexer.nextName() !== "name") throw lexer.unexpected("the name of an assumption");
  builder.declareFault(positive(symbolAt(lexer, builder)) | Number(isNegated), lexer.place);
  if (lexer.next() !== "end") throw lexer.unexpected("the end of the line", '; "fault" takes one literal');
}

/** Goes past a faulty statement or, if its brackets never close, past the faulty line. */
function skipStatement(lexer: Lexer, fault: Fault): void {
  const read = Math.max(fault.offset, lexer.previousEnd);
  while (lexer.token !== "end") lexer.next();
  lexer.seek(lexer.depth > 0 ? endOfLine(lexer.text, read) : lexer.end);
}
