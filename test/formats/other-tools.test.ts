import fc from "fast-check";
import { expect, test } from "vitest";
import { findInputs, readSources } from "../../src/compile/inputs.js";
import { readModel } from "../../src/formats/read.js";
import { holds, range } from "../support/oracle.ts";
import { expectClose, sandbox, select } from "../support/sandbox.ts";
import { basic, el, errorsOf, gate, mef, readTree, ref } from "./mef-support.js";
import { failure, namesOf, printed, read } from "./support.js";

const box = sandbox();
const messages = ({ warnings }) => warnings.map(({ message }) => message);
const saying = (...parts) => parts.map((part) => expect.stringContaining(part));

test.each([
  ["c 2 -1 3 0\nc 1 0\nc 3 2 1\nc 2 -3\nc -1 2 0\nc 1 2 0 too strong", "1 2 3", []],
  ["c varname 1 door\nc var 2 key\nc 3: lock", "door key lock", []],
  ["c 1 = door\nc 2 -> key\nc variable 3 is unused", "door key 3", []],
  ["c 1 open\nc -1 shut", "open 2 3", ['"shut" is not used']],
  ["c p optshow 1 0\nc t amc-complex\nc implicate later", "1 2 3", ["optshow", "amc-complex", "later"]],
])("the comments %j", async (comments, names, warned) => {
  const result = await read({ "x.cnf": `p cnf 3 1\n${comments}\n1 2 3 0` });
  expect(namesOf(result.model).join(" ")).toBe(names);
  expect(messages(result)).toEqual(saying(...warned));
});

test.each([
  ["p wcnf 2 0\nc implicate propositions 1 0\nw -2 1.0 0", false, [null, null], []],
  ["p wcnf 1 0\nw 1 0.25 0", false, [0.25], ["read as 0.75"]],
  ["p wcnf 1 0\nw 1 0.25 0", true, [0.2], ["read as 1"]],
  ["p cnf 1 0\nw 1 1", false, [1], []],
  ["p cnf 3 0\nc weights 6 2 1 1 1e308 1e308", true, [0.75, 0.5, 0.5], []],
  ["p cnf 2 0 1\nc ind 2 0\nc p weight 1 0.4 0", false, [0.4, null], ["not shown"]],
  ["p cnf 1 0 1", false, [null], ["1 shown variables"]],
])("the weights of %j, normalised: %s", async (text, normaliseWeights, probabilities, warned) => {
  const result = await readModel([{ file: "x.cnf", bytes: Buffer.from(text) }], { normaliseWeights });
  expect(result.model.symbols.map(({ probability }) => probability)).toEqual(probabilities);
  expect(messages(result)).toEqual(saying(...warned));
});

test("the refusal of weights names the flag that reads them, and the flag makes a base out of date", async () => {
  box.write("odds.cnf", "p cnf 2 1\nc p weight 1 4 0\nc p weight -1 1 0\n-1 2 0\n");
  expect((await box.command(["compile", "odds.cnf"])).stderr).toContain("--normalise-weights");
  await box.json(["compile", "odds.cnf", "--normalise-weights"]);
  expectClose((await box.json(["query", "odds.db", "2"])).support, 0.8);
  expect((await box.command(["compile", "odds.cnf", "--update"])).status).not.toBe(0);
});

test("parities, and text after the clauses", async () => {
  const result = await read({ "x.cnf": "p cnf 3 3\nx-1 2\n3 0\nx 2 3 0\n1 2 0\n1\n0\n0.125\nc 1 a" });
  expect(printed(result.model)).toEqual(["!a ^ 2 ^ 3", "2 ^ 3", "a | 2"]);
  expect(messages(result)).toEqual(saying("after the declared clauses"));
  expect((await failure(() => read({ "x.cnf": "p cnf 2 1\n1 0\n0.5\n2 0" }))).code).toBe("syntax");
});

test("a folder's weighted and projected files are found", () => {
  const files = ["counts/a.pcnf", "counts/b.WCNF"].map((file) => box.write(file, ""));
  expect(findInputs([box.path("counts")]).map(({ file }) => file)).toEqual(files);
});

test("explanations and clashes show names, while the table keeps the numbers", async () => {
  const database = await box.compile("c 1 Gui\nc 2 Mouse\nc 3 Tty\np cnf 3 2\n-1 2 0\n-2 -3 0", {}, "x.cnf");
  const [{ steps }] = (await box.json(["explain", database, "!Tty", "--given", "Gui"])).supports.items;
  expect(steps.map(({ text }) => text)).toEqual(["Gui -> Mouse", "Mouse -> !Tty"]);
  expect((await box.command(["add", database, "Gui & Tty"])).stderr).toContain("Mouse -> !Tty");
  expect(JSON.stringify(select(database, "SELECT text FROM statement"))).toContain("-2 -3 0");
});

async function expectGate(body, output) {
  const { model } = await read({ "x.bench": `INPUT(a, b, c)\nOUTPUT(y)\ny = ${body}` });
  // The variables are a, b, c, y and ok_y.
  for (const row of range(8)) {
    const allowed = [0, 1].filter((y) => holds(model.statements[0].formula, 16 + 8 * y + row));
    expect(allowed).toEqual([output(row)]);
  }
}

test("a LUT is its table, and a MUX selects as in ABC", async () => {
  const isItsTable = (bits) => expectGate(`LUT 0x${bits.toString(16)} ( a, b, c )`, (row) => (bits >> row) & 1);
  await fc.assert(fc.asyncProperty(fc.integer({ min: 0, max: 255 }), isItsTable), { seed: 1 });
  await expectGate("mux(a, b, c)", (row) => (row >> (row & 1 ? 1 : 2)) & 1);
});

test("XFTA's spellings, and the standard's include", async () => {
  box.write("xfta/data.xml", el("open-psa", basic("wear", el("exponential", 0.5, "<mission-time/>"))));
  const top = gate("stop", el("and", ref("wear"), "<true/>"));
  const main = box.write("xfta/main.xml", el("open-psa", top, '<include file="data.xml"/>'));
  const { model } = await readModel(await readSources([main]), { missionTime: 2 });
  expectClose(model.symbols[1].probability, 1 - Math.exp(-1));
  const outside = box.write("xfta/inner/main.xml", mef('<include file="../data.xml"/>'));
  const refusal = await failure(async () => readModel(await readSources([outside]), {}));
  expect(refusal.message).toContain("only files under the model's folder");
});

test("an undefined event is a symbolic basic event, unless it is another's private one", async () => {
  const result = await readTree(gate("g", el("or", ref("rust", "basic-event"), ref("frost"), ref("rust"))));
  expect(result.model.symbols.slice(1)).toMatchObject(
    ["rust", "frost"].map((name) => ({ name, assumption: true, probability: null })),
  );
  expect(messages(result)).toEqual(saying("data file may be missing", '"frost" is not defined'));
  const hidden = el('define-component name="C" role="private"', basic("rust", 0.5));
  expect(await errorsOf(mef(hidden, gate("g", ref("rust"))))).toEqual(saying('did you mean "T.C.rust"'));
});

test.each([{}, { maxHead: 1 }])(
  "evidence against a house event names the flag that sets it, with %j",
  async (bounds) => {
    const text = mef(
      gate("g", el("and", ref("Night"), ref("a"))),
      el('define-house-event name="Night"'),
      basic("a", 0.5),
    );
    const { stderr } = await box.command(["query", await box.compile(text, bounds, "t.xml"), "g", "--given", "Night"]);
    expect(stderr).toContain("--set Night=true");
    expect(stderr).not.toContain("--keep");
  },
);
