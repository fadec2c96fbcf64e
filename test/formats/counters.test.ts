import fc from "fast-check";
import { expect, test } from "vitest";
import { determinedBy } from "../../src/formats/dimacs/determined.js";
import { read } from "./support.js";

const WEIGHTS = "c p weight 1 0.2 0\nc p weight 2 0.6 0";
const AND = "-3 1 0\n-3 2 0\n3 -1 -2 0";

test.each([
  [`c t wmc\np cnf 3 1\n1 3 0`, ["variable 3 has no weight"]],
  [`c t wmc\np cnf 5 3\n${AND}`, ["variable 4 and 1 more have no weight"]],
  [`c t wmc\np cnf 4 7\n4 1 3 0\n4 -1 -3 0\n-4 1 -3 0\n-4 -1 3 0\n${AND}`, []],
  [`c t wmc\np cnf 3 1\nx1 2 3 0`, []],
  [`c t pwmc\np cnf 3 1\nc p show 1 2 0\n1 3 0`, []],
  [`c t wmc\np cnf 3 1\nc implicate propositions 3 0\n1 3 0`, []],
  [`p cnf 2 0\nc MUST MULTIPLY BY 3/8 0`, ["is not applied"]],
  [`p cnf 2 0\nc MUST MULTIPLY BY 2**10`, ["is not applied"]],
  [`p cnf 2 0\nc MUST MULTIPLY BY 10`, ["is not applied"]],
  [`p cnf 2 0\nc MUST MULTIPLY BY 1 0`, []],
])("where a model counter would differ on %j", async (text, warned) => {
  const { warnings } = await read({ "x.cnf": `${text}\n${WEIGHTS}` });
  expect(warnings.map(({ message }) => message)).toEqual(warned.map((part) => expect.stringContaining(part)));
});

test("models that agree on the given variables agree on those found to be determined", () => {
  const numbers = fc.array(fc.constantFrom(1, 2, 3, 4, 5, -1, -2, -3, -4, -5), { minLength: 1, maxLength: 3 });
  const clause = fc.record({ numbers, isParity: fc.constantFrom(false, false, false, true) });
  const holds = (signed, world) => ((world >> (Math.abs(signed) - 1)) & 1) === Number(signed > 0);
  let found = 0;
  fc.assert(
    fc.property(fc.array(clause, { maxLength: 10 }), (clauses) => {
      const models = Array.from({ length: 32 }, (_, world) => world).filter((world) =>
        clauses.every(({ numbers, isParity }) => {
          const trues = numbers.filter((signed) => holds(signed, world)).length;
          return isParity ? trues % 2 === 1 : trues > 0;
        }),
      );
      const known = [...determinedBy([1, 2], clauses)];
      found += known.length - 2;
      const distinct = (variables) => new Set(models.map((world) => variables.map((v) => holds(v, world)).join())).size;
      expect(distinct(known)).toBe(distinct([1, 2]));
    }),
    { seed: 1, numRuns: 1000 },
  );
  expect(found).toBeGreaterThan(100);
});
