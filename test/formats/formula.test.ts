import fc from "fast-check";
import { expect, test } from "vitest";
import { ImplicateError } from "../../src/errors.js";
import { parseFormula } from "../../src/formats/kb/formula.js";
import { LIMITS } from "../../src/limits.js";
import { and, count, FALSE, type Formula, iff, literalsOf, not, or, TRUE, xor } from "../../src/logic/formula.js";
import { Names } from "../../src/logic/names.js";
import { printFormula } from "../../src/logic/print.js";
import { failure, symbolsNamed, table } from "./support.js";

const symbols = symbolsNamed(["a", "b", "c", "d", "alarm", "k=0"]).map((symbol, i) => ({ ...symbol, number: i + 1 }));
const names = new Names(symbols);
const parse = (text: string): Formula => parseFormula(text, names);
const [a, b, c, d] = [0, 2, 4, 6];

test.each<[string, Formula]>([
  ["a | !b", or([a, not(b)])],
  ["~a ∧ -b AND ¬c & Not d", and([a, b, c, d].map(not))],
  ["a | b ^ c & d", or([a, xor([b, and([c, d])])])],
  ["a&b xor c∨d", or([xor([and([a, b]), c]), d])],
  ["a->b → c", or([not(a), not(b), c])],
  ["a->-b", or([not(a), not(b)])],
  ["IF a and b THEN if c then d", or([not(and([a, b])), not(c), d])],
  ["if a then b ↔ c", iff(or([not(a), b]), c)],
  ["-2", not(b)],
  ["a && b || c", or([and([a, b]), c])],
  ["a=>b<=>c", iff(or([not(a), b]), c)],
  ["a –> b ⇔ c", iff(or([not(a), b]), c)],
  ["a\u00a0&\tb\u3000&\u202fc", and([a, b, c])],
  ["“k=0” | „a“ | ‘b’", or([10, a, b])],
  ["a -> b.", or([not(a), b])],
  ["(a) . # done\n# really\n", a],
  ["a | true.", or([a, TRUE])],
  ['"k=0";\n', 10],
  ['"k=0"', 10],
  ["true |\n FALSE # comment", or([TRUE, FALSE])],
  ["atleast(1, a, b & c)", count(1, 2, [a, and([b, c])])],
  ["atmost(9, a, b)", count(0, 2, [a, b])],
  ["exactly(1, a, b)", count(1, 1, [a, b])],
  ["exactly(3, a, b)", FALSE],
])("parses %j", (text, formula) => {
  expect(parse(text)).toEqual(formula);
});

test("a chain of equivalences means what its bracketed form does", () => {
  expect(table(parse("a <-> b <-> c"))).toEqual(table(iff(iff(a, b), c)));
  expect(table(parse("a <-> b <-> c <-> d"))).toEqual(table(iff(iff(iff(a, b), c), d)));
});

test.each<[string, number, string]>([
  ["", 1, "ends here"],
  ["a &", 4, "ends here"],
  ["a &&& b", 5, 'found "&"'],
  ["a b", 3, "expected an operator"],
  ["a & (b | c", 5, "never closed"],
  ["a)", 2, "closes nothing"],
  ["k=0 | a", 2, "double quotes"],
  ["a; b", 2, "nothing may follow"],
  ["a & .", 4, "ends here"],
  ["a | “b", 5, "quote is not closed"],
  ['a | "b', 5, "quote is not closed"],
  ['"a\\q"', 3, "unknown escape"],
  ['""', 1, "empty"],
  ["if a b", 6, '"then"'],
  ["a & if b then c", 5, "brackets"],
  ["a | fact", 5, "keyword"],
  ["atleast(a, b)", 9, "whole number"],
  ["𝒳 ∧ \u202e", 5, "\\u202e"],
])("locates the syntax error in %j", async (text, column, cause) => {
  const error = await failure(() => parse(text));
  expect(error).toMatchObject({ code: "syntax", diagnostics: [{ line: 1, column }] });
  expect(error.message).toContain(cause);
});

test("an unknown name suggests the nearest", async () => {
  expect(await failure(() => parse("a | alram"))).toMatchObject({
    code: "unknown-name",
    message: 'unknown name "alram"; did you mean "alarm"?',
    diagnostics: [{ column: 5 }],
  });
});

test.each(["&", "|", "^", "->", "<->"])("a long chain of %s is flat", (operator) => {
  const formula = parse(`${`a ${operator} `.repeat(99_999)}b`);
  expect(literalsOf(formula)).toHaveLength(100_000);
  expect(literalsOf(parse(printFormula(formula, symbols)))).toHaveLength(100_000);
});

test("long chains of prefixes are flat", () => {
  expect(parse(`${"!".repeat(100_001)}a`)).toBe(not(a));
  expect(literalsOf(parse(`${"if a then ".repeat(99_999)}b`))).toHaveLength(100_000);
});

test.each([
  ["(", ")"],
  ["a <-> b -> c | d ^ a & !(", ")"],
  ["atleast(1, ", ")"],
  ["if ", " then b"],
])("nesting with %j stops at the limit", async (open, close) => {
  const nest = (depth: number): Formula => parse(`${open.repeat(depth)}a${close.repeat(depth)}`);
  expect(printFormula(nest(LIMITS.nesting), symbols)).toContain("a");
  const error = await failure(() => nest(LIMITS.nesting + 1));
  expect(error.code).toBe("limit");
  expect(error.diagnostics[0].column).toBeGreaterThan(LIMITS.nesting);
});

test("any string of tokens parses or gives a located error", () => {
  const token = fc.constantFrom(...'a 1 x ! & | ^ -> <-> < ( ) , if then atmost " \\ # \n é . ; = “'.split(" "), " ");
  const property = fc.property(fc.string({ unit: token }), (text) => {
    try {
      parse(text);
      return true;
    } catch (error) {
      return error instanceof ImplicateError && error.diagnostics[0].column !== undefined;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
