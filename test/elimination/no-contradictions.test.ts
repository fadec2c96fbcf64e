/** The fields that the solver settles, and the diagram of a choice's exclusions. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { ClauseSets, EMPTY_CLAUSE, NO_CLAUSES } from "../../src/diagram/clause-sets.js";
import { NodeTable } from "../../src/diagram/node-table.js";
import { trivialField } from "../../src/elimination/no-contradictions.js";
import { readModel } from "../../src/formats/read.js";
import { LIMITS } from "../../src/limits.js";
import { choicesOf, exclusionsOf } from "../../src/logic/choices.js";
import { count } from "../../src/logic/formula.js";
import { positive } from "../../src/logic/literal.js";
import { localResources } from "../../src/pool/resources.js";
import { holds, range } from "../support/oracle.ts";
import { bases, basesWithChoices } from "../support/random.ts";

const settle = (model, bounds) => trivialField({ ...model, bounds }, { method: "auto" }, localResources(2 ** 28));
const read = async (text) => (await readModel([{ file: "a.kb", bytes: Buffer.from(text) }], {})).model;

test("a field that the solver settles is the one that enumeration gives", () => {
  fc.assert(
    fc.property(fc.oneof(bases, basesWithChoices), ({ symbols, formulas: rules }) => {
      const choices = choicesOf(symbols);
      const formulas = [...rules, ...choices.map((values) => count(1, 1, values.map(positive)))];
      const model = { symbols, statements: formulas.map((formula) => ({ formula })) };
      const worlds = range(2 ** symbols.length);
      const mask = symbols.reduce((bits, { assumption }, v) => bits | (Number(assumption) << v), 0);
      const consistent = new Set(worlds.filter((w) => formulas.every((f) => holds(f, w))).map((w) => w & mask));
      const { diagram, order } = settle(model, { maxHead: 0, maxOrder: 0 }).main;
      expect(diagram.root).toBe(consistent.size > 0 ? NO_CLAUSES : EMPTY_CLAUSE);
      expect([...order].sort((a, b) => a - b)).toEqual(range(symbols.length));
      if (settle(model, { maxHead: 0 }) === undefined) return;
      const possible = worlds.filter((w) => choices.every((values) => values.filter((v) => (w >> v) & 1).length === 1));
      expect(possible.every((w) => consistent.has(w & mask))).toBe(true);
    }),
    { numRuns: 400 },
  );
});

test.each([
  ["a network with a loop", "assume u 0.9\nassume v 0.9\na\nu -> (a <-> b)\nv -> (b <-> a)", true],
  ["a table", "choose t: a 0.4, b 0.6\nexactly(1, x, y)\nt.a -> x\nt.b -> y", true],
  ["a table with evidence", "choose t: a 0.4, b 0.6\nexactly(1, x, y)\nt.a -> x\nt.b -> y\nfact x", false],
])("whether %s is seen to have no contradictions", async (_, text, isSettled) => {
  expect(settle(await read(text), { maxHead: 0 }) !== undefined).toBe(isSettled);
});

test("the exclusions' diagram is that of the listed pairs, however the choices interleave", () => {
  fc.assert(
    fc.property(fc.array(fc.nat(3), { maxLength: 12 }), (owners) => {
      const groups = range(3).map((group) => range(owners.length).filter((level) => owners[level] === group));
      const sets = new ClauseSets(new NodeTable());
      expect(sets.exclusions(groups)).toBe(sets.of(exclusionsOf(groups)));
    }),
  );
});

test("a choice with too many values is refused", async () => {
  const size = LIMITS.choiceValues + 1;
  const text = `choose c: ${range(size)
    .map((i) => `v${i} 1/${size}`)
    .join(", ")}`;
  await expect(read(text)).rejects.toThrow(/at most 10000 values/);
});
