/** Random bases over a few symbols: small enough to enumerate. */
import fc from "fast-check";
import { and, count, FALSE, iff, implies, not, or, TRUE, xor } from "../../src/logic/formula.js";
import { printFormula } from "../../src/logic/print.js";

export const literals = (variables) => fc.integer({ min: 0, max: 2 * variables - 1 });

export const clauses = (variables, minLength = 0) => fc.array(literals(variables), { minLength, maxLength: 4 }).map(or);

export function formulas(variables, depth = 2) {
  if (depth === 0) return literals(variables);
  const inner = formulas(variables, depth - 1);
  const some = fc.array(inner, { minLength: 2, maxLength: 4 });
  return fc.oneof(
    { weight: 8, arbitrary: literals(variables) },
    { weight: 6, arbitrary: some.map(and) },
    { weight: 8, arbitrary: some.map(or) },
    { weight: 2, arbitrary: some.map(xor) },
    { weight: 2, arbitrary: inner.map(not) },
    { weight: 3, arbitrary: fc.tuple(inner, inner).map(([a, b]) => iff(a, b)) },
    { weight: 3, arbitrary: fc.tuple(inner, inner).map(([a, b]) => implies(a, b)) },
    {
      weight: 3,
      arbitrary: fc.tuple(fc.nat(3), fc.nat(3), some).map(([min, more, all]) => count(min, min + more, all)),
    },
    { weight: 1, arbitrary: fc.constantFrom(TRUE, FALSE) },
  );
}

export const VARIABLES = 7;

const symbols = fc
  .array(fc.constantFrom(null, null, null, null, null, 0, 1, 0.5, 0.1, 0.1, 0.01, 0.2, 0.95), {
    minLength: VARIABLES,
    maxLength: VARIABLES,
  })
  .map((all) => all.map((probability, v) => ({ name: "dgbeafc"[v], assumption: probability !== null, probability })));

export const bases = fc.record({
  symbols,
  formulas: fc.array(
    fc.oneof({ weight: 3, arbitrary: clauses(VARIABLES, 2) }, { weight: 1, arbitrary: formulas(VARIABLES) }),
    { maxLength: 8 },
  ),
});

/** Some of the symbols become the values of one or two choices. */
export const basesWithChoices = fc
  .tuple(
    bases,
    fc.constantFrom(
      [[0.5, 0.3, 0.2]],
      [[0.3, 0.7]],
      [
        [0.1, 0.1, 0.8],
        [0.6, 0.4],
      ],
      [[0, 0.25, 0.75]],
      [[0.4, 0.3, 0.2, 0.1]],
    ),
    fc.nat(2),
  )
  .map(([base, choices, first]) => {
    const values = choices.flatMap((probabilities, c) =>
      probabilities.map((probability, i) => ({ name: `c${c}.v${i}`, assumption: true, probability, choice: `c${c}` })),
    );
    return { ...base, symbols: base.symbols.toSpliced(first, values.length, ...values) };
  });

/** The base as `.kb`. Each symbol is named first, in order, so that variable n is symbol n. */
export function kbOf({ symbols, formulas }) {
  const choose = (choice) => {
    const values = symbols.filter((symbol) => symbol.choice === choice);
    return `choose ${choice}: ${values.map(({ name, probability }) => `${name.split(".")[1]} ${probability}`).join(", ")}`;
  };
  const declared = symbols.flatMap(({ name, assumption, probability, choice }, v) => {
    if (choice) return symbols[v - 1]?.choice === choice ? [] : choose(choice);
    return assumption ? `assume ${name} ${probability ?? ""}` : `${name} | !${name}`;
  });
  return [...declared, ...formulas.map((formula) => printFormula(formula, symbols))].join("\n");
}
