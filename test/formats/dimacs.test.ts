import { expect, test } from "vitest";
import { failure, namesOf, printed, read } from "./support.js";

test("clauses end at 0, and the file at %", async () => {
  const { model, warnings } = await read({
    "x.cnf": "p cnf 4  3 \r\n 1\t-2\r\nc aside\r\n3 0 2 2 0\r\n1 -1 0\n%\n0\n",
  });
  expect(warnings).toEqual([]);
  expect(model.symbols.map(({ number }) => number)).toEqual([1, 2, 3, 4]);
  expect(printed(model)).toEqual(["1 | !2 | 3", "2 | 2", "1 | !1"]);
  expect(model.statements.map(({ line, text }) => `${line}: ${text}`)).toEqual([
    "2: 1 -2 3 0",
    "4: 2 2 0",
    "5: 1 -1 0",
  ]);
});

test.each<[string, string[], number]>([
  ["c 3 wet grass\nc 1 k=0", ["k=0", "2", "wet grass"], 0],
  ['c 1 A bool\nc 2 B hidden_bool\nc 3 C nonbool "-R -n"', ["A", "B", "C"], 0],
  ['c 1 A choice_bool\nc 2$ B\nc 3 "x\\ty"', ["A", "B", "x\ty"], 0],
  ["c    1265 variables (range: 2 - 1266)\nc 3 variables\nc 1 clause\nc   2 pigeons a hole", ["1", "2", "3"], 0],
  ["c 3 variables\nc 1 a\nc 2 Variables\nc 3 c", ["a", "Variables", "c"], 0],
  ["c 1 x\nc 2 x\nc 3 x.2", ["x", "x.2_", "x.2"], 1],
  ["c 1 2", ["2.1", "2", "3"], 1],
  ["c 1 2\nc 2 b", ["2", "b", "3"], 1],
  ["c 1 a\nc 1 b\nc 4 d", ["a", "2", "3"], 2],
])("names from %j", async (comments, names, warned) => {
  const { model, warnings } = await read({ "x.cnf": `${comments}\np cnf 3 1\n1 2 3 0` });
  expect(namesOf(model)).toEqual(names);
  expect(warnings).toHaveLength(warned);
});

test.each([
  ["p cnf 2 5\n1 2 0", "1 | 2", "5 clauses, but the file has 1"],
  ["p cnf 1 1\n1 2 0", "1 | 2", "1 variables, but 2 is used"],
  ["p cnf 2 1\n1 2", "1 | 2", "does not end in 0"],
  ["p cnf 2 1\n0", "false", "empty clause"],
  ["p cnf 2 1\n1 0\n%\n2 0", "1", "not read"],
])("warns about %j", async (text, clause, cause) => {
  const { model, warnings } = await read({ "x.cnf": text });
  expect(printed(model)).toEqual([clause]);
  expect(warnings).toMatchObject([{ message: expect.stringContaining(cause) }]);
});

test.each([
  ["", "syntax", "x.cnf:1:1: the file has no header"],
  ["p dnf 1 1", "syntax", "expected the header"],
  ["p cnf 1 0\np cnf 1 0", "syntax", "second header"],
  ["p cnf 2 1\n1 2x 0", "syntax", "x.cnf:2:3: expected a literal"],
  ["p cnf 2 1\n1 - 2 0", "syntax", 'found "-"'],
  ["p cnf 2 1\ny1 2 0", "syntax", 'found "y1"'],
  ["p cnf 9999999999 0", "limit", "at most"],
  ["p cnf 1 1\n9999999999 0", "limit", "at most"],
])("refuses %j", async (text, code, cause) => {
  expect(await failure(() => read({ "x.cnf": text }))).toMatchObject({ code, message: expect.stringContaining(cause) });
});
