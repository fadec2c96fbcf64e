import fc from "fast-check";
import { expect, test } from "vitest";
import { printFormula } from "../../src/logic/print.js";
import { Oracle } from "../support/oracle.ts";
import { basesWithChoices, formulas, kbOf, VARIABLES } from "../support/random.ts";
import { expectClose, sandbox } from "../support/sandbox.ts";

const box = sandbox();
const METHODS = ["bdd", "inclusion-exclusion", "abraham", "heidtmann"];

/** Probabilities for a choice's leading values, with what they leave for the others. */
const OVERRIDES = [
  [[0.999999999999], 1e-12],
  [[1], 0],
  [[0], 1],
  [[1e-20], 1],
  [[0.7, 0.3], 0],
  [[0.7, 0.299999999999999], 1e-15],
  [["1/3", "2/3"], 0],
  [[0.7, 0.2, 0.1], 0],
];
const numberOf = (value) => (typeof value === "string" ? value[0] / value[2] : value);

/** The symbols with these values changed, and the others of their choice sharing what is left. */
function overridden(symbols, values, named, left) {
  const before = values.slice(named.length).reduce((sum, v) => sum + symbols[v].probability, 0);
  return symbols.map((symbol, v) => {
    const place = values.indexOf(v);
    if (place < 0) return symbol;
    return {
      ...symbol,
      probability: place < named.length ? numberOf(named[place]) : (symbol.probability * left) / before,
    };
  });
}

test("with a choice's values set near 0 and 1, every method agrees with enumeration", async () => {
  const property = fc.asyncProperty(
    basesWithChoices,
    formulas(VARIABLES),
    formulas(VARIABLES, 1),
    fc.constantFrom(...OVERRIDES),
    async (base, hypothesis, evidence, [named, left]) => {
      const all = [...base.formulas, evidence];
      const [values] = new Oracle(base.symbols, []).choices;
      fc.pre(named.length < values.length);
      const symbols = overridden(base.symbols, values, named, left);
      const oracle = new Oracle(symbols, all);
      fc.pre(oracle.models.length > 0);
      const [text, given] = [hypothesis, evidence].map((formula) => printFormula(formula, symbols));
      const probabilities = Object.fromEntries(named.map((value, i) => [symbols[values[i]].name, value]));
      await box.ask(kbOf(base), async (kb) => {
        const support = oracle.support(hypothesis);
        for (const [bounds, degreeMethod] of METHODS.entries()) {
          const answer = await kb.query(text, { given, probabilities, degreeMethod, bounds });
          expectClose(answer.support, support);
          expectClose(answer.plausibility, oracle.plausibility(hypothesis));
          expectClose(answer.conflict, oracle.conflict());
          if (support === null) continue;
          expect(answer.bounds.lower).toBeLessThanOrEqual(support * (1 + 1e-14));
          expect(answer.bounds.upper).toBeGreaterThanOrEqual(support * (1 - 1e-14));
        }
        const { posteriors } = await kb.diagnose({ given, probabilities });
        for (const v of oracle.assumptions)
          expectClose(
            posteriors[symbols[v].name],
            oracle.posterior((x) => x.includes(2 * v)),
          );
      });
    },
  );
  await fc.assert(property, { numRuns: 120 });
});

test("a value near 1 has its derivative, and the only possible value has none", () =>
  box.ask("choose valve: fine 0.8, stuck 0.2\nvalve.stuck -> leak", async (kb) => {
    const derivative = async (probabilities) => {
      const { sensitivity } = await kb.query("leak", { probabilities, sensitivity: true });
      return sensitivity.find(({ assumption }) => assumption === "valve.fine").derivative;
    };
    expect(await derivative({ "valve.fine": 0.999999999999 })).toBe(-1);
    expect(await derivative({ "valve.stuck": 1e-25 })).toBe(-1);
    expect(await derivative({ "valve.fine": 1 })).toBeNull();
  }));

test.each(METHODS)("%s keeps the digits of a rare value that follows a likely one", (degreeMethod) =>
  box.ask("choose load: low 0.25, high 0.749999999999998, peak 2e-15\nload.peak -> trip", async (kb) => {
    const { support, bounds } = await kb.query("trip", { degreeMethod, bounds: 1 });
    expectClose(support, 2e-15, 1e-15);
    expect(bounds).toMatchObject({ lower: 2e-15, upper: 2e-15 });
  }),
);

test("an assumption with no probability has no diagnostic importance", () =>
  box.ask("assume wear 0.2\nassume luck\nwear -> noise\nluck -> prize", async (kb) => {
    const { importance } = await kb.importance("noise");
    expect(importance).toMatchObject([{ diagnostic: 1 }, { assumption: "luck", diagnostic: null, birnbaum: 0 }]);
  }));

test("evidence of probability 0 supports nothing, even where no BDD is built", async () => {
  const text = "assume never 0\nassume a 0.5\nassume b 0.5\nnever <-> alarm\na | b";
  const ask = async (kb) => {
    const { implied, notes } = await kb.implied({ given: "alarm" });
    expect(implied.map(({ support }) => support)).toEqual([null, null]);
    expect(notes).toEqual([expect.stringContaining("probability 0")]);
  };
  await box.ask(text, ask, { maxHead: 0, maxOrder: 1 });
});

test("a plausibility does not depend on the fields beside it", () =>
  box.ask(
    "assume a 0.4\nassume b 0.5\na -> p\nb -> !p\np & b -> q",
    async (kb) => {
      for (const fields of [["plausibility"], ["support", "plausibility"], undefined])
        expectClose((await kb.query("p", { fields })).plausibility, 0.625);
    },
    { maxOrder: 1, keep: ["p", "q"] },
  ));
