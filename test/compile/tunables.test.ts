/** No tunable changes a result: all of them vary at once, over their declared ranges, against enumeration. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { or } from "../../src/logic/formula.js";
import { printFormula, printLiteral } from "../../src/logic/print.js";
import { DECLARED_TUNABLES } from "../../src/tunables.js";
import { Oracle } from "../support/oracle.ts";
import { expectDegree, expectFamily, expectSupport, hasBoundingBdds } from "../support/promises.ts";
import { bases, formulas, literals, VARIABLES } from "../support/random.ts";
import { sandbox, setsOf, storedClauses, using } from "../support/sandbox.ts";
import { tuned } from "../support/tune.ts";
import { bounds, compileBy, withinBounds } from "../support/ways.ts";

const box = sandbox();

/** Small bases reach a threshold only when it is low, so the least value and those near it come most often. */
function valuesOf({ value, least, most, isInteger }) {
  if (typeof value === "boolean") return fc.boolean();
  const between = fc.nat(100).map((step) => {
    const number = least + (most - least + 1) ** (step / 100) - 1;
    return isInteger ? Math.round(number) : number;
  });
  return fc.oneof(fc.constantFrom(value, least, least, most), between);
}

const recordOf = (object, arbitraryOf) =>
  fc.record(Object.fromEntries(Object.entries(object).map(([name, member]) => [name, arbitraryOf(member)])));
const settings = recordOf(DECLARED_TUNABLES, (group) => recordOf(group, valuesOf));

test("each default lies within its range", () => {
  for (const [name, { value, least, most }] of Object.values(DECLARED_TUNABLES).flatMap(Object.entries))
    expect(least <= value && value <= most && least < most, name).toBe(true);
});

const questions = fc.record({
  clause: fc.array(literals(VARIABLES), { minLength: 1, maxLength: 3 }),
  formula: formulas(VARIABLES),
  given: fc.array(literals(VARIABLES), { maxLength: 2 }),
  via: fc.constantFrom("auto", "auto", "search", "resolution"),
});

async function expectAnswers(open, base, limits, isBounding, { clause, formula, given, via }) {
  const oracle = new Oracle(base.symbols, [...base.formulas, ...given]);
  if (oracle.models.length === 0) return;
  const spell = (some) => some.map((literal) => printLiteral(literal, base.symbols));
  const options = { given: spell(given), via, limit: Infinity };
  const [tail, isRough] = via === "auto" ? [limits, isBounding] : [{}, false];
  for (const hypothesis of [or(clause), formula]) {
    const answer = await open.query(printFormula(hypothesis, base.symbols), options);
    expectFamily(answer.supports, oracle.supports(hypothesis), oracle, tail);
    expectSupport(answer, oracle.support(hypothesis), isRough);
    expectDegree(answer.plausibility, oracle.plausibility(hypothesis), answer, isRough);
  }
  const fast = open.prepare({ ...options, fields: ["support", "supports"] }).ask(spell(clause).join(" | "));
  expectFamily(fast.supports, oracle.supports(or(clause)), oracle, tail);
  expectSupport(fast, oracle.support(or(clause)), isRough);
  const { diagnoses } = await open.diagnose({ ...options, maxSize: 2, fields: ["diagnoses"] });
  if (isRough && diagnoses.complete === false) return;
  expect(setsOf(diagnoses)).toEqual(oracle.named(oracle.diagnoses().filter((set) => set.length <= 2)));
}

test.each([
  ["whole", fc.constant({})],
  ["bounded", bounds],
])("a %s file and its answers are right under any tunables", (_, anyLimits) =>
  fc.assert(
    fc.asyncProperty(
      settings,
      bases,
      anyLimits,
      fc.array(questions, { minLength: 3, maxLength: 3 }),
      (tunables, base, limits, asked) =>
        tuned(tunables, async () => {
          const database = await compileBy(box, "as it comes", base, limits);
          expect(storedClauses(database)).toEqual(withinBounds(new Oracle(base.symbols, base.formulas), limits));
          const isBounding = hasBoundingBdds(database);
          await using(database, async (open) => {
            for (const question of asked) await expectAnswers(open, base, limits, isBounding, question);
          });
        }),
    ),
    { numRuns: Number(process.env.RUNS ?? 40) },
  ),
);
