import { expect, test } from "vitest";
import { readModel } from "../../src/formats/read.js";
import { expectClose, sandbox, storedClauses } from "../support/sandbox.ts";
import { failure, kept, namesOf, printed, read } from "./support.js";

const box = sandbox();
const SKY = "choose sky: sun 0.5, rain 0.3, snow 0.2";
const modelOf = async (text: string, options = {}) =>
  (await readModel([{ file: "a.kb", bytes: Buffer.from(text) }], options)).model;
const valuesOf = ({ symbols }) =>
  symbols.filter(({ choice }) => choice).map(({ name, probability, choice }) => [choice, name, probability]);

test.each([SKY, `${SKY}.`, `${SKY}\n${SKY}`, 'CHOOSE "sky" : sun 50%, # mostly\n\n rain 0,3,snow 1/5; # rarely'])(
  "reads %j",
  async (text) => {
    const model = await modelOf(`\n${text}`);
    expect(valuesOf(model)).toEqual([
      ["sky", "sky.sun", 0.5],
      ["sky", "sky.rain", 0.3],
      ["sky", "sky.snow", 0.2],
    ]);
    expect(printed(model)).toEqual(["exactly(1, sky.sun, sky.rain, sky.snow)"]);
    expect(model.statements).toMatchObject([{ text: expect.stringMatching(/^choose .*snow/is), line: 2, fact: false }]);
  },
);

test("choose is still a name", async () => {
  const model = await modelOf("choose\nchoose -> a\nchoose or b\nassume choose 0.5\nchoose.");
  expect(printed(model)).toEqual(["choose", "!choose | a", "choose | b", "choose"]);
});

test.each(["0.333", "33.3%", "1/3"])("three times %s is scaled to 1", async (third) => {
  const { symbols } = await modelOf(`choose x: a ${third}, b ${third}, c ${third}`);
  for (const { probability } of symbols) expectClose(probability, 1 / 3);
});

test.each([
  ["choose x: a 0.5, b 0.4", '1:8: the probabilities of "x" sum to 0.9, not 1'],
  ["choose x: a 0.5,\n a 0.5", '2:2: "x.a" is listed twice'],
  ["choose x a 1", '1:9: expected ":"'],
  ["choose x: a, b", '1:12: expected a space and the probability of the value "a"'],
  ["choose x: a 2,\n b 0.5", '1:13: the probability "2" is not between 0 and 1'],
  ["choose x: a 1,", "1:15: expected the name of a value"],
  [`assume sky.sun 0.5\n${SKY}`, '2:13: "sky.sun" is already assumed with probability 0.5 at a.kb:1'],
  [`${SKY}\nassume sky.sun 0.5`, '2:8: "sky.sun" is already a value of the choice "sky" at a.kb:1'],
  [`${SKY}\nchoose sky: sun 0.5, fog 0.5`, '2:8: the choice "sky" already has other values'],
])("refuses %j", async (text, expected) => {
  const { diagnostics } = await failure(() => modelOf(text));
  expect(diagnostics.map(({ line, column, message }) => `${line}:${column}: ${message}`)).toEqual([
    expect.stringContaining(expected),
  ]);
});

test("a symbol with the name of a choice draws a warning", async () => {
  expect((await read({ "a.kb": `${SKY}\nsky -> wet` })).warnings[0].message).toContain('"sky" is a choice');
});

test("fixCertain makes hidden constants, also of values", async () => {
  const text =
    "assume a 1\nassume b 0\nchoose x: p 0, q 0.5, r 0.5\nchoose y: p 1, q 0\nchoose z: p 1, q 1e-20\na & !b -> c";
  const model = await modelOf(text, { fixCertain: true });
  expect(printed(model).slice(1)).toEqual([
    "exactly(1, x.q, x.r)",
    "exactly(1, z.p, z.q)",
    "a",
    "!b",
    "!x.p",
    "y.p",
    "!y.q",
  ]);
  expect(kept(model).filter((name) => name[0] !== "!")).toEqual(["x.q", "x.r", "z.p", "z.q", "c"]);
  expect(valuesOf(model).map(([, name]) => name)).toEqual(["x.q", "x.r", "z.p", "z.q"]);
});

test("keep narrows the field with fixCertain as it does without", async () => {
  const database = await box.compile("assume a 1\nassume b 0.5\na & b -> c & d", { fixCertain: true, keep: ["c"] });
  expect(storedClauses(database)).toEqual(["!b c"]);
});

const BASE = `${SKY}\nchoose "the wind": "0" 0.25, "true" 0.75\nassume hose 0.1\n!sky.sun | hose -> wet\n"the wind.0" -> !sky.snow`;

test.each(["kb", "dimacs"])("a %s export compiles back to the same base", async (format) => {
  const database = await box.compile(BASE);
  const { stdout } = await box.command(["export", database, "--format", format]);
  const file = `back.${format}`;
  const { model, warnings } = await read({ [file]: stdout });
  expect([valuesOf(model), warnings]).toEqual([valuesOf(await modelOf(BASE)), []]);
  expect(namesOf(model).sort()).toEqual(namesOf(await modelOf(BASE)).sort());
  expect(storedClauses(await box.compile(stdout, {}, file))).toEqual(storedClauses(database));
});

test("the weighted count of a DIMACS export is the probability that the statements hold", async () => {
  const database = await box.compile(`${SKY}\nassume hose 0.1\n!sky.sun | hose`);
  const lines = box
    .run(["export", database])
    .stdout.trim()
    .split("\n")
    .map((line) => line.split(" "));
  const weights = new Map(
    lines.filter((words) => words[2] === "weight").map((words) => [Number(words[3]), Number(words[4])]),
  );
  const clauses = lines.filter(([first]) => /\d/.test(first)).map((words) => words.map(Number));
  let total = 0;
  for (let world = 0; world < 16; world++) {
    const literals = [1, 2, 3, 4].map((variable) => ((world >> (variable - 1)) & 1 ? variable : -variable));
    if (clauses.every((clause) => clause.some((literal) => literals.includes(literal))))
      total += literals.reduce((product, literal) => product * weights.get(literal), 1);
  }
  expectClose(total, 0.55);
});

test.each([
  ['c implicate choice 1 2 "x"', "expected c implicate choice VARIABLES 0"],
  ['c implicate choice 1 2 0 "y"', 'must start with "y."'],
  ['c implicate choice 1 0 "x"', "sum to 0.5, not 1"],
  ['c implicate choice 1 3 0 "x"', "needs a weight"],
])("DIMACS refuses %s", async (line, message) => {
  const text = `c 1 x.a\nc 2 x.b\np cnf 3 0\n${line}\nc weights 0.5 1 0.5 1`;
  expect((await failure(() => read({ "a.cnf": text }))).message).toContain(message);
});
