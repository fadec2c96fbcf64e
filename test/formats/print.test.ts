import fc from "fast-check";
import { expect, test } from "vitest";
import { parseFormula } from "../../src/formats/kb/formula.js";
import { count, type Formula, iff, not } from "../../src/logic/formula.js";
import { Names } from "../../src/logic/names.js";
import { printFormula, printLiteral } from "../../src/logic/print.js";
import { symbolsNamed, table } from "./support.js";

const symbols = symbolsNamed(["a", "b", "g", "k=0"]);
const reparse = (formula: Formula): Formula => parseFormula(printFormula(formula, symbols), new Names(symbols));

/** With `odd`, also what the parser never builds: chains of under two operands, and any bounds on a count. */
function formulas(odd: boolean): fc.Arbitrary<Formula> {
  return fc.letrec<{ formula: Formula }>((tie) => {
    const operand = tie("formula");
    const operands = fc.array(operand, { minLength: odd ? 0 : 2, maxLength: 3 });
    return {
      formula: fc.oneof(
        { maxDepth: 4 },
        fc.nat(7),
        operand.map(not),
        fc.record({ kind: fc.constantFrom("and", "or", "xor"), operands }),
        fc.tuple(operand, operand).map(([left, right]) => iff(left, right)),
        fc.tuple(fc.nat(odd ? 4 : 2), fc.nat(4), operands).map(([min, max, list]) => count(min, odd ? max : min, list)),
      ),
    };
  }).formula;
}

test("a printed formula parses back to an equivalent one", () => {
  const property = fc.property(formulas(true), (formula) => {
    expect(table(reparse(formula))).toEqual(table(formula));
  });
  fc.assert(property, { seed: 2, numRuns: 1000 });
});

test("printing keeps the shape", () => {
  const property = fc.property(formulas(false), (formula) => {
    expect(reparse(formula)).toEqual(formula);
  });
  fc.assert(property, { seed: 3, numRuns: 1000 });
});

test.each(["g <-> a & b", "g <-> !(a | b)", "(a | b) & !g", "g <-> atleast(1, a, b)", "!true"])("prints %s", (text) => {
  expect(printFormula(parseFormula(text, new Names(symbols)), symbols)).toBe(text);
});

test("a literal's name is quoted after its sign", () => {
  expect(printLiteral(7, symbols)).toBe('!"k=0"');
});
