import { expect, test } from "vitest";
import { load } from "../../src/index.js";
import { LIMITS } from "../../src/limits.js";
import { printLiteral } from "../../src/logic/print.js";
import { basic, el, errorsOf, gate, mef, parameter, readTree, ref } from "./mef-support.js";
import { failure, namesOf, printed, read } from "./support.js";

const [A, B, C] = ["a", "b", "c"].map((name) => ref(name));
const ABC = basic("a") + basic("b") + basic("c");

test.each([
  [el("and", C, A), "c & a"],
  [el("or", A, el("and", B, C)), "a | b & c"],
  [el("not", A), "!a"],
  [el("xor", A, B, C), "a ^ b ^ c"],
  [el("nand", A, B), "!(a & b)"],
  [el("nor", A, B), "!(a | b)"],
  [el("iff", A, B), "(a <-> b)"],
  [el("imply", A, B), "!a | b"],
  [el('atleast min="2"', A, B, C), "atleast(2, a, b, c)"],
  [el('cardinality min="1" max="2"', A, B, C), "atleast(1, a, b, c) & atmost(2, a, b, c)"],
  [el("or", '<constant value="true"/>', '<constant value="0"/>'), "true | false"],
  [ref("a", "basic-event"), "a"],
  ['<event name="a" type="basic-event"/>', "a"],
])("reads %s", async (formula, text) => {
  const { model } = await readTree(ABC, gate("g", formula));
  expect(model.statements).toMatchObject([{ text: `g <-> ${text}`, file: "t.xml", line: 3, fact: false }]);
});

test("a vote stays one node", async () => {
  const { model } = await readTree(gate("g", el('cardinality min="1" max="2"', C, B, A)), ABC);
  expect(model.statements[0].formula).toEqual({
    kind: "iff",
    operands: [0, { kind: "count", min: 1, max: 2, operands: [2, 4, 6] }],
  });
});

test("the field is the assumptions and the top gates' positive literals", async () => {
  const { model } = await readTree(
    gate("one", el("or", ref("inner"), ref("on"), ref("off"))),
    gate("inner", A),
    gate("two", ref("inner", "gate")),
    el('define-house-event name="on"', '<constant value="true"/>'),
    el('define-house-event name="off"'),
    basic("a", 0.1) + basic("unused"),
  );
  expect(model.top).toEqual(["one", "two"]);
  expect(printed(model).slice(3)).toEqual(["on", "!off"]);
  const field = [...model.field].flatMap((kept, literal) => (kept ? printLiteral(literal, model.symbols) : []));
  expect(field).toEqual(["one", "a", "!a", "two", "unused", "!unused"]);
  expect(model.symbols.at(-1)).toMatchObject({ assumption: true, probability: null });
});

test("private names go by their path, and the nearest container comes first", async () => {
  const { model } = await readTree(
    gate("g", el("and", ref("c.g"), ref("T.c.d.a"), ref("shown"), ref("T.a"))),
    basic("a"),
    el(
      'define-component name="c" role="private"',
      gate("g", el("or", A, ref("d.a"))),
      basic("a"),
      el('define-basic-event name="shown" role="public"'),
      el('define-component name="d"', basic("a")),
    ),
  );
  expect(printed(model)).toEqual(["g <-> T.c.g & T.c.d.a & shown & a", "T.c.g <-> T.c.a | T.c.d.a"]);
});

test("a model may be split over files, and mixed with other formats", async () => {
  const { model } = await read({
    "tree.XML": mef(gate("g", el("or", ref("e\u0301"), ref("__proto__")))),
    "more.kb": "g -> alarm",
    data: `\n\n<?xml version="1.0"?><!-- data -->${el("opsa-mef", el("model-data", basic("é", 0.5), basic("__proto__")))}`,
  });
  expect(namesOf(model)).toEqual(["g", "alarm", "é", "__proto__"]);
});

test("labels, attributes, a bare doctype and other namespaces' attributes are ignored", async () => {
  const notes = '<label>Any <b>text</b></label><attributes><attribute name="x" value="y"/></attributes>';
  const { model, warnings } = await read({
    "t.xml": `<!DOCTYPE opsa-mef SYSTEM "none.dtd">${mef(el('define-gate name="g" ui:x="1"', notes, A), basic("a", notes))}`,
  });
  expect([printed(model), warnings]).toEqual([["g <-> a"], []]);
});

test.each([
  ["\n# adder\n\nINPUT(x)\nOUTPUT(y)\ny = NOT(x)", "ok_y"],
  ["y = NOT(x)\nINPUT(x)\nOUTPUT(y)", "ok_y"],
  ['# INPUT(x)\n"y=f(x)" -> z', "y=f(x)"],
  [`\n<!-- a tree -->\n${mef(basic("a"))}`, "a"],
])("the content of %j tells its format", async (text, name) => {
  expect(namesOf((await read({ model: text })).model)).toContain(name);
});

test.each([{ missionTime: -1 }, { missionTime: Infinity }, { reliability: 1.5 }, { reliability: Number.NaN }])(
  "%o is a usage error",
  async (options) => expect((await failure(() => load({ name: "a.kb", text: "a" }, options))).code).toBe("usage"),
);

