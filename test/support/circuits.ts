import fc from "fast-check";
import { and, count, iff, implies, or, xor } from "../../src/logic/formula.js";
import { range } from "./oracle.ts";

/** Gates over earlier symbols, some guarded or one-way, with a few stray clauses and a random field. */
export const circuitsOf = (inputCount, gateCount) =>
  fc
    .record({
      gates: fc.array(
        fc.record({
          kind: fc.constantFrom(and, and, or, or, xor, (all) => count(2, all.length, all)),
          inputs: fc.array(fc.tuple(fc.nat(99), fc.constantFrom(0, 0, 0, 1)), { minLength: 1, maxLength: 3 }),
          form: fc.constantFrom("iff", "iff", "iff", "rule", "guarded"),
          kept: fc.constantFrom(0, 0, 0, 0, 0, 1, 2, 3),
        }),
        { minLength: gateCount, maxLength: gateCount },
      ),
      strays: fc.array(fc.array(fc.nat(2 * (inputCount + gateCount) - 1), { minLength: 1, maxLength: 3 }), {
        maxLength: 3,
      }),
    })
    .map(({ gates, strays }) => {
      const unused = range(inputCount);
      const formulas = gates.map(({ kind, inputs, form }, i) => {
        const pick = ([n, sign]) =>
          2 * (n < 80 && unused.length > 0 ? unused.splice(n % unused.length, 1)[0] : n % (inputCount + i)) + sign;
        const [gate, body] = [2 * (inputCount + i), kind(inputs.map(pick))];
        unused.push(inputCount + i);
        return form === "rule"
          ? implies(body, gate)
          : form === "iff"
            ? iff(gate, body)
            : implies(2 * i, iff(gate, body));
      });
      const symbols = range(inputCount + gateCount).map((v) => ({
        name: `v${v}`,
        assumption: v < inputCount,
        probability: 0.5,
      }));
      const kept = (v) =>
        v < inputCount ? 3 : v === inputCount + gateCount - 1 ? 1 | gates.at(-1).kept : gates[v - inputCount].kept;
      const field = Uint8Array.from(range(2 * symbols.length), (literal) => (kept(literal >> 1) >> (literal & 1)) & 1);
      return { symbols, formulas: [...formulas, ...strays.map(or)], field };
    });
