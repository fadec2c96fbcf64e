import { copyFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Bdds, complement, ONE, ZERO } from "../../src/diagram/bdd.js";
import { extract } from "../../src/diagram/diagram.js";
import { NodeTable } from "../../src/diagram/node-table.js";
import { readModel } from "../../src/formats/read.js";
import { add, retract, verify } from "../../src/index.js";
import { identity } from "../../src/logic/permutation.js";
import { localResources } from "../../src/pool/resources.js";
import { writeBase } from "../../src/store/writer.js";
import { JOBS } from "../../src/verify/jobs.js";
import { range } from "../support/oracle.ts";
import { bases } from "../support/random.ts";
import { ROOT, sandbox } from "../support/sandbox.ts";
import { assumed, names } from "../support/shapes.ts";
import { bounds, compileBy, kept, WAYS } from "../support/ways.ts";
import { checkOf, edited, named, solutionOf } from "./support.ts";

const box = sandbox();
const verifyHere = (database) => JOBS.verify({ database, full: true, seed: 1, resources: localResources(2 ** 30) });
const unpassed = ({ checks }) => checks.filter(({ status }) => status !== "passed");

test.each(Object.keys(WAYS))("a bounded file passes every check: %s", (way) =>
  fc.assert(
    fc.asyncProperty(bases, bounds, kept, async (base, limits, keep) => {
      expect(unpassed(await verifyHere(await compileBy(box, way, base, limits, keep)))).toEqual([]);
    }),
    { numRuns: 20 },
  ),
);

const TEXT = "assume a 0.5\nassume b 0.1\nassume c 0.5\na -> p\nb -> q\n!a | !c";
const [A, B, C, P, Q] = range(5).map((variable) => 2 * variable);
const ORDER = identity(5);
const CLASH = [A + 1, C + 1];
const [OF_P, OF_Q] = [
  [A + 1, P],
  [B + 1, Q],
];
const labelOfQ = (...clauses) => ({ literal: Q, implicates: solutionOf(clauses, ORDER.toReversed()) });

let written = 0;

/** A file whose rows, index and counts agree with these diagrams, right or wrong. */
async function fileOf({
  text = TEXT,
  main = [CLASH, OF_P],
  labels = [labelOfQ(CLASH, OF_Q)],
  bounds = { maxHead: 1 },
}) {
  const { model } = await readModel([{ file: "base.kb", bytes: Buffer.from(text) }], {});
  const path = box.write(`written${written++}.db`, "");
  const diagrams = { main: solutionOf(main, identity(model.symbols.length)), labels, bounds };
  const contents = { model, ...diagrams, method: "direct", keep: [], fingerprint: "", isAmended: false };
  await writeBase(path, contents, 2 ** 30, () => {});
  return path;
}

/** `build` gives one BDD or two, over the levels of `order`. */
function functionOf(order, build) {
  const bdds = new Bdds(new NodeTable());
  const clause = (literals) =>
    literals.reduce((f, own) => bdds.or(f, bdds.literal(2 * order.indexOf(own >> 1) + (own & 1))), ZERO);
  const cnf = (...clauses) => clauses.reduce((f, own) => bdds.and(f, clause(own)), ONE);
  const [lower, upper] = build(cnf).map((f) => extract(bdds.table, f));
  return { order: Int32Array.from(order), lower, upper };
}

const withFunction = (build, order = [0, 1, 2, 4]) => ({
  labels: [{ ...labelOfQ(CLASH, OF_Q), bdds: functionOf(order, build) }],
});
const EXACT = withFunction((cnf) => [cnf(CLASH, OF_Q)]);
const PAIR = withFunction((cnf) => [cnf(CLASH, [B + 1]), cnf(CLASH)]);