test.each([
  [el('define-event-tree name="e"'), "<define-event-tree> needs <initial-state>"],
  [
    el('define-alignment name="e"', el('define-phase name="p" time-fraction="1"', el("block"))),
    "alignments are not supported",
  ],
  [basic("x", el('extern-function name="f"')), '<extern-function> "f" cannot be read'],
  [basic("x", ref("i", "test-initiating-event")), "only in the instructions of event trees"],
  [el("define-gizmo"), "expected a definition, but found <define-gizmo>"],
  [gate("g", el("priority-and", A, B)), "expected a formula, but found <priority-and>"],
  [gate("g", '<event name="a" negated="true"/>'), 'the attribute "negated" of <event> is not supported'],
  [gate("g", A + B), "<define-gate> takes 1 formula, but has 2"],
  [gate("g", el("and")), "<and> takes at least 1 operand, but has 0"],
  [gate("g", el("iff", A, B, C)), "<iff> takes 2 operands, but has 3"],
  [gate("g", el("atleast", A)), '<atleast> needs a "min" attribute'],
  [gate("g", el('atleast min="3"', A, B)), "asks for 3 operands, but has only 2"],
  [gate("g", el('cardinality min="2" max="1"', A, B)), "above its max"],
  [gate("g", ref("a", "gate")), '"a" is a basic event, not a gate'],
  [gate("g", '<event name="a" type="pump"/>'), 'not "pump"'],
  [gate("g", ref("aa", "gate")), 'the gate "aa" is not defined; did you mean "a"?'],
  [gate("g", ref("x")) + el('define-component name="p" role="private"', basic("x")), 'did you mean "T.p.x"?'],
  [gate("a", B), '"a" is already defined, as a basic event, at t.xml:2'],
  [gate("g", ref("h")) + gate("h", el("or", A, ref("g"))), 'the gates form a cycle: "g" -> "h" -> "g"'],
  [el('define-gate name="g" role="secret"', A), 'not "secret"'],
  [el('define-house-event name="h"', 1), "expected <constant>, but found <float>"],
  [basic("x", "0.1"), '<define-basic-event> cannot hold text, but has "0.1"'],
  ['<define-gate name="g"><or></define-gate>', "expected </or>, to close the element of line 3"],
  [gate("g", ref("&pump;")), "undefined entity"],
])("refuses %s", async (part, message) => {
  const errors = await errorsOf(mef(ABC, part));
  expect(errors).toEqual([expect.stringContaining(message)]);
  expect(errors[0]).toMatch(/^3: /);
});

test.each([
  ["<html><p>text</p></html>", "1: the file is XML but no Open-PSA model: its root is <html>, not <opsa-mef>"],
  ['<!DOCTYPE opsa-mef [\n<!ENTITY x "y">]><opsa-mef/>', "2: <!ENTITY> declarations are not supported"],
  ["<opsa-mef>\n<model-data>\n", "2: <model-data> is never closed"],
  ["\n", "1: the file is empty; a fault tree starts with <opsa-mef>"],
])("refuses the file %j", async (text, error) => expect(await errorsOf(text)).toEqual([error]));

test("errors come together, each with its place and line", async () => {
  const line = `  ${gate("g", el("or", ref("x", "gate"), ref("y", "gate"), ref("x", "gate")))}`;
  const { diagnostics } = await failure(() => readTree(line, basic("z", 2)));
  expect(diagnostics).toMatchObject([
    { file: "t.xml", line: 2, column: line.indexOf(ref("x", "gate")) + 1, text: line },
    { line: 2, column: line.indexOf(ref("y", "gate")) + 1 },
    { line: 3, message: 'the probability of "z" is 2, which is not between 0 and 1' },
  ]);
});

const many = (count: number, part: (i: number) => string): string =>
  Array.from({ length: count }, (_, i) => part(i)).join("\n");

test("long chains of gates and of parameters", async () => {
  const gates = many(10_000, (i) => gate(`g${i}`, ref(`g${i + 1}`)));
  const parameters = many(10_000, (i) => parameter(`p${i}`, ref(`p${i + 1}`, "parameter")));
  const { model } = await readTree(
    gates,
    parameters,
    basic("g10000", ref("p0", "parameter")),
    parameter("p10000", 0.25),
  );
  expect([model.top, model.symbols[10_000].probability]).toEqual([["g0"], 0.25]);
  expect(await errorsOf(mef(gates, gate("g10000", ref("g0"))))).toEqual([expect.stringContaining("(9989 more)")]);
});

test("a gate with 100,000 operands", async () => {
  const operands = many(100_000, (i) => ref(`e${i}`));
  const { model } = await readTree(
    gate("g", el('atleast min="2"', operands)),
    many(100_000, (i) => basic(`e${i}`)),
  );
  expect(model.symbols).toHaveLength(100_001);
});

test("nesting is read up to the limit, and refused past it", async () => {
  const nest = (head: string, depth: number, core: string, beside = ""): string =>
    `<${head}>${beside}`.repeat(depth) + core + `</${head.split(" ")[0]}>`.repeat(depth);
  const depth = LIMITS.nesting - 4;
  await readTree(gate("g", nest("and", depth, A, A)), basic("a", nest("abs", depth, '<int value="1"/>')));
  for (const formula of [nest("not", depth + 1, A), nest('cardinality min="1" max="2"', 9, A, B + C)]) {
    expect(await failure(() => readTree(ABC, gate("g", formula)))).toMatchObject({
      code: "limit",
      diagnostics: [{ line: 3 }],
    });
  }
});
