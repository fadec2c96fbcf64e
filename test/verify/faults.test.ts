import { readFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import { beforeAll, expect, test } from "vitest";
import { readModel } from "../../src/formats/read.js";
import { verify } from "../../src/index.js";
import { identity } from "../../src/logic/permutation.js";
import { writeBase } from "../../src/store/writer.js";
import { adder } from "../support/generate.ts";
import { range } from "../support/oracle.ts";
import { sandbox } from "../support/sandbox.ts";
import { checkOf, edited, named, solutionOf } from "./support.ts";

const box = sandbox();
// Symbols 1 to 4, and three implicates.
const TEXT = "assume a 0.9\na -> p\np -> q\nr | !r";
let clean = "";
beforeAll(async () => {
  clean = await box.compile(TEXT);
});

const nodesChanged = (change, fixChecksum) => (db) => {
  const { words, crc32: old } = db.prepare("SELECT * FROM diagram WHERE part = 1").get();
  change(words);
  db.prepare("UPDATE diagram SET words = ?, crc32 = ? WHERE part = 1").run(words, fixChecksum ? crc32(words) : old);
};
/** The first node's children with x and with !x change places. */
const flipSign = (words) => words.subarray(20, 28).swap64().swap32();

test.each([
  ["a missing row", "DELETE FROM implicate WHERE id = 2", ["base", "rows", "index"]],
  ["an extra row", "INSERT INTO implicate VALUES (4, 1, '[4]', '[]', 1)", ["base", "rows", "index"]],
  [
    "a row that is not prime, with its index entry",
    `INSERT INTO implicate_literal SELECT 4, id FROM implicate WHERE head = '[2]';
     UPDATE implicate SET head = '[2,4]', size = 3 WHERE head = '[2]'`,
    ["rows"],
  ],
  ["an altered tail", "UPDATE implicate SET tail = '[1]' WHERE id = 1", ["rows", "index"]],
  ["an altered size", "UPDATE implicate SET size = 7 WHERE id = 1", ["rows"]],
  ["an altered id", "UPDATE implicate SET id = -9223372036854775807 WHERE id = 1", ["rows", "index"]],
  ["an altered probability", "UPDATE implicate SET probability = probability - 1e-9", ["rows"]],
  ["a head that lookups would miss", "UPDATE implicate SET head = '[ 2]' WHERE head = '[2]'", ["rows"]],
  ["bad JSON", "UPDATE implicate SET head = '[2', tail = '{}' WHERE id = 1", ["rows", "index"]],
  ["unknown ids", "UPDATE implicate SET head = '[99,0,1.5,\"x\",null]' WHERE id = 1", ["rows", "index"]],
  ["a missing index entry", "DELETE FROM implicate_literal WHERE literal = -1 AND implicate_id = 1", ["index"]],
  ["a literal missing from the index", "DELETE FROM implicate_literal WHERE literal = 3", ["index"]],
  ["an extra index entry", "INSERT INTO implicate_literal VALUES (3, 77)", ["index"]],
  ["index entries of no symbol", "INSERT INTO implicate_literal VALUES (0, 1), (1 << 40, 1)", ["index"]],
  ["a damaged diagram", nodesChanged(flipSign, false), ["diagram"]],
  ["a malformed diagram with a good checksum", nodesChanged((words) => words.writeInt32LE(400, 20), true), ["diagram"]],
  ["another diagram with a good checksum", nodesChanged(flipSign, true), ["rows", "source", "implied"]],
  ["no diagram", "DELETE FROM diagram", ["diagram"]],
  ["a wrong count", "UPDATE base SET prime_implicates = '4'", ["diagram"]],
  ["a wrong complete_up_to", "UPDATE base SET complete_up_to = 1", ["base", "rows"]],
  ["an absurd complete_up_to", "UPDATE base SET complete_up_to = 1 << 60", ["base"]],
  ["a wrong consistent", "UPDATE base SET consistent = 0", ["base", "consistent"]],
  ["a wrong top", "UPDATE base SET top = '[\"nothing\"]', keep = '['", ["base"]],
  ["no base row", "DELETE FROM base", ["base"]],
  ["a changed statement", "UPDATE statement SET formula = 'q -> p' WHERE id = 2", ["source", "implied"]],
  ["an unreadable statement", "UPDATE statement SET formula = 'p -> z' WHERE id = 2", ["statements"]],
  ["a missing statement", "DELETE FROM statement WHERE id = 1", ["statements"]],
  ["a changed probability", "UPDATE symbol SET probability = 0.8 WHERE name = 'a'", ["rows"]],
  ["an impossible probability", "UPDATE symbol SET probability = 1e999 WHERE name = 'a'", ["symbols"]],
  ["a wrong label", "UPDATE symbol SET label = 'q' WHERE name = 'p'", ["symbols"]],
  ["a hidden assumption", "UPDATE symbol SET keeps_negative = 0 WHERE name = 'a'", ["symbols"]],
  ["a narrowed field", "UPDATE symbol SET keeps_positive = 0 WHERE name = 'q'", ["field"]],
  ["a dropped index", "DROP INDEX implicate_by_head", ["schema"]],
  ["a dropped table", "DROP TABLE implicate_literal", ["schema"]],
  ["a changed view", "DROP VIEW supports; CREATE VIEW supports AS SELECT 1", ["schema"]],
])("%s", async (_, edit, failures) => {
  const result = await verify(edited(clean, edit));
  expect(named(result, "failed")).toEqual(failures);
  expect(result.ok).toBe(false);
});

test("any page overwritten, and a file cut short", async () => {
  const bytes = readFileSync(clean);
  const size = bytes.readUInt16BE(16);
  const overwritten = range(bytes.length / size).map((page) =>
    Buffer.from(bytes).fill(0xa5, Math.max(100, page * size), (page + 1) * size),
  );
  for (const damaged of [...overwritten, bytes.subarray(0, 2 * size), bytes.subarray(0, 1000)]) {
    expect(named(await verify(box.write("pages.db", damaged)), "failed")).toEqual(["integrity"]);
  }
});

test("many faults are counted, and a few listed", async () => {
  const result = await verify(edited(await box.compile(adder(1)), "UPDATE implicate SET size = 99 WHERE id <= 20"));
  expect(checkOf(result, "rows")).toMatchObject({ faultCount: 20, faults: { length: 5 } });
});

/** A file whose rows, index and diagram agree on these clauses, whatever its statements say. */
async function forged(text, clauses, maxRows = 1000) {
  const { model } = await readModel([{ file: "base.kb", bytes: Buffer.from(text) }], {});
  const literal = (word) =>
    2 * model.symbols.findIndex(({ name }) => name === word.replace("!", "")) + (word[0] === "!");
  const solution = solutionOf(
    clauses.map((clause) => (clause === "" ? [] : clause.split(" ").map(literal))),
    identity(model.symbols.length),
  );
  const path = box.write("forged.db", "");
  const contents = {
    model,
    main: solution,
    labels: [],
    bounds: {},
    method: "incremental",
    maxRows,
    keep: [],
    fingerprint: "",
    isAmended: false,
  };
  await writeBase(path, contents, 2 ** 30, () => {});
  return path;
}

test.each([
  ["nothing wrong", ["!a p", "!p q", "!a q"], []],
  ["a clause that is not implied", ["!a p", "!p q", "!a q", "r"], ["implied"]],
  ["an implicate that is not prime", ["!a p", "!p q", "!a q r"], ["prime"]],
  ["an implicate beside its subset", ["!a p", "!p q", "!a q", "!a q r"], ["prime"]],
  ["a missing source clause", ["!a p", "!a q"], ["source"]],
  ["a false claim of inconsistency", [""], ["consistent", "implied"]],
])("in rows and diagram alike: %s", async (_, clauses, failures) => {
  for (const maxRows of [0, 1000]) {
    expect(named(await verify(await forged(TEXT, clauses, maxRows), { full: true }), "failed")).toEqual(failures);
  }
});

test("a missing derived implicate takes the full check", async () => {
  const database = await forged(TEXT, ["!a p", "!p q"]);
  expect((await verify(database)).ok).toBe(true);
  const result = await verify(database, { full: true });
  expect(named(result, "failed")).toEqual(["complete"]);
  expect(checkOf(result, "complete").faults).toEqual(["the file lacks !a | q"]);
});

test("a spare literal in a long implicate", async () => {
  const names = range(40).map((i) => `x${i}`);
  const result = await verify(await forged(`${names.join(" | ")}\nx30 -> x7`, [names.join(" "), "!x30 x7"]));
  expect(checkOf(result, "prime").faults).toEqual([expect.stringMatching(/without x30$/)]);
});

test("what the solver cannot decide is unchecked, not passed", async () => {
  const [pigeons, holes] = [range(13), range(12)];
  const placed = pigeons.map((p) => holes.map((h) => `p${p}_${h}`).join(" | "));
  const alone = holes.map((h) => `atmost(1, ${pigeons.map((p) => `p${p}_${h}`).join(", ")})`);
  const result = await verify(await forged([...placed, ...alone].join("\n"), [""]));
  expect(named(result, "skipped")).toEqual(["consistent", "implied", "complete"]);
  expect(checkOf(result, "implied").covered).toMatch(/left 1 of them unchecked/);
});