test.each([
  ["a label apart", {}, []],
  ["an exact BDD", EXACT, []],
  ["two BDDs around the function", PAIR, []],
  ["a head past the bound", { bounds: { maxHead: 0 } }, ["field"]],
  ["a tail past the bound", { bounds: { maxHead: 1, maxOrder: 1 } }, ["field"]],
  ["a label's implicate below the cut-off", { bounds: { maxHead: 1, cutOff: 0.2 } }, ["field"]],
  ["another literal in a label", { labels: [labelOfQ(CLASH, OF_Q, OF_P)] }, ["labels"]],
  ["a label without the contradictions", { labels: [labelOfQ(OF_Q)] }, ["labels"]],
  ["a label that is also in the main diagram", { main: [CLASH, OF_P, [C, Q]] }, ["labels"]],
  ["a label's implicate that does not follow", { labels: [labelOfQ(CLASH, OF_Q, [C, Q])] }, ["implied"]],
  ["a label's implicate that is not prime", { labels: [labelOfQ(CLASH, [A, B + 1, Q])] }, ["source", "prime"]],
  ["a derived implicate missing from a label", { text: `${TEXT}\np -> q` }, ["complete"]],
  ["a negated BDD", withFunction((cnf) => [complement(cnf(CLASH, OF_Q))]), ["functions"]],
  ["a BDD that misses a contradiction", withFunction((cnf) => [cnf(OF_Q)]), ["functions"]],
  ["a lower BDD that is too high", withFunction((cnf) => [cnf(CLASH), ONE]), ["functions"]],
  ["an upper BDD that is too low", withFunction((cnf) => [ZERO, cnf(CLASH, [B + 1])]), ["functions"]],
  ["a BDD over another proposition", withFunction((cnf) => [cnf(OF_P)], [0, 3]), ["labels"]],
])("%s", async (_, contents, failing) => {
  const result = await verifyHere(await fileOf(contents));
  expect(named(result, "failed")).toEqual(failing);
  if (failing.length === 0) expect(unpassed(result)).toEqual([]);
});

test.each([
  ["UPDATE label_diagram SET crc32 = crc32 + 1 WHERE kind = 'upper'", "labels"],
  ["UPDATE label_diagram SET kind = 'other' WHERE kind = 'lower'", "labels"],
  ["UPDATE label_diagram SET literal = 99", "labels"],
  ["UPDATE label_diagram SET literal = 1 WHERE kind <> 'implicates'", "labels"],
  ["DELETE FROM label_diagram WHERE kind = 'lower'", "labels"],
  ["DELETE FROM label_diagram WHERE kind = 'implicates'", "labels"],
  ["DELETE FROM label_diagram WHERE part = 1", "labels"],
  ["DELETE FROM label_diagram", "diagram"],
  ["DELETE FROM implicate WHERE head = '[5]'", "rows"],
  ["UPDATE base SET default_rows = 2", "base"],
  ["UPDATE base SET max_rows = 7", "base"],
  ["UPDATE base SET max_head = -1", "base"],
  ["UPDATE base SET max_order = -1", "base"],
  ["UPDATE base SET cut_off = 2", "base"],
  ["UPDATE base SET cut_off = -1", "base"],
])("%s fails %s", async (change, check) => {
  expect(named(await verifyHere(edited(await fileOf(PAIR), change)), "failed")).toContain(check);
});

test("a BDD that is wrong in one configuration of 2^60 is caught", async () => {
  const events = names(60);
  const text = `${assumed(events, 0.001)}${events.join(" & ")} -> top`;
  const verdict = async (size) => {
    const clause = [...range(size).map((variable) => 2 * variable + 1), 120];
    const labels = [{ literal: 120, bdds: functionOf(range(61), (cnf) => [cnf(clause)]) }];
    const database = await fileOf({ text, main: [], labels, bounds: { maxOrder: 2 } });
    return checkOf(await verifyHere(database), "functions").status;
  };
  expect([await verdict(60), await verdict(59)]).toEqual(["passed", "failed"]);
});

test("a bounded file passes in workers, after add and retract", async () => {
  const database = await box.compile(TEXT, { maxHead: 1, maxOrder: 1 });
  for (const amend of [add, retract]) {
    await amend(database, "!p | !q");
    const result = await verify(database, { full: true, workers: 2 });
    expect(unpassed(result)).toEqual([]);
    expect(named(result, "passed")).toEqual(expect.arrayContaining(["labels", "functions"]));
  }
});

test.each([{}, { maxHead: 1 }, { maxHead: 1, maxOrder: 1 }, { cutOff: 0.2 }])("a choice passes: %o", async (limits) => {
  const choice = "choose sky: sun 0.5, rain 0.3, snow 0.2\nassume a 0.5";
  const database = await box.compile(`${choice}\nsky.rain & a -> wet\n!sky.sun -> cold\nsky.snow -> !a`, limits);
  expect(unpassed(await verifyHere(database))).toEqual([]);
});

test("a file of format 1 gets the fourteen checks that apply to it", async () => {
  copyFileSync(join(ROOT, "test/fixtures/format-1.db"), box.path("one.db"));
  const result = await verifyHere(box.path("one.db"));
  expect([named(result, "passed").length, unpassed(result)]).toEqual([14, []]);
});
