import { positive } from "../../logic/literal.js";
import type { Builder } from "../builder.js";
import { endOfLine, Fault, mention } from "../fault.js";
import { parseProbability } from "../probability.js";
import type { Input } from "../report.js";
import { endOfChoice, readChoice, startsChoice } from "./choice.js";
import { describe } from "./description.js";
import { Lexer } from "./lexer.js";
import { Parser } from "./parser.js";

/** Reads the knowledge base language: `assume`, `choose`, `fault` and `fact` lines, and formulas. */
export function readKb(input: Input, builder: Builder): void {
  const { file, text } = input;
  const lexer = new Lexer(text, true);
  const parser = new Parser(lexer, () => symbolAt(lexer, input, builder), {
    isName: (keyword) => builder.keywordNames.has(keyword),
  });
  let empty = true;
  let line = 1;
  let lineEnd = endOfLine(text, 0);
  while (lexer.end < text.length) {
    lexer.next();
    const first = parser.preferName();
    if (first === "end") continue;
    empty = false;
    const { start } = lexer;
    for (; lineEnd < start; line++) lineEnd = endOfLine(text, lineEnd + 1);
    const isChoice = startsChoice(lexer);
    try {
      if (first === "assume") readAssumption(lexer, input, line, builder);
      else if (isChoice) readChoice(lexer, input, line, builder);
      else if (startsFault(lexer)) readFault(lexer, input, builder);
      else {
        if (first === "fact") lexer.next();
        const formula = parser.formula();
        builder.add({ formula, fact: first === "fact", file, line, text: text.slice(start, lexer.previousEnd) });
      }
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      builder.report.fault(input, error);
      if (first === "assume") lexer.seek(lineEnd);
      else if (isChoice) lexer.seek(endOfChoice(text, start));
      else skipStatement(lexer, error);
    }
  }
  if (empty) builder.report.warnings.push({ file, message: "the file holds no statements" });
}

/** The variable of the lexer's current name. */
function symbolAt({ text, value, start, end }: Lexer, input: Input, builder: Builder): number {
  if (text[end - 1] === ".") {
    const message = `this dot is part of the name ${mention(value)}, but a dot that ends a line is not; write the name in double quotes`;
    builder.report.warn(input, end - 1, "dots", message);
  }
  return builder.symbol(value, input, start);
}

function readAssumption(lexer: Lexer, input: Input, line: number, builder: Builder): void {
  if (lexer.nextName() !== "name") throw lexer.unexpected("the name of the assumption");
  const { text, value: name, start, end } = lexer;
  const lineEnd = endOfLine(text, end);
  const rest = text.slice(end, lineEnd).split("#", 1)[0].trimEnd().replace(/[;.]$/, "");
  if (/^\S/.test(rest)) {
    throw new Fault("syntax", end, "expected a space after the name; a name with signs in it goes in double quotes");
  }
  const written = rest.trim();
  const probability = written === "" ? null : parseProbability(written, end + rest.indexOf(written));
  if (probability === null && /^0?\.\d+$/.test(lexer.spelling())) {
    const message = `${mention(name)} is read as the assumption's name; the form is "assume NAME PROBABILITY"`;
    builder.report.warn(input, start, "assumptions", message);
  }
  const known = builder.symbolCount;
  const variable = symbolAt(lexer, input, builder);
  builder.assume(variable, { probability, file: input.file, line }, start);
  describe(variable, text, end, builder);
  if (variable >= known) builder.expectUse(variable, input, start);
  lexer.seek(lineEnd);
}

/** No formula starts with a name and then an operand, so `fault` need not be a keyword. */
function startsFault(lexer: Lexer): boolean {
  const { token, start, end } = lexer;
  if (token !== "name" || end - start !== 5 || lexer.spelling().toLowerCase() !== "fault") return false;
  const next = lexer.ahead().next();
  return next === "name" || next === "not";
}

function readFault(lexer: Lexer, input: Input, builder: Builder): void {
  const isNegated = lexer.next() === "not";
  if (isNegated && lexer.nextName() !== "name") throw lexer.unexpected("the name of an assumption");
  builder.declareFault(positive(symbolAt(lexer, input, builder)) | Number(isNegated), input, lexer.start);
  if (lexer.next() !== "end") throw lexer.unexpected("the end of the line", '; "fault" takes one literal');
}

/** Goes past a faulty statement or, if its brackets never close, past the faulty line. */
function skipStatement(lexer: Lexer, fault: Fault): void {
  const read = Math.max(fault.offset, lexer.previousEnd);
  while (lexer.token !== "end") lexer.next();
  lexer.seek(lexer.depth > 0 ? endOfLine(lexer.text, read) : lexer.end);
}
