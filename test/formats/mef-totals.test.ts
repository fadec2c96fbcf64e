/** Frequencies, totals, substitutions and alignments, from the model's text to the answers. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { expectClose, sandbox, using } from "../support/sandbox.ts";
import { basic, el, errorsOf, gate, parameter, ref } from "./mef-support.js";
import { failure, read } from "./support.js";

const box = sandbox();
const CHANCES = { a: 0.1, b: 0.2, c: 0.3 };
const EVENTS = Object.entries(CHANCES).map(([name, chance]) => basic(name, chance));
const plant = (...parts) => el("opsa-mef", ...EVENTS, ...parts);
const collect = (name) => el("collect-formula", name[0] === "!" ? el("not", ref(name.slice(1))) : ref(name));
const end = (name) => ref(name, "sequence");
const fork = (event, ...paths) =>
  el(`fork functional-event="${event}"`, ...paths.map((path, i) => el(`path state="s${i}"`, path)));
const split = (event, name, works, fails) => fork(event, collect(`!${name}`) + works, collect(name) + fails);
const start = (name, ...content) => el(`define-initiating-event name="${name}" event-tree="E"`, ...content);
const tree = (name, body, ...parts) =>
  el(
    `define-event-tree name="${name}"`,
    el('define-functional-event name="F"', el("label", "Feed")),
    ref("G", "define-functional-event"),
    ...["S", "T", "U"].filter((each) => body.includes(end(each))).map((each) => ref(each, "define-sequence")),
    ...parts,
    el("initial-state", body),
  );
const BODY = split("F", "a", end("S"), split("G", "b", end("T"), end("U")));
const consequence = (name, initiator, sequence) =>
  el(`define-consequence name="${name}"`, ref(initiator, "initiating-event"), end(sequence));
const compiled = (text, options = {}) => box.compile(text, options, "t.xml");
const infoOf = async (text, options = {}) => using(await compiled(text, options), (kb) => kb.info());
const named = (items, name) => items.find((item) => item.name === name);

test.each([
  ["a parameter", start("I", ref("rate", "parameter")), "", {}, 0.02, 0.06],
  ["a parameter that is overridden", start("I", ref("rate", "parameter")), "", { frequency: { I: 0.5 } }, 0.02, 0.01],
  ["a basic event", start("I", ref("c", "basic-event")), "", {}, 0.006, null],
  ["a gate that shares an event", start("I", ref("g", "gate")), "", {}, 0.02, null],
  ["a number above 1", start("I"), el("collect-expression", 4), {}, 0.02, 0.08],
  ["a number below 1", start("I"), el("collect-expression", 0.5), {}, 0.01, null],
])("an initiating event with %s", async (_, initiator, before, options, probability, frequency) => {
  const parts = [parameter("rate", 3), gate("g", el("or", ref("a"), ref("c"))), initiator, tree("E", before + BODY)];
  const top = named((await infoOf(plant(...parts), options)).tops, "U");
  expectClose(top.probability, probability);
  if (frequency === null) expect(top.frequency).toBeNull();
  else expectClose(top.frequency, frequency);
});

test("a total, its importance and its cut sets equal an enumeration, whether or not its sequences overlap", async () => {
  const literal = fc.constantFrom("a", "!a", "b", "!b", "c", "!c");
  const sequence = fc.constantFrom("S", "T", "U");
  const opposed = literal.map((x) => [x, x[0] === "!" ? x[1] : `!${x}`]);
  const pair = fc.oneof(opposed, fc.tuple(literal, literal));
  const worlds = Array.from({ length: 8 }, (_, i) => ["a", "b", "c"].filter((_, bit) => (i >> bit) & 1));
  await fc.assert(
    fc.asyncProperty(pair, pair, sequence, async ([x, y], [z, w], last) => {
      const body = fork(
        "F",
        collect(x) + end("S"),
        collect(y) + fork("G", collect(z) + end("T"), collect(w) + end(last)),
      );
      const text = plant(start("I"), start("J"), tree("E", body));
      const database = await compiled(text, { frequency: { I: 3, J: 0.25 }, total: { X: ["I.S", "T"] } });
      const reaches = (world, name) => {
        const holds = (each) => world.includes(each.at(-1)) === (each[0] !== "!");
        return (name === "S" && holds(x)) || (holds(y) && ((name === "T" && holds(z)) || (name === last && holds(w))));
      };
      const terms = [
        { name: "I", weight: 3, holds: (world) => reaches(world, "S") || reaches(world, "T") },
        { name: "J", weight: 0.25, holds: (world) => reaches(world, "T") },
      ];
      const total = (changes = {}) => {
        const chances = Object.entries({ ...CHANCES, ...changes });
        const mass = (world) => chances.reduce((p, [name, q]) => p * (world.includes(name) ? q : 1 - q), 1);
        return terms
          .flatMap(({ weight, holds }) => worlds.filter(holds).map((world) => weight * mass(world)))
          .reduce((a, b) => a + b, 0);
      };
      const cutSets = terms.flatMap(({ name, holds }) =>
        worlds
          .filter(holds)
          .filter((world, _, all) => !all.some((other) => other !== world && other.every((e) => world.includes(e))))
          .map((world) => `${name}: ${world}`),
      );
      await using(database, async (kb) => {
        expect((await kb.info()).totals[0].frequency).toBeCloseTo(total(), 12);
        const { frequency, importance } = await kb.importance("X");
        expect(frequency).toBeCloseTo(total(), 12);
        for (const { assumption, birnbaum } of importance)
          expect(birnbaum).toBeCloseTo(total({ [assumption]: 1 }) - total({ [assumption]: 0 }), 12);
        const answer = await kb.query("X", { faults: true, given: "c" });
        expect(answer.frequency).toBeCloseTo(total({ c: 1 }), 12);
        const degrees = await kb.query("X", { fields: ["support"], sensitivity: true });
        expect(degrees.frequency).toBeCloseTo(total(), 12);
        for (const { assumption, derivative } of degrees.sensitivity)
          expect(derivative).toBeCloseTo(total({ [assumption]: 1 }) - total({ [assumption]: 0 }), 12);
        const { items } = (await kb.query("X", { faults: true })).supports;
        expect(items.map((item) => `${item.initiatingEvent}: ${item.literals}`).sort()).toEqual(cutSets.sort());
        expect(items.map((item) => item.frequency)).toEqual(items.map((item) => item.frequency).sort((p, q) => q - p));
      });
    }),
    { numRuns: 15 },
  );
});

test("a name for the sequences of linked trees counts once", async () => {
  const link = el('define-sequence name="L"', ref("Next", "event-tree"));
  const text = plant(
    start("I"),
    tree("E", split("F", "a", end("S"), end("L")), link),
    tree("Next", split("G", "b", end("S"), end("T"))),
  );
  const { tops, totals } = await infoOf(text, { total: { All: "*" } });
  expect(totals[0].sequences.toSorted()).toEqual(["E.S", "Next.S", "T"]);
  expectClose(totals[0].frequency, 1);
  expect(named(tops, "S")).toMatchObject({ share: null, unionOf: ["E.S", "Next.S"], pathCount: "2" });
  expectClose(named(tops, "Next.S").share, 0.08);
  expect(named(tops, "T").paths).toEqual([
    [
      { eventTree: "E", functionalEvent: "F", state: "s1" },
      { eventTree: "Next", functionalEvent: "G", state: "s1" },
    ],
  ]);
});

test("consequences and their groups are totals, which the commands print and a change keeps", async () => {
  const group = el(
    'define-consequence-group name="Damage"',
    ...["One", "Two", "One"].map((name) => ref(name, "consequence")),
  );
  const consequences = [consequence("One", "I", "U"), consequence("Two", "J", "T"), consequence("Lost", "J", "V")];
  box.write("p.xml", plant(start("I"), start("J"), tree("E", BODY), ...consequences, group));
  const { warnings } = await box.json(["compile", "p.xml", "--frequency", "I=10", "--total", "Both=I.T,I.U"]);
  expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining('"Lost" is left out: no path')]);
  await box.json(["add", "p.db", "!c"]);
  expect((await box.command(["verify", "p.db"])).status).toBe(0);
  const { totals, eventTrees } = await box.json(["info", "p.db"]);
  expect(totals.map(({ name, frequency }) => `${name} ${frequency.toFixed(9) * 1}`)).toEqual([
    "One 0.2",
    "Two 0.08",
    "Damage 0.28",
    "Both 1",
  ]);
  expect(eventTrees[0].functionalEvents[0]).toEqual({ name: "F", description: "Feed", states: ["s0", "s1"] });
  const text = async (...args) => Object.values(await box.command(args)).join("");
  expect(await text("info", "p.db")).toMatch(/0\.2 +0\.02 +18\.5% +I +I\.U +Feed: s1, G: s1/);
  expect(await text("info", "p.db", "--csv")).toMatch(/"total","Both",,1,,,,"I.T \| I.U"/);
  expect(await text("query", "p.db", "One", "--faults", "--csv", "--per-set")).toMatch(/"a & b",.*"I",0\.2/);
  expect(await text("query", "p.db", "I.*")).toContain("--total NAME=PATTERNS");
  expect(await text("query", "p.db", "Damage & a")).toContain('"Damage" is a total');
  const { stdout } = await box.command(["query", "p.db", "--batch", "-", "--fields", "support"], "Both\n".repeat(12));
  for (const line of stdout.trim().split("\n")) expectClose(JSON.parse(line).frequency, 1);
});

test.each([
  [{ total: { X: "Q*" } }, "matches no sequence"],
  [{ total: { a: "S" } }, "already uses the name"],
  [{ frequency: { K: 1 } }, "starts no event tree"],
  [{ frequency: { I: -1 } }, "0 or more"],
])("refuses %j", async (options, message) => {
  const [[flag, pairs]] = Object.entries(options);
  box.write("r.xml", plant(start("I"), tree("E", BODY)));
  const { status, stderr } = await box.command(["compile", "r.xml", `--${flag}`, Object.entries(pairs)[0].join("=")]);
  expect([status > 0, stderr]).toEqual([true, expect.stringContaining(message)]);
});

test("only event trees have totals", async () => {
  const { message } = await failure(() => compiled(plant(gate("g", ref("a"))), { total: { X: "g" } }));
  expect(message).toContain("needs an Open-PSA model with event trees");
});

test.each([
  ["delete terms", '<constant value="false"/>', 0.28 - 0.02, 0],
  ["a recovery rule", ref("c", "basic-event"), 0.28 - 0.02 * 0.7, 0.006],
])("tops and sequences obey %s", async (_, target, top, sequence) => {
  const rule = el(
    'define-substitution name="s"',
    el("hypothesis", el("and", ref("a"), ref("b"))),
    el("target", target),
  );
  expectClose((await infoOf(plant(rule, gate("g", el("or", ref("a"), ref("b")))))).tops[0].probability, top);
  expectClose(named((await infoOf(plant(rule, tree("E", BODY)))).tops, "U").probability, sequence);
});

test("an alignment averages its phases, unless the house event is set", async () => {
  const phase = (name, fraction, ...content) =>
    el(`define-phase name="${name}" time-fraction="${fraction}"`, ...content);
  const repair = phase("repair", 0.25, el('set-house-event name="h"', '<constant value="true"/>'));
  const model = (fraction) =>
    plant(
      el('define-alignment name="Year"', phase("running", fraction), repair),
      ref("h", "define-house-event"),
      gate("g", el("and", ref("a"), el("or", ref("b"), ref("h")))),
    );
  expectClose((await infoOf(model(0.75))).tops[0].probability, 0.75 * 0.02 + 0.25 * 0.1);
  expectClose((await infoOf(model(0.75), { set: { h: false } })).tops[0].probability, 0.02);
  expect(await errorsOf(model(0.5))).toEqual([expect.stringContaining("sum to 0.75")]);
});

test("of very many paths, the first are kept and all are counted", async () => {
  const levels = Array.from({ length: 60 }, (_, i) => {
    const next = i === 59 ? end("S") : ref(`B${i + 1}`, "branch");
    return ref(`F${i}`, "define-functional-event") + el(`define-branch name="B${i}"`, split(`F${i}`, "a", next, next));
  });
  const { model } = await read({
    "t.xml": plant(tree("E", ref("B0", "branch"), ref("S", "define-sequence"), ...levels)),
  });
  const [{ paths, pathCount }] = model.risk.sequences;
  expect([paths.length, pathCount, paths[1].at(-1).state]).toEqual([100, String(2n ** 60n), "s1"]);
});
