/** Bounded files, however they are made, against enumeration. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { amendWith } from "../../src/compile/facts.js";
import { or } from "../../src/logic/formula.js";
import { printFormula } from "../../src/logic/print.js";
import { Oracle } from "../support/oracle.ts";
import { expectAtLeast, expectDegree, expectFamily, expectSupport, hasBoundingBdds } from "../support/promises.ts";
import { bases, clauses, formulas, kbOf, literals, VARIABLES } from "../support/random.ts";
import { expectClose, sandbox, storedClauses, using } from "../support/sandbox.ts";
import { tuned } from "../support/tune.ts";
import { bounds, compileBy, kept, WAYS, withinBounds } from "../support/ways.ts";

const box = sandbox();

test.each(Object.keys(WAYS))("a bounded file holds exactly the implicates within the bounds: %s", (way) =>
  fc.assert(
    fc.asyncProperty(bases, bounds, kept, async (base, limits, keep) => {
      const database = await compileBy(box, way, base, limits, keep);
      const expected = withinBounds(new Oracle(base.symbols, base.formulas), limits, keep);
      expect(storedClauses(database)).toEqual(expected);
      await using(database, async (open) => expect((await open.info()).primeImplicates).toBe(String(expected.length)));
    }),
    { numRuns: Number(process.env.RUNS ?? 70) },
  ),
);

const questions = fc.record({
  hypothesis: fc.oneof(literals(VARIABLES), clauses(VARIABLES, 1), formulas(VARIABLES)),
  given: fc.array(fc.oneof(literals(VARIABLES), formulas(VARIABLES, 1)), { maxLength: 2 }),
  via: fc.constantFrom("auto", "auto", "auto", "search"),
});

test("every answer on a bounded file equals enumeration, as far as its bounds and BDDs reach", async () => {
  const seen = new Set();
  const ways = fc.constantFrom("as it comes", "labels apart", "labels merged", "labels with bounding BDDs");
  const property = fc.asyncProperty(
    bases,
    bounds,
    kept,
    ways,
    fc.array(questions, { minLength: 4, maxLength: 4 }),
    async (base, limits, keep, way, asked) => {
      const database = await compileBy(box, way, base, limits, keep);
      const isBounding = hasBoundingBdds(database);
      if (way !== "labels with bounding BDDs") expect(isBounding).toBe(false);
      await using(database, async (open) => {
        for (const { hypothesis, given, via } of asked) {
          const oracle = new Oracle(base.symbols, [...base.formulas, ...given]);
          const text = printFormula(hypothesis, base.symbols);
          const options = { given: given.map((formula) => printFormula(formula, base.symbols)), via, limit: Infinity };
          if (oracle.models.length === 0) {
            await expect(open.query(text, options)).rejects.toMatchObject({ code: "inconsistent" });
            continue;
          }
          const [tail, isRough] = via === "search" ? [{}, false] : [limits, isBounding];
          const answer = await open.query(text, options);
          expectFamily(answer.supports, oracle.supports(hypothesis), oracle, tail);
          expectFamily(answer.quasiSupports, oracle.quasiSupports(hypothesis), oracle, tail);
          expectSupport(answer, oracle.support(hypothesis), isRough);
          expectDegree(answer.plausibility, oracle.plausibility(hypothesis), answer, isRough);
          expectDegree(answer.conflict, oracle.conflict(), answer, isRough);
          seen.add(`${answer.via === "search" ? "search" : "lookup"} ${answer.supports.complete ?? true}`);
          expectFamily((await open.conflicts(options)).contradictions, oracle.contradictions(), oracle, tail);
          expectFamily((await open.explain(text, options)).supports, oracle.supports(hypothesis), oracle, tail);
          const diagnoses = oracle.diagnoses();
          const least = Math.min(...diagnoses.map((set) => set.length));
          const diagnosis = await open.diagnose(options);
          expectFamily(diagnosis.diagnoses, diagnoses, oracle);
          for (const v of oracle.assumptions)
            expectDegree(
              diagnosis.posteriors[base.symbols[v].name],
              oracle.posterior((x) => x.includes(2 * v)),
              diagnosis,
              isRough,
            );
          const smallest = await open.diagnose({ ...options, smallest: true, fields: ["diagnoses"] });
          expectFamily(
            smallest.diagnoses,
            diagnoses.filter((set) => set.length === least),
            oracle,
          );
          const short = await open.diagnose({ ...options, maxSize: 1, fields: ["diagnoses"] });
          expectFamily(
            short.diagnoses,
            diagnoses.filter((set) => set.length <= 1),
            oracle,
          );
        }
      });
    },
  );
  // A lookup that the order cuts short is rare among random cases.
  const symbols = ["a", "b", "c", "p"].map((name, v) => ({ name, assumption: v < 3, probability: v < 3 ? 0.1 : null }));
  const cutShort = [
    { symbols, formulas: [or([1, 6]), or([3, 5, 6])] },
    { maxOrder: 1 },
    [6],
    "labels with bounding BDDs",
    [{ hypothesis: 6, given: [], via: "auto" }],
  ];
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 120), examples: [cutShort] });
  expect([...seen].sort()).toEqual(["lookup false", "lookup true", "search false", "search true"]);
});

test("a search with no time for a BDD gives an interval that holds the degree, and all the supports", async () => {
  let intervals = 0;
  const property = fc.asyncProperty(bases, questions, async (base, { hypothesis, given }) => {
    const oracle = new Oracle(base.symbols, [...base.formulas, ...given]);
    fc.pre(oracle.models.length > 0 && oracle.support(hypothesis) !== null);
    const options = {
      given: given.map((formula) => printFormula(formula, base.symbols)),
      via: "search",
      limit: Infinity,
    };
    await using(await compileBy(box, "as it comes", base, { maxHead: 0 }), (open) =>
      tuned({ search: { rivals: -1 }, bounded: { maxNodes: 1, maxProbes: 0 } }, async () => {
        const {
          support,
          bounds: interval,
          supports,
        } = await open.query(printFormula(hypothesis, base.symbols), options);
        expectFamily(supports, oracle.supports(hypothesis), oracle);
        // Correction sets do not apply where an assumption matters with both signs.
        expectAtLeast((await open.diagnose(options)).diagnoses, oracle.diagnoses(), oracle);
        if (support !== null) return expectClose(support, oracle.support(hypothesis));
        intervals++;
        expect(interval.lower).toBeLessThanOrEqual(oracle.support(hypothesis) * (1 + 1e-14));
        expect(interval.upper).toBeGreaterThanOrEqual(oracle.support(hypothesis) * (1 - 1e-14));
      }),
    );
  });
  await fc.assert(property, { numRuns: 100 });
  expect(intervals).toBeGreaterThan(5);
});

test("facts keep a file within its bounds", () =>
  fc.assert(
    fc.asyncProperty(bases, bounds, clauses(VARIABLES, 1), async (base, limits, fact) => {
      const oracle = new Oracle(base.symbols, [...base.formulas, fact]);
      fc.pre(oracle.models.length > 0);
      const database = await box.compile(kbOf(base), limits);
      const before = storedClauses(database);
      const text = printFormula(fact, base.symbols);
      await amendWith(box.pool, "add", database, text, {});
      expect(storedClauses(database)).toEqual(withinBounds(oracle, limits));
      await amendWith(box.pool, "retract", database, text, {});
      expect(storedClauses(database)).toEqual(before);
    }),
    { numRuns: 25 },
  ));
