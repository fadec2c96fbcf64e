import fc from "fast-check";
import { expect, test } from "vitest";
import { iff } from "../../src/logic/formula.js";
import { printFormula } from "../../src/logic/print.js";
import { Oracle, range } from "../support/oracle.ts";
import { formulas } from "../support/random.ts";
import { expectClose, sandbox, setsOf } from "../support/sandbox.ts";

const box = sandbox();
const symbols = [
  ...[0.5, 0.3, 0.2].map((probability, i) => ({ name: `c.v${i}`, assumption: true, probability, choice: "c" })),
  ...["a", "b"].map((name) => ({ name, assumption: true, probability: 0.1 })),
  ...["p", "q", "r"].map((name) => ({ name, assumption: false })),
];
const DECLARED = "choose c: v0 0.5, v1 0.3, v2 0.2\nassume a 0.1\nassume b 0.1";

test("the labels of a base of definitions equal enumeration, and a cycle is no definition", async () => {
  const methods = new Set();
  const bodies = fc.tuple(formulas(5), formulas(6), fc.oneof(formulas(7), formulas(8)));
  const property = fc.asyncProperty(bodies, async (all) => {
    const definitions = all.map((body, i) => iff(2 * (5 + i), body));
    const oracle = new Oracle(symbols, definitions);
    fc.pre(oracle.models.length > 0);
    const text = [DECLARED, ...definitions.map((formula) => printFormula(formula, symbols))].join("\n");
    const check = async (kb) => {
      methods.add((await kb.info()).method);
      for (const literal of range(6).map((i) => 10 + i)) {
        const answer = await kb.query(printFormula(literal, symbols), { all: true, via: "index" });
        expect(setsOf(answer.supports)).toEqual(oracle.named(oracle.supports(literal)));
        expectClose(answer.support, oracle.support(literal));
      }
    };
    await box.ask(text, check, { maxHead: 1 });
  });
  await fc.assert(property, { numRuns: 50 });
  expect(methods).toEqual(new Set(["direct", "incremental"]));
});
