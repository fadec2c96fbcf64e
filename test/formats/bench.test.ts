import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readModel } from "../../src/formats/read.js";
import { CORPUS } from "../support/sandbox.ts";
import { failure, kept, printed, read } from "./support.js";

const PORTS = "INPUT(a)\nINPUT(b)\nOUTPUT(y)\n";

test.each([
  ["AND(a, b)", "a & b"],
  ["nand(a,b,a)", "!(a & b & a)"],
  ["Or ( a ,\n  b );", "(a | b)"],
  ["NOR(a, b) # why", "!(a | b)"],
  ["XOR(a, b)", "a ^ b"],
  ["XNOR(a, b)", "!(a ^ b)"],
  ["NOT(a)", "!a"],
  ["inv(a)", "!a"],
  ["BUF(b)", "b"],
  ["BUFF(b)", "b"],
  ["vdd", "true"],
  ["GND()", "false"],
])("the gate %j", async (gate, body) => {
  const { model, warnings } = await read({ "x.bench": `${PORTS}y = ${gate}` });
  expect(printed(model)).toEqual(printed((await read({ "x.kb": `ok_y -> (y <-> ${body})` })).model));
  expect(warnings).toEqual([]);
});

test("ports and health are kept, and inner wires hidden", async () => {
  const bytes = Buffer.from(`${PORTS}  y = NOT(n[0]) # late\nn[0] = AND(a, b)`);
  const { model } = await readModel([{ file: "x.bench", bytes }], { reliability: 0.9 });
  expect(kept(model)).toEqual(["a", "b", "y", "ok_y", "ok_n[0]"].flatMap((name) => [name, `!${name}`]));
  expect(model.symbols.filter(({ assumption }) => assumption).map(({ probability }) => probability)).toEqual([
    0.9, 0.9,
  ]);
  expect(model.statements[0]).toMatchObject({ file: "x.bench", line: 4, text: "y = NOT(n[0])" });
});

test("another file may give a gate its own reliability, but not drive its wire", async () => {
  const netlist = `${PORTS}y = NOT(n)\nn = AND(a, b)`;
  const { model } = await read({ "x.bench": netlist, "x.kb": "assume ok_n 0.5" });
  expect(model.symbols.flatMap(({ probability }) => probability ?? [])).toEqual([0.99, 0.5]);
  const { message } = await failure(() => read({ "x.bench": netlist, "z.bench": "n = vdd" }));
  expect(message).toContain('z.bench:1:1: the wire "n" is driven twice: here and at x.bench:5');
});

test.each([
  ["", '3:8: nothing drives the wire "y"'],
  ["y = AND(a, c)", '4:12: nothing drives the wire "c"'],
  ["y = NOT(a)\ny = NOT(b)", '5:1: the wire "y" is driven twice: here and by the gate on line 4'],
  ["y = NOT(a)\na = NOT(b)", "by the INPUT on line 1"],
  ["y = NOT(n)\nn = AND(a, y)", '5:12: a combinational loop: "y" <- "n" <- "y"'],
  ["y = NOT(y)", '"y" <- "y"'],
  ["y = AND(a, y, y)", '4:12: a combinational loop: "y" <- "y"'],
  ["y = NOT(ok_y)\nINPUT(ok_y)", '5:7: the wire "ok_y" has the name of the assumption'],
  ["y = NOT(a, b)", "4:5: NOT takes one input, but has 2"],
  ["y = AND()", "at least one input"],
  ["y = vdd(a)", "no input"],
  ["y = DFF(a)", '4:5: "DFF" holds state'],
  ["y = MAJ(a, b)", '4:5: unknown gate "MAJ"'],
  ["y = LUT 0x18 (a, b)", "4:9: the table has 5 bits"],
  ["y = LUT (a, b)", "4:5: expected a hexadecimal truth table"],
  ["y = AND(a b)", '4:11: expected "," or ")", but found "b"'],
  ["y = AND(a, b", "4:13: expected"],
  ["y = AND(a,\nn = NOT(a)", "4:11: expected the name of a wire"],
  ["y = NOT(a) x", "the end of the line"],
  ["y AND(a, b)", "4:3: expected"],
  ["y =", "a gate such as"],
  ["WIRE(y)", 'found "WIRE"'],
])("%j is one error", async (text, cause) => {
  const { message, diagnostics } = await failure(() => read({ "x.bench": PORTS + text }));
  expect(message).toContain(cause);
  expect(diagnostics).toHaveLength(1);
});

test.each([
  ["# nothing", "no inputs and no gates"],
  [`${PORTS}y = AND(a)`, "only one input"],
])("warns about %j", async (text, cause) => {
  expect((await read({ "x.bench": text })).warnings).toMatchObject([{ message: expect.stringContaining(cause) }]);
});

test("a chain of 100,000 gates is read, and named as a loop once closed", async () => {
  const chain = Array.from({ length: 100_000 }, (_, i) => `w${i} = NOT(w${i + 1})\n`).join("");
  expect((await read({ "x.bench": `${chain}INPUT(w100000)` })).model.statements).toHaveLength(100_000);
  const { message } = await failure(() => read({ "x.bench": `${chain}w100000 = NOT(w0)` }));
  expect(message).toContain('"w7" <- 99993 more wires <- "w0"');
});

test.skipIf(CORPUS === undefined)("the public circuits read without a warning", async () => {
  const folder = join(CORPUS ?? "", "circuits");
  for (const file of readdirSync(folder).filter((name) => name.endsWith(".bench"))) {
    const text = readFileSync(join(folder, file), "utf8");
    const { model, warnings } = await read({ [file]: text });
    expect(model.statements, file).toHaveLength(text.match(/^[^#\n]*=/gm)?.length ?? 0);
    expect(warnings, file).toEqual([]);
  }
});
