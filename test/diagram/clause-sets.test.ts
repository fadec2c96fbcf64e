import fc from "fast-check";
import { expect, test } from "vitest";
import { Bdds } from "../../src/diagram/bdd.js";
import { ClauseSets } from "../../src/diagram/clause-sets.js";
import { clausesOf, countClauses, countsBySize, extract, insert } from "../../src/diagram/diagram.js";
import { clausesOfFormula } from "../../src/diagram/formula-clauses.js";
import { NodeTable } from "../../src/diagram/node-table.js";
import { OutOfMemory } from "../../src/errors.js";
import { identity } from "../../src/logic/permutation.js";
import { canonical, holds, range } from "../support/oracle.ts";
import { formulas, literals } from "../support/random.ts";

const lists = fc.array(fc.array(literals(5), { maxLength: 4 }), { maxLength: 8 });
const subsumes = (a, b) => a.every((literal) => b.includes(literal));
const listOf = (table, set) => Array.from(clausesOf(extract(table, set)), (clause) => [...clause]);

function mu(clauses) {
  const proper = clauses
    .map((clause) => [...new Set(clause)])
    .filter((clause) => !clause.some((l) => clause.includes(l ^ 1)));
  return proper.filter((a, i) => !proper.some((b, j) => subsumes(b, a) && (b.length < a.length || j < i)));
}

test("each operation equals its twin on lists", () => {
  const table = new NodeTable();
  const sets = new ClauseSets(table);
  fc.assert(
    fc.property(lists, lists, literals(5), fc.nat(4), (first, second, literal, size) => {
      const [a, b] = [mu(first), mu(second)];
      const [f, g] = [sets.of(first), sets.of(second)];
      const same = (set, clauses) => expect(canonical(listOf(table, set))).toEqual(canonical(clauses));
      same(f, a);
      same(sets.union(f, g), mu([...a, ...b]));
      same(sets.product(f, g), mu(a.flatMap((c) => b.map((d) => [...c, ...d]))));
      same(
        sets.without(f, g),
        a.filter((c) => !b.some((d) => subsumes(d, c))),
      );
      same(
        sets.difference(f, g),
        a.filter((c) => !b.some((d) => subsumes(d, c) && subsumes(c, d))),
      );
      same(
        sets.select(f, literal),
        a.filter((c) => c.includes(literal)).map((c) => c.filter((l) => l !== literal)),
      );
      same(
        sets.upTo(f, size),
        a.filter((c) => c.length <= size),
      );
      expect(countClauses(extract(table, f))).toBe(BigInt(a.length));
      for (const { size, count } of countsBySize(extract(table, f))) {
        expect(count).toBe(a.filter((c) => c.length === size).length);
        if (size > 4) break;
      }
    }),
    { numRuns: 1500 },
  );
});

test("a formula, its clauses and their BDD have the same models", () => {
  const table = new NodeTable();
  fc.assert(
    fc.property(formulas(5, 3), (formula) => {
      const bdd = new Bdds(table).ofClauses(clausesOfFormula(new ClauseSets(table), formula, identity(5)));
      for (const world of range(32)) {
        let ref = bdd;
        while (ref > 1) ref = table.nodes[(ref & ~1) + 2 - ((world >> table.nodes[ref & ~1]) & 1)] ^ (ref & 1);
        expect(ref === 1).toBe(holds(formula, world));
      }
    }),
    { numRuns: 500 },
  );
});

test("collection and copying keep a set, and keep it unique", () => {
  fc.assert(
    fc.property(lists, lists, (garbage, clauses) => {
      const table = new NodeTable();
      const sets = new ClauseSets(table);
      sets.of(garbage);
      const copy = extract(table, sets.of(clauses));
      const [moved] = table.collect([sets.of(clauses)]);
      expect(table.end).toBe(copy.nodes.length);
      expect(insert(table, copy)).toBe(moved);
      expect(sets.of(clauses)).toBe(moved);
    }),
  );
});

test("a table stops at its memory limit and stays usable", () => {
  const table = new NodeTable();
  table.maxBytes = 100_000;
  const sets = new ClauseSets(table);
  expect(() => sets.clause(range(10_000).map((v) => 2 * v))).toThrow(OutOfMemory);
  table.collect([]);
  expect(listOf(table, sets.clause([0, 3]))).toEqual([[0, 3]]);
});
