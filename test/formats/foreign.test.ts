import { expect, test } from "vitest";
import { readModel } from "../../src/formats/read.js";
import { failure, namesOf, read } from "./support.js";

const UVL = "features\n  Kettle\n    optional\n      Timer\n      Light\nconstraints\n  Timer => Light";

test.each([
  ["XMLBIF", '<BIF VERSION="0.3"></BIF>'],
  ["Galileo", '/* two\nlines */\ntoplevel "T";\n"T" and "A" "B";'],
  ["Galileo", "A lambda=0.1;\ntoplevel A;"],
  ["ProbLog", "% coins\n0.5::heads.\nquery(heads)."],
  ["Prolog", "cold.\nice :- cold, wet."],
  ["BIF", "network unknown {\n}\nvariable a {\n type discrete [ 2 ] { y, n };\n}"],
  ["Verilog", "// half\nmodule half(a, b,\n s);\nxor g(s, a, b);\nendmodule"],
  ["BLIF", ".model m\n.inputs a b\n.end"],
  ["AIGER", "aag 1 1 0 1 0\n2\n2"],
  ["SMT-LIB", "; note\n(set-logic QF_UF)"],
  ["UAI", "BAYES\n1\n2\n1\n1 0"],
  ["Kconfig", 'config USB\n\tbool "USB"'],
  ["Graphviz", "digraph g {\na -> b\n}"],
  ["JSON", '{\n  "rules": []\n}'],
  ["JSON", "[[1, 2], [-1]]"],
  ["CSV", "from,to,p\na,b,0.9"],
  ["CSV", '"event";"p"\r\n"pump";0,1'],
  ["TSV", "event\tp\npump\t0.1"],
])("%s is refused by name, whatever the extension: %#", async (name, text) => {
  for (const file of ["x", "x.txt", "x.kb", "x.cnf", "x.bench", "x.xml", "x.pl"]) {
    const { diagnostics } = await failure(() => read({ [file]: text }));
    expect(diagnostics).toEqual([{ file, message: expect.stringMatching(`looks like .*${name}.*not supported`) }]);
  }
});

test.each([
  ["x.CSV", "pump\nvalve", "CSV"],
  ["x.v", "wire a, b;", "Verilog"],
])("the extension of %s is enough", async (file, text, name) => {
  expect((await failure(() => read({ [file]: text }))).message).toMatch(new RegExp(`extension stands for .*${name}`));
});

test.each([
  ["x.txt", "pump\nvalve"],
  ["x.kb", "features\n  pump\noptional"],
  ["x.kb", "toplevel -> pump;\nmodule & network;"],
  ["x.kb", "module -> pump;"],
  ["x.kb", "pump\t\tor\tb\nc\tor\td"],
  ["x.kb", "pump\tor\tb\nc\tor\td"],
  ["x.pl", "pump -> flow."],
  ["x.v", "assume pump 0.5"],
  ["x.csv", "c a, b\nc 1 pump\np cnf 1 0"],
])("%s with %j is read", async (file, text) => {
  expect(namesOf((await read({ [file]: text })).model)).toContain("pump");
});

test.each(["a -> b; \n", "-- a -- a \n", "; (a ; a \n", "* a * a \n", "(* a *) ", "a. \n", "a, a", "<!a> "])(
  "many repeats of %j are not taken for another format",
  async (part) => {
    const { message } = await failure(() => read({ "x.kb": `${part.repeat(500)}?` }));
    expect(message).not.toContain("looks like");
  },
);

test("a slip in a knowledge base keeps its own error", async () => {
  const { diagnostics } = await failure(() => read({ "x.kb": "wet :- rain\nassume rain 0.1" }));
  expect(diagnostics).toMatchObject([{ line: 1 }]);
});

test("a format that is given is trusted", async () => {
  const { model } = await readModel([{ file: "x.uvl", bytes: Buffer.from(UVL) }], { format: "kb" });
  expect(namesOf(model)).toContain("features");
});
