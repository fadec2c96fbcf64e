/** Declared faults, proofs from faults, and the questions that suit an Open-PSA model. */
import { expect, test } from "vitest";
import { withTerminal } from "../../src/cli/terminal.js";
import { listed } from "../../src/cli/text.js";
import { once } from "../../src/once.js";
import { expectClose, sandbox, setsOf, using } from "../support/sandbox.ts";

const box = sandbox();
const FAN = "assume blade_ok 0.3\nassume fuse_ok 0.95\nspins <-> blade_ok & fuse_ok\n";
const diagnosed = (database) => using(database, (kb) => kb.diagnose({ given: "!spins", faults: true }));

test("a guess at what is normal is noted, and a fault line settles it, through exports and added facts", async () => {
  const guessed = await diagnosed(await box.compile(FAN));
  expect(setsOf(guessed.diagnoses)).toEqual([""]);
  expect(guessed.notes[0]).toMatch(/^guessed to be normal: !blade_ok, fuse_ok;/);
  const database = await box.compile(`fault !blade_ok\n${FAN}fault -> spins\nfault | !fault`);
  expect((await box.command(["add", database, "!fault"])).status).toBe(0);
  const copies = [database];
  for (const format of ["kb", "dimacs"]) {
    const { stdout } = await box.command(["export", database, "--format", format]);
    copies.push(await box.compile(stdout, {}, `copy.${format}`));
  }
  for (const copy of copies) {
    const { diagnoses, notes } = await diagnosed(copy);
    expect([setsOf(diagnoses), notes]).toEqual([["!blade_ok", "!fuse_ok"], undefined]);
  }
});

test.each([
  ["fault spins", /not an assumption/],
  ["fault fuse_ok\nfault !fuse_ok", /opposite/],
  ["fault fuse_ok & blade_ok", /one literal/],
  ["choose c: a 0.5, b 0.5\nfault c.a\nfault c.b", /one normal value/],
])("%j is refused", (lines, message) => expect(box.compile(FAN + lines)).rejects.toThrow(message));

test("a choice's normal value can be declared", async () => {
  const text = "choose sky: sun 0.2, rain 0.7, snow 0.1\nfault !sky.sun\nwet <-> !sky.sun";
  const { supports, notes } = await box.ask(text, (kb) => kb.explain("wet", { faults: true }));
  expect([setsOf(supports), notes]).toEqual([["sky.rain", "sky.snow"], undefined]);
});

const event = (name, value, label) =>
  `<define-basic-event name="${name}"><label>${label}</label><float value="${value}"/></define-basic-event>`;
const gate = (name, kind, ...inputs) =>
  `<define-gate name="${name}"><label>${name} holds</label><${kind}>${inputs.map((input) => `<event name="${input}"/>`).join("")}</${kind}></define-gate>`;
const PLANT = `<opsa-mef><define-fault-tree name="Plant">
${gate("Top", "and", "Leak", "Powered", "On")}
${gate("Leak", "or", "Seal", "Pumps")}
${gate("Pumps", "and", "P1", "P2")}
${gate("Powered", "nand", "Grid", "Diesel")}
${event("Seal", 0.1, "Seal leaks")}${event("Grid", 0.2, "No power")}${event("Diesel", 0.3, "No power")}
<define-house-event name="On"><constant value="true"/></define-house-event>
<define-CCF-group name="Both" model="beta-factor"><members><basic-event name="P1"/><basic-event name="P2"/></members>
<distribution><float value="0.1"/></distribution><factor level="2"><float value="0.2"/></factor></define-CCF-group>
</define-fault-tree></opsa-mef>`;

const plant = once(() => box.compile(PLANT, {}, "plant.xml"));

test("the text of a top leads with its cut sets and their shares, and its JSON has them on request", async () => {
  const { stdout } = await box.command(["query", await plant(), "Top"]);
  expect(stdout).toMatch(/Cut sets .*: 3\n.*share.*\n {2}0.1 +79.1% +Seal \(Seal leaks\)\n[\s\S]*Supports .*: 6/);
  expect(stdout).not.toMatch(/--keep/);
  expect(await box.json(["query", await plant(), "Top"])).not.toHaveProperty("cutSets");
  const { cutSets } = await box.json(["query", await plant(), "Top", "--cut-sets"]);
  expectClose(cutSets.items[1].share, 0.02 / 0.1264);
  const both = await box.command(["query", await plant(), "Top", "--faults", "--cut-sets"]);
  expect(both.stdout.match(/^Cut sets/gm)).toHaveLength(1);
});

