import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { failure, namesOf, printed, read } from "./support.js";

test.each(["alarm", "car", "network", "witnesses"])("the example %s reads without a warning", async (name) => {
  const { model, warnings } = await read({ "x.kb": readFileSync(new URL(`../../data/${name}.kb`, import.meta.url)) });
  expect(warnings).toEqual([]);
  expect(model.symbols.some(({ assumption }) => assumption)).toBe(true);
});

test("symbols are numbered as they appear, and may be assumed later", async () => {
  const { model } = await read({ "x.kb": "assume z\n__proto__ -> y\nASSUME y 0.5 # late\nassume y 1/2" });
  expect(model.symbols).toEqual([
    { name: "z", assumption: true, probability: null, number: null },
    { name: "__proto__", assumption: false, probability: null, number: null },
    { name: "y", assumption: true, probability: 0.5, number: null, description: "late" },
  ]);
  expect([...model.field]).toEqual([1, 1, 1, 1, 1, 1]);
});

test("statements run on after an operator and inside brackets", async () => {
  const { model } = await read({ "x.kb": '# top\r\na &\r\n\r\n b # why\r\n  Fact (c\n| "#")\n-a\n' });
  expect(printed(model)).toEqual(["a & b", 'c | "#"', "!a"]);
  expect(model.statements).toMatchObject([
    { file: "x.kb", line: 2, fact: false, text: "a &\n\n b" },
    { line: 5, fact: true, text: 'Fact (c\n| "#")' },
    { line: 7, fact: false, text: "-a" },
  ]);
});

test.each<[string, number]>([
  ["95%", 0.95],
  ["1.1 %", 0.011],
  ["1e-3", 0.001],
  ["5E1%", 0.5],
  ["1/3", 1 / 3],
  [".5", 0.5],
  ["0", 0],
  ["0,95", 0.95],
  ["2,5\u202f%", 0.025],
  ["0.95.", 0.95],
  ["5 % ; # why", 0.05],
  ["100%", 1],
])("the probability %s", async (text, probability) => {
  const { model } = await read({ "x.kb": `assume a ${text}` });
  expect(model.symbols[0].probability).toBe(probability);
});

test.each([
  ["assume a 1.5", "between 0 and 1"],
  ["assume a -0.1", "between 0 and 1"],
  ["assume a 101%", "between 0 and 1"],
  ["assume a 0/0", "divides by zero"],
  ["assume a 1e-400", "too small"],
  ["assume a 0, 5", "expected a probability"],
  ["assume a 1/1,000", "ambiguous"],
  ["a; b", "its own line"],
  ["assume a-1", "double quotes"],
  ["assume", "name of the assumption"],
  ["assume & 0.5", "the name of the assumption"],
  ["assume a 0.5\nassume a 0.6", "already assumed with probability 0.5 at x.kb:1"],
  ["assume a\nassume a 0.6", "already assumed with no probability"],
  ["fact\na", "ends here"],
])("refuses %j", async (text, cause) => {
  const { diagnostics } = await failure(() => read({ "x.kb": text }));
  expect(diagnostics).toMatchObject([{ message: expect.stringContaining(cause) }]);
});

test("each faulty statement gives one error", async () => {
  const text = ["a b", "(a & & b |", "  c)", "x & (y", "z = 1", "assume p 2", "fine"].join("\n");
  const { diagnostics } = await failure(() => read({ "x.kb": text }));
  expect(diagnostics.map(({ line, column }) => `${line}:${column}`)).toEqual(["1:3", "2:6", "4:5", "5:3", "6:10"]);
  expect(diagnostics[0]).toMatchObject({ file: "x.kb", text: "a b" });
});

test("suspicious names get a warning", async () => {
  const { model, warnings } = await read({ "x.kb": 'Rain | rain\nwet | WET\né | e\u0301\nassume 0.5\n"0.5"' });
  expect(namesOf(model)).toHaveLength(6);
  expect(warnings.map(({ line }) => line)).toEqual([1, 2, 4]);
});

test("a dot closes a statement only at its end", async () => {
  const { model, warnings } = await read({ "x.kb": 'assume v.1.\nv.1 -> b. # why\nb -> "c.";\nc. -> b' });
  expect(printed(model)).toEqual(["!v.1 | b", '!b | "c."', '!"c." | b']);
  expect(model.statements[0].text).toBe("v.1 -> b");
  expect(model.symbols[0].assumption).toBe(true);
  expect(warnings).toMatchObject([{ line: 4, column: 2 }]);
});

test.each(["", "# nothing yet\n\n"])("the empty file %j gets a warning", async (text) => {
  expect((await read({ "x.kb": text })).warnings).toEqual([{ file: "x.kb", message: "the file holds no statements" }]);
});

test("reads 100,000 statements", async () => {
  const { model } = await read({ "x.kb": Array.from({ length: 100_000 }, (_, i) => `x${i} -> x${i + 1}`).join("\n") });
  expect(model.statements.at(-1)).toMatchObject({ line: 100_000, text: "x99999 -> x100000" });
});
