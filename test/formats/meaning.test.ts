import { expect, test } from "vitest";
import { parseFormula, parsePrinted } from "../../src/formats/kb/formula.js";
import { KEYWORDS, Names } from "../../src/logic/names.js";
import { printFormula } from "../../src/logic/print.js";
import { sandbox } from "../support/sandbox.ts";
import { failure, printed, read, symbolsNamed } from "./support.js";

const box = sandbox();
const symbols = symbolsNamed([...KEYWORDS, "a"]);
const names = new Names(symbols);

test.each([
  ...KEYWORDS.map((word) => [`${word} | !${word} and (${word})`, `"${word}" | !"${word}" & "${word}"`]),
  ["not not", '!"not"'],
  ["not and a", '"not" & a'],
  ["not and or a", '!"and" | a'],
  ["if if then then", '!"if" | "then"'],
  ["exactly(1, exactly, or)", 'exactly(1, "exactly", "or")'],
  ["TRUE & true", 'true & "true"'],
])("a name wins over a keyword in %j", (text, meaning) => {
  const formula = parseFormula(text, names);
  expect(printFormula(formula, symbols)).toBe(meaning);
  expect(parsePrinted(meaning, names)).toEqual(formula);
});

test("it wins in a .kb file too, whichever file has the name", async () => {
  const { model } = await read({
    "rules.kb": "x -> OR\nfact FALSE\nfact -> false\nassume fact 0.5\nchoose if: true 0.5, false 0.5",
    "features.cnf": "c 1 OR\nc 2 FALSE\np cnf 2 0",
  });
  expect(printed(model)).toEqual(['!x | "OR"', '"FALSE"', '!"fact" | false', "exactly(1, if.true, if.false)"]);
});

test("it wins in evidence, facts and batches", async () => {
  const database = await box.compile("c 1 false\nc 2 Not\np cnf 2 1\n-1 2 0", {}, "x.cnf");
  expect((await box.json(["query", database, "Not", "--given", "false"])).support).toBe(1);
  await box.json(["add", database, "false"]);
  const batch = async () =>
    (await box.command(["query", database, "--batch", "-", "--json"], "Not\nfalse\n")).stdout.trim().split("\n");
  expect((await batch()).map((line) => JSON.parse(line).support)).toEqual([1, 1]);
  expect((await box.command(["verify", database])).status).toBe(0);
  await box.json(["retract", database, "false"]);
  expect((await batch()).map((line) => JSON.parse(line).support)).toEqual([0, 0]);
});

test.each([
  ["a -> valve_open\nvalve_open -> b\nvlave_open -> c", '"vlave_open" occurs once and resembles "valve_open"'],
  ["assume pumpWorks 0.9\npumpWorks -> b\npump_works -> c", '"pump_works" occurs once'],
  ["pump1 & pumpA & light -> b\npump1 | pumpA | light\npump2 | pumpB | night", undefined],
  ["assume up 0.2\nassume down 0.6\nexactly(1, up, down)", "choose"],
  ["assume up 0.2\nassume down 0.8\nup ^ down", "choose"],
  ["assume up 0.2\nassume down 0.6\nfact exactly(1, up, down)\nexactly(1, up, x)", undefined],
])("the slips in %j", async (text, cause) => {
  const { warnings } = await read({ "x.kb": text });
  expect(warnings).toMatchObject(cause === undefined ? [] : [{ line: 3, message: expect.stringContaining(cause) }]);
});

test("errors in a file whose encoding was guessed come with that guess", async () => {
  const { diagnostics } = await failure(() => read({ "x.kb": Buffer.from("a\xa8\xa6 -> b", "latin1") }));
  expect(diagnostics.at(-1).message).toContain("Windows-1252");
});

test("trailing comments describe, and exports keep them and the choices", async () => {
  const text = `assume "a#b" 0.5 # Seal #2 holds\nchoose c: x 0.5, y 0.5 # Coin
    choose d: u 0.2, v 0.3, # Low\n # aside\n w 0.5 # High\n"a#b" & c.x & d.u -> p # no description`;
  const descriptions = async (source) => (await read({ "x.kb": source })).model.symbols.map((each) => each.description);
  const expected = ["Seal #2 holds", "Coin", "Coin", "Low", "Low", "High", undefined];
  expect(await descriptions(text)).toEqual(expected);
  const database = await box.compile(text);
  expect(await descriptions((await box.command(["export", database, "--format", "kb"])).stdout)).toEqual(expected);
  const lines = (await box.command(["export", database, "--json"])).stdout.split("\n", 2);
  expect(lines.map((line) => JSON.parse(line))).toEqual([
    { literals: ["c.x", "c.y"], choice: "c" },
    { literals: ["!c.x", "!c.y"], choice: "c" },
  ]);
});