test("only a terminal gets a long set shortened", async () => {
  const item = { literals: Array.from({ length: 40 }, (_, i) => `valve_${i}`), probability: 0 };
  const on = (isTTY) => withTerminal({ stdout: { isTTY, columns: 40 } }, async () => listed(item, {}));
  expect(await on(true)).toBe("valve_0 & valve_1 & valve_2 & valve_3 & ... 36 more (see --json)");
  expect(await on(false)).toBe(item.literals.join(" & "));
});

test("a proof from faults folds the working parts", async () => {
  const args = ["explain", await plant(), "Top", "--faults", "--limit", "1"];
  const [{ literals, steps, normal }] = (await box.json(args)).supports.items;
  expect(literals).toEqual(["Seal"]);
  expect(steps.flatMap(({ derives }) => derives).sort()).toEqual(["Leak", "On", "Top"]);
  expect(normal.steps.flatMap(({ derives }) => derives)).toEqual(["Powered"]);
  expect((await box.command(args)).stdout).toMatch(
    /Normal: !\w+.*, through 1 statement\n[\s\S]*gives Leak \(Leak holds\)/,
  );
  const { stdout } = await box.command([...args, "--dot"]);
  expect(stdout).toMatch(/normal0_0 -> step/);
  expect(stdout).not.toMatch(/undefined/);
});

test("evidence on a hidden event is searched for, unless the model fixes it", async () =>
  using(await plant(), async (kb) => {
    const answer = await kb.query("Top", { given: "P1" });
    expect(answer).toEqual(await kb.query("Top", { given: "P1", via: "search" }));
    expect(setsOf((await kb.diagnose({ given: "Top", faults: true })).diagnoses)).toHaveLength(3);
    expect((await kb.query("Top")).via).not.toBe("search");
    await expect(kb.query("Top", { given: "!On" })).rejects.toThrow(/the model fixes On/);
    await expect(kb.query("Top", { given: "P1", via: "index" })).rejects.toMatchObject({ code: "outside-field" });
  }));

test("a unique label names its event, and errors name what was meant", async () =>
  using(await plant(), async (kb) => {
    expectClose((await kb.query("Top holds", { probabilities: { "Seal leaks": 1 } })).support, 0.94);
    expectClose((await kb.query('"Seal leaks" & Grid')).support, 0.02);
    await expect(kb.query('"No power"')).rejects.toThrow(/label of several symbols: .*Diesel/);
    for (const options of [{ probabilities: { P1: 0.5 } }, { containing: "P1" }])
      await expect(kb.query("Top", options)).rejects.toThrow('the events "[P1]", "[P1 P2]"');
  }));

test("the Fussell-Vesely measure of a total weighs each initiating event by its frequency", async () => {
  const tree = (name, formula) => `<define-initiating-event name="I${name}" event-tree="T${name}"/>
<define-event-tree name="T${name}"><define-sequence name="S${name}"/>
<initial-state><collect-formula>${formula}</collect-formula><sequence name="S${name}"/></initial-state></define-event-tree>`;
  const [a, b] = ['<basic-event name="A"/>', '<basic-event name="B"/>'];
  const data = `<model-data>${event("A", 0.1, "a")}${event("B", 0.2, "b")}</model-data>`;
  box.write("two.xml", `<opsa-mef>${tree(1, `<or>${a}${b}</or>`)}${tree(2, a)}${data}</opsa-mef>`);
  await box.json(["compile", "two.xml", "--frequency", "I1=2", "--frequency", "I2=5", "--total", "All=S*"]);
  const { importance } = await box.json(["importance", "two.db", "All", "--fussell-vesely"]);
  expectClose(importance[0].fussellVesely, (7 * 0.1) / (2 * 0.28 + 5 * 0.1));
  expectClose(importance[1].fussellVesely, (2 * 0.2) / (2 * 0.28 + 5 * 0.1));
});
