import fc from "fast-check";
import { expect, test } from "vitest";
import { or } from "../../src/logic/formula.js";
import { Solver } from "../../src/sat/solver.js";
import { holds, range } from "../support/oracle.ts";
import { literals } from "../support/random.ts";
import { pigeonhole } from "./support.ts";

function solverOf({ variables, clauses }, tick) {
  const solver = new Solver(variables, tick);
  for (const clause of clauses) solver.add(clause);
  return solver;
}

const triples = (variables) => fc.array(fc.noBias(literals(variables)), { minLength: 3, maxLength: 3 });

test("answers, models and cores agree with enumeration as clauses arrive", () => {
  const some = fc.array(literals(10), { maxLength: 4 });
  const clause = fc.oneof({ weight: 30, arbitrary: triples(10) }, { weight: 1, arbitrary: some });
  const round = fc.tuple(fc.array(clause, { maxLength: 16, size: "max" }), some, some);
  fc.assert(
    fc.property(fc.array(round, { maxLength: 12, size: "max" }), (rounds) => {
      const solver = new Solver(3);
      for (let variable = 3; variable < 10; variable++) expect(solver.addVariable()).toBe(variable);
      let worlds = range(2 ** 10);
      const allows = (set) => worlds.some((world) => set.every((literal) => holds(literal, world)));
      for (const [clauses, assumed, wished] of rounds) {
        for (const added of clauses) {
          solver.add(added);
          worlds = worlds.filter((world) => holds(or(added), world));
        }
        const implied = solver.implied(assumed);
        if (implied === null) expect(allows(assumed)).toBe(false);
        else for (const literal of implied) expect(allows([...assumed, literal ^ 1])).toBe(false);
        expect(solver.given(assumed).solve()).toBe(allows(assumed));
        let answer = solver.solve(assumed, 1, wished);
        while (answer === undefined) answer = solver.resume(1);
        expect(answer).toBe(allows(assumed));
        if (allows(assumed)) {
          expect(worlds).toContain(range(10).reduce((world, v) => world | (solver.holds(2 * v) << v), 0));
          expect(assumed.every((literal) => solver.holds(literal))).toBe(true);
        } else {
          expect(assumed).toEqual(expect.arrayContaining(solver.core()));
          expect(allows(solver.core())).toBe(false);
        }
      }
    }),
    { numRuns: 300 },
  );
});

test("learning never loses a planted model", () => {
  const planted = fc.array(fc.noBias(fc.boolean()), { minLength: 150, maxLength: 150 });
  fc.assert(
    fc.property(planted, fc.array(triples(150), { minLength: 800, maxLength: 800 }), (model, all) => {
      const clauses = all.filter((clause) => clause.some((literal) => model[literal >> 1] !== Boolean(literal & 1)));
      const solver = solverOf({ variables: 150, clauses });
      expect(solver.solve()).toBe(true);
      expect(clauses.every((clause) => clause.some((literal) => solver.holds(literal)))).toBe(true);
      expect(solver.solve(model.map((value, v) => 2 * v + Number(!value)))).toBe(true);
    }),
    { numRuns: 20 },
  );
});

test("eight pigeons do not fit seven holes, but any seven of them do", () => {
  const { variables, clauses } = pigeonhole(7);
  const present = range(8).map((pigeon) => 2 * (variables + pigeon));
  const guarded = clauses.map((clause, i) => (i < 8 ? [...clause, present[i] ^ 1] : clause));
  const solver = solverOf({ variables: variables + 8, clauses: guarded });
  expect(solver.solve(present)).toBe(false);
  expect(solver.core()).toEqual(present);
  for (const absent of present) expect(solver.solve(present.filter((pigeon) => pigeon !== absent))).toBe(true);
});

test("a spent budget or a cancelling tick leaves the solver usable", () => {
  let cancel = true;
  const solver = solverOf(pigeonhole(7), () => {
    if (cancel) throw new Error("cancelled");
  });
  expect(solver.solve([], 100)).toBeUndefined();
  expect(() => solver.solve()).toThrow("cancelled");
  cancel = false;
  expect(solver.solve()).toBe(false);
  expect(solver.core()).toEqual([]);
});

test("a free variable takes the preferred value", () => {
  const solver = new Solver(2);
  for (const literal of [0, 3, 1, 2]) {
    solver.prefer(literal);
    expect(solver.solve()).toBe(true);
    expect([solver.holds(literal), solver.holds(literal ^ 1)]).toEqual([true, false]);
  }
});

test("a later question costs what it changes, not a decision for each variable", () => {
  const clauses = range(1000).map((i) => [6 * i + 1, 6 * i + 2, 6 * i + 4]);
  const solver = solverOf({ variables: 3000, clauses });
  expect(solver.solve()).toBe(true);
  const before = solver.propagations;
  expect(solver.solve([600, 603])).toBe(true);
  expect(clauses.every((clause) => clause.some((literal) => solver.holds(literal)))).toBe(true);
  expect(solver.propagations - before).toBeLessThan(10);
});

test("no variables: satisfiable until the empty clause arrives", () => {
  const solver = new Solver(0);
  expect(solver.solve()).toBe(true);
  solver.add([]);
  expect(solver.solve()).toBe(false);
});
