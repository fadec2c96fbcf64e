import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { formatOfExtension } from "../../src/formats/format.js";
import { readModel } from "../../src/formats/read.js";
import { failure, namesOf, printed, read } from "./support.js";

test("the option decides the format, then the extension, then the content", async () => {
  expect(["a.KB", "a.b.Cnf", "a.kb/x", "kb"].map(formatOfExtension)).toEqual(["kb", "dimacs", undefined, undefined]);
  const cnf = "c note\np cnf 1 1\n-1 0";
  expect(printed((await read({ one: cnf, two: "p -> cnf" })).model)).toEqual(["!1", "!p | cnf"]);
  const { model } = await readModel([{ file: "x.kb", bytes: Buffer.from(cnf) }], { format: "dimacs" });
  expect(printed(model)).toEqual(["!1"]);
});

test("sources merge by name, and ambiguous numbers are dropped", async () => {
  const { model } = await read({
    "a.cnf": "c 1 x\nc 2 y\np cnf 2 1\n1 2 0",
    "b.cnf": "c 1 x\nc 2 z\nc 3 y\nc 4 w\np cnf 4 1\n-3 2 0",
    "c.kb": "assume z 0.5",
  });
  expect(printed(model)).toEqual(["x | y", "!y | z"]);
  expect(model.symbols.map(({ number }) => number)).toEqual([1, null, null, 4]);
  expect(model.symbols[2]).toMatchObject({ name: "z", assumption: true });
});

test.each<[string, Uint8Array, number]>([
  ["UTF-8", Buffer.from("\ufeffé\rè"), 0],
  ["UTF-16LE", Buffer.from("\ufeffé\r\nè", "utf16le"), 0],
  ["UTF-16BE", Buffer.from("\ufeffé\nè", "utf16le").swap16(), 0],
  ["Windows-1252", Buffer.from("é\nè", "latin1"), 1],
])("decodes %s", async (_, bytes, warned) => {
  const { model, warnings } = await read({ "x.kb": bytes });
  expect(namesOf(model)).toEqual(["é", "è"]);
  expect(warnings).toHaveLength(warned);
});

test("the errors of all sources come together", async () => {
  const { diagnostics } = await failure(() => read({ "a.cnf": gzipSync("p cnf 0 0"), "b.kb": "a\0", "c.kb": "a b" }));
  expect(diagnostics.map(({ file }) => file)).toEqual(["a.cnf", "b.kb", "c.kb"]);
});

test("errors and warnings stop at twenty, and say so", async () => {
  expect((await failure(() => read({ "x.kb": "a b\n".repeat(20) }))).diagnostics).toHaveLength(20);
  const { diagnostics } = await failure(() => read({ "x.kb": "a b\n".repeat(50) }));
  expect(diagnostics.slice(20)).toMatchObject([{ message: expect.stringContaining("more errors") }]);
  const { warnings } = await read({ "x.cnf": `p cnf 0 50\n${"0\n".repeat(50)}` });
  expect(warnings.slice(20)).toMatchObject([{ message: expect.stringContaining("more warnings") }]);
});

test("a huge line is cut around the error", async () => {
  const { diagnostics } = await failure(() => read({ "x.kb": `${"a | ".repeat(1000)}?${" | a".repeat(1000)}` }));
  expect(diagnostics).toMatchObject([{ column: 4001, text: expect.stringMatching(/^….{100}\?.{99}…$/) }]);
});

test("an assumption that no statement of any file uses draws a warning", async () => {
  const sources = Object.entries({
    "a.kb": "early -> x\nassume early 0.1\nassume late 0.2\nassume pump_ok 0.9\npumpok -> x",
    "b.kb": "late -> x",
  }).map(([file, text]) => ({ file, bytes: Buffer.from(text) }));
  expect((await readModel(sources, {})).warnings).toMatchObject([
    { file: "a.kb", line: 4, column: 8, message: expect.stringContaining('uses the assumption "pump_ok"') },
    { file: "a.kb", line: 5, message: expect.stringContaining("occurs once") },
  ]);
});
