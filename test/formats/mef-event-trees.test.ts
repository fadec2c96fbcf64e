import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readModel } from "../../src/formats/read.js";
import { compile } from "../../src/index.js";
import { LIMITS } from "../../src/limits.js";
import { choicesOf } from "../../src/logic/choices.js";
import { pack, unpack } from "../../src/queue/job.js";
import { CORPUS, expectClose, sandbox, using } from "../support/sandbox.ts";
import { basic, el, errorsOf, gate, mef, ref } from "./mef-support.js";
import { failure, kept, printed, read } from "./support.js";

const box = sandbox();
const formula = (name) => el("collect-formula", name[0] === "!" ? el("not", ref(name.slice(1))) : ref(name));
const number = (value) => el("collect-expression", value);
const set = (name, value) => el(`set-house-event name="${name}"`, `<constant value="${value}"/>`);
const end = (name) => ref(name, "sequence");
const fork = (event, ...paths) =>
  el(`fork functional-event="${event}"`, ...paths.map((path, i) => el(`path state="s${i}"`, path)));
const branch = (name, body) => el(`define-branch name="${name}"`, body);
const start = (name, tree = "E") => `<define-initiating-event name="${name}" event-tree="${tree}"/>`;

/** A tree that defines the functional events and the sequences S, T and U that it uses. */
function tree(name, body, ...parts) {
  const used = (pattern) =>
    [...new Set(Array.from((body + parts.join("")).matchAll(pattern), (match) => match[1]))].sort();
  return el(
    `define-event-tree name="${name}"`,
    ...used(/functional-event="(\w+)"/g).map((event) => ref(event, "define-functional-event")),
    ...used(/<sequence name="([STU])"/g).map((sequence) => ref(sequence, "define-sequence")),
    ...parts,
    el("initial-state", body),
  );
}

const SYSTEMS = [
  basic("a", 0.1),
  basic("b", 0.2),
  basic("c", 0.3),
  ref("h", "define-house-event"),
  el('define-house-event name="k"', '<constant value="true"/>'),
  gate("g", el("or", ref("a"), el("and", ref("h"), ref("b")))),
  gate("m", el("and", ref("k"), el("or", ref("g"), ref("c")))),
].join("");
const plant = (...parts) => `<opsa-mef>${SYSTEMS}\n${parts.join("\n")}</opsa-mef>`;
const simple = (body, ...parts) => plant(start("I"), tree("E", body, ...parts));

/** The probability of each top, by enumerating the assumptions and evaluating the definitions. */
function probabilities({ symbols, statements, top }) {
  const meanings = new Map(
    statements.flatMap(({ formula: f }) =>
      typeof f === "number"
        ? [[f >> 1, { kind: f & 1 ? "or" : "and", operands: [] }]]
        : f.kind === "iff"
          ? [[f.operands[0] >> 1, f.operands[1]]]
          : [],
    ),
  );
  const holds = (f, world) => {
    if (typeof f === "number")
      return (meanings.has(f >> 1) ? holds(meanings.get(f >> 1), world) : world.includes(f >> 1)) !== Boolean(f & 1);
    const each = (operand) => holds(operand, world);
    return f.kind === "and" ? f.operands.every(each) : f.operands.some(each) === (f.kind === "or");
  };
  const dimensions = [
    ...choicesOf(symbols).map((values) => values.map((value) => [value, symbols[value].probability])),
    ...symbols.flatMap(({ assumption, choice, probability }, v) =>
      assumption && !choice
        ? [
            [
              [v, probability],
              [-1, 1 - probability],
            ],
          ]
        : [],
    ),
  ];
  const sum = (literal, world) =>
    dimensions[world.length]?.reduce((total, [v, p]) => total + p * sum(literal, [...world, v]), 0) ??
    Number(holds(literal, world));
  return Object.fromEntries(
    top.map((name) => [name, Number(sum(2 * symbols.findIndex((s) => s.name === name), []).toFixed(12))]),
  );
}

const quantify = async (text, options = {}) =>
  probabilities((await readModel([{ file: "t.xml", bytes: Buffer.from(text) }], options)).model);

test("random event trees equal a walk of all their paths", async () => {
  const settings = fc.array(fc.tuple(fc.constantFrom("h", "k"), fc.boolean()), { maxLength: 2 });
  const sequence = fc.record({ sequence: fc.constantFrom("S", "T", "U") });
  const node = (level, leaf) => {
    if (level === 0) return leaf;
    const next = fc.record({ settings, to: fc.oneof(leaf, node(level - 1, leaf), node(level - 1, leaf)) });
    return fc
      .record({
        level: fc.constant(level),
        settings,
        split: fc.constantFrom("a", "g", "m", undefined),
        weights: fc.constantFrom([0.25, 0.75], [0.5, 0.25], [0.75, 0.5], [1, 0], undefined),
        paths: fc.tuple(next, next),
      })
      .map((n) => (n.split || (n.weights && n.weights[0] + n.weights[1] <= 1) ? n : { ...n, weights: [0.25, 0.75] }));
  };
  const sets = (list) => list.map(([name, value]) => set(name, value)).join("");
  const xml = (n, prefix) => {
    if (n.sequence) return end(n.sequence);
    if (n.shared) return ref("B", "branch");
    const paths = n.paths.map(
      (path, i) =>
        (n.split ? formula((i ? "!" : "") + n.split) : "") +
        (n.weights ? number(n.weights[i]) : "") +
        sets(path.settings) +
        xml(path.to, prefix),
    );
    return sets(n.settings) + fork(prefix + n.level, ...paths);
  };
  const trees = [node(3, fc.oneof(sequence, fc.constant({ shared: true }))), node(1, sequence)];
  await fc.assert(
    fc.asyncProperty(...trees, async (root, shared) => {
      const expected = {};
      const walk = (n, before, weight) => {
        if (n.shared) walk(shared, before, weight);
        else if (n.sequence) expected[n.sequence] = (expected[n.sequence] ?? 0) + weight;
        else {
          const w = { ...before, ...Object.fromEntries(n.settings) };
          const g = w.a || (w.h && w.b);
          const value = { a: w.a, g, m: w.k && (g || w.c) }[n.split];
          n.paths.forEach((path, i) => {
            const taken = n.split === undefined || value === (i === 0);
            walk(path.to, { ...w, ...Object.fromEntries(path.settings) }, taken ? weight * (n.weights?.[i] ?? 1) : 0);
          });
        }
      };
      for (let world = 0; world < 8; world++) {
        const [a, b, c] = [1, 2, 4].map((bit) => (world & bit) > 0);
        walk(root, { a, b, c, h: false, k: true }, (a ? 0.1 : 0.9) * (b ? 0.2 : 0.8) * (c ? 0.3 : 0.7));
      }
      const actual = await quantify(simple(xml(root, "F"), branch("B", xml(shared, "G"))));
      expect(Object.keys(actual).sort()).toEqual(Object.keys(expected).sort());
      for (const name in expected) expect(actual[name]).toBeCloseTo(expected[name], 11);
    }),
    { seed: 1, numRuns: 100 },
  );
});

const split = (event, name, yes, no) => fork(event, formula(name) + yes, formula(`!${name}`) + no);
const PLAIN = split("F", "g", end("S"), end("T"));

test("sequences are the tops, and share their beginnings and the gates that settings leave alone", async () => {
  const body = split(
    "F",
    "c",
    set("k", false) + split("G", "g", set("h", true) + split("H", "g", end("S"), end("T")), end("T")),
    end("U"),
  );
  const { model, warnings } = await read({ "t.xml": simple(body) });
  expect([model.top, model.bounds, model.missionTime, warnings]).toEqual([["S", "T", "U"], { maxHead: 1 }, 8760, []]);
  expect(kept(model)).toEqual(["a", "!a", "b", "!b", "c", "!c", "S", "T", "U"]);
  expect(printed(model).slice(4)).toEqual([
    '"g[h=true]" <-> a | true & b',
    "E.H <-> c & g",
    'S <-> E.H & "g[h=true]"',
    'T <-> c & !g | E.H & !"g[h=true]"',
    "U <-> !c",
  ]);
});

test.each([
  ["a number before the first fork", simple(number(0.5) + PLAIN), { S: 0.05, T: 0.45 }],
  ["numbers that leave a remainder", simple(fork("F", number(0.2) + end("S"), number(0.3) + end("S"))), { S: 0.5 }],
  ["a path that collects nothing", simple(fork("F", end("S"), number(0.3) + end("T"))), { S: 1, T: 0.3 }],
  ["a tree without an initiating event", plant(tree("E", PLAIN)), { S: 0.1, T: 0.9 }],
  [
    "a rule that tests the initiating event",
    plant(
      start("I"),
      start("J"),
      el('define-rule name="R"', el("if", ref("J", "test-initiating-event"), el("block", set("h", true)))),
      tree("E", ref("R", "rule") + formula("g") + end("S")),
    ),
    { "I.S": 0.1, "J.S": 0.28 },
  ],
  [
    "a group of initiating events",
    plant(
      ref("I", "define-initiating-event"),
      el('define-initiating-event name="J"', set("h", true)),
      el(
        'define-initiating-event-group name="All" event-tree="E"',
        ref("I", "initiating-event"),
        ref("J", "initiating-event"),
      ),
      tree("E", formula("g") + end("S")),
    ),
    { "I.S": 0.1, "J.S": 0.28 },
  ],
  [
    "a branch that tests a functional event",
    simple(
      split("F", "a", ref("B", "branch"), ref("B", "branch")),
      branch(
        "B",
        fork("G", el("if", '<test-functional-event name="F" state="s0"/>', number(0.5), number(0.1)) + end("S")),
      ),
    ),
    { S: 0.14 },
  ],
  [
    "a link, which carries settings",
    plant(
      start("I"),
      tree(
        "E",
        split("F", "c", end("L"), end("U")),
        el('define-sequence name="L"', set("h", true), ref("Next", "event-tree")),
      ),
      tree("Next", PLAIN),
    ),
    { U: 0.7, S: 0.084, T: 0.216 },
  ],
  ["a sequence with a gate's name", simple(formula("g") + end("g"), ref("g", "define-sequence")), { "I.g": 0.1 }],
])("%s", async (_, text, expected) => {
  expect(await quantify(text)).toEqual(expected);
});

const link = (name, ...body) => el(`define-sequence name="${name}"`, ...body);
const ifStarted = (name) => el("if", ref(name, "test-initiating-event"), set("h", true));
const shares = (...values) => fork("F", ...values.map((value, i) => number(value) + end(i ? "T" : "S")));
const linked = (...body) => plant(start("I"), tree("E", end("L"), link("L", ...body)), tree("Next", PLAIN));
const NEXT = ref("Next", "event-tree");
const IDLE = ref("J", "define-initiating-event");

test.each([
  [
    "instructions after a link",
    linked(set("h", true), el("block", NEXT, set("h", false)), formula("c")),
    { S: 0.28, T: 0.72 },
    ["<set-house-event> comes after the link", "<collect-formula> comes after the link"],
  ],
  [
    "sequences of one name in linked trees",
    plant(
      start("I"),
      tree("E", number(0.5) + split("F", "c", end("L"), end("S")), link("L", NEXT)),
      tree("Next", number(0.5) + PLAIN),
    ),
    { S: 0.3575, "E.S": 0.35, "Next.S": 0.0075, T: 0.0675 },
    ['"E.S" at t.xml:3 and "Next.S" at t.xml:4'],
  ],
  ["an initiating event inside its tree", plant(tree("E", ifStarted("J") + PLAIN, IDLE)), { S: 0.28, T: 0.72 }, []],
  [
    "a test of a group within a group",
    plant(
      IDLE,
      start("I"),
      el('define-initiating-event-group name="Inner"', ref("J", "initiating-event")),
      el('define-initiating-event-group name="All" event-tree="E"', ref("Inner", "initiating-event-group")),
      tree("E", ifStarted("Inner") + formula("g") + end("S")),
    ),
    { "I.S": 0.1, "J.S": 0.28 },
    [],
  ],
  [
    "a test of an event that starts nothing",
    plant(IDLE, start("I"), tree("E", ifStarted("J") + PLAIN)),
    { S: 0.1, T: 0.9 },
    ['"J" starts no event tree'],
  ],
  [
    "a test of a state that no fork has",
    simple(el("if", '<test-functional-event name="F" state="s9"/>', set("h", true)) + PLAIN),
    { S: 0.1, T: 0.9 },
    ['no fork on "F" has the state "s9"'],
  ],
  ["paths that collect nothing", simple(fork("F", end("S"), end("T"))), { S: 1, T: 1 }, ['"s0" and "s1" of "F" apart']],
  [
    "paths that collect the same",
    simple(fork("F", formula("a") + end("S"), formula("a") + end("T"))),
    { S: 0.1, T: 0.1 },
    ["apart"],
  ],
  ["rounded numbers", simple(shares(0.334, 0.334, 0.333)), { S: 0.333666333666, T: 0.666333666334 }, []],
  [
    "rounded numbers in a parameter",
    plant(el('define-parameter name="p"', 0.167), tree("E", shares(...Array(6).fill(ref("p", "parameter"))))),
    { S: 0.166666666667, T: 0.833333333333 },
    [],
  ],
  [
    "rounded numbers on opposed paths",
    simple(split("F", "a", number(0.501) + end("S"), number(0.4995) + end("T"))),
    { S: 0.0501, T: 0.44955 },
    [],
  ],
])("reads %s", async (_, text, expected, warned) => {
  const { model, warnings } = await read({ "t.xml": text });
  expect(probabilities(model)).toEqual(expected);
  expect(warnings.map(({ message }) => message)).toEqual(warned.map((part) => expect.stringContaining(part)));
});

test("named branches do not multiply the statements", async () => {
  const next = (i) => (i === 40 ? end("S") : ref(`B${i}`, "branch"));
  const branches = Array.from({ length: 40 }, (_, i) => branch(`B${i}`, split(`F${i}`, "a", next(i + 1), next(i + 1))));
  expect((await read({ "t.xml": simple(next(0), ...branches) })).model.statements).toHaveLength(44);
});

test.each([
  [el('set-gate name="g"', ref("a")) + end("S"), '<set-gate> "g" is not supported'],
  [el('set-parameter name="p"', 1) + end("S"), '<set-parameter> "p" is not supported'],
  [set("h", true).replace(">", ' direction="both">') + end("S"), 'the direction "both"'],
  [number(2) + end("S"), "come to 2, which is no probability"],
  [fork("G", number(0.7) + end("S"), number(0.6) + end("S")), "sum to 1.3, which is above 1"],
  [fork("G", number(0.7) + end("S"), end("S")), "do not exclude each other"],
  [fork("F", end("S")), 'forks on "F" a second time'],
])("leaves out what follows %s", async (body, cause) => {
  const { model, warnings } = await read({ "t.xml": simple(split("F", "a", body, end("T"))) });
  expect(probabilities(model)).toEqual({ T: 0.9 });
  expect(warnings).toMatchObject([{ line: 3, message: expect.stringContaining(cause) }]);
  expect(warnings[0].message).toContain('so "S" is left out');
  expect(await errorsOf(simple(fork("F", body)))).toEqual([expect.stringContaining(cause)]);
});

test("a substitution with a source leaves out only what depends on its events", async () => {
  const substitution = el(
    'define-substitution name="s"',
    el("hypothesis", ref("c")),
    el("source", ref("c", "basic-event")),
    el("target", '<constant value="false"/>'),
  );
  const events = await read({
    "t.xml": plant(substitution, tree("E", split("F", "a", formula("m") + end("S"), end("T")))),
  });
  const faults = await read({ "t.xml": plant(substitution, gate("other", ref("g"))) });
  expect([events.model.top, faults.model.top]).toEqual([["T"], ["other"]]);
  expect(faults.warnings[0].message).toContain('or name anything but basic events; so "m" is left out');
});

test.each([
  [simple(ref("B", "branch"), branch("B", ref("B", "branch"))), 'the branch leads back to itself: "B" -> "B"'],
  [simple(end("L"), el('define-sequence name="L"', ref("E", "event-tree"))), "the event tree leads back to itself"],
  [simple(ref("E", "event-tree") + end("S")), "may stand only in a <define-sequence>"],
  [simple(PLAIN, branch("B", ref("C", "branch")), branch("C", ref("B", "branch"))), '"B" -> "C" -> "B"'],
  [plant(el('define-rule name="R"', el("block", ref("R", "rule")))), "the rule leads back to itself"],
  [plant(tree("E", PLAIN), tree("Next", end("L"), link("L", NEXT))), "the event tree leads back to itself"],
  [plant(IDLE, tree("E", ifStarted("J") + PLAIN)), 'nothing says whether "J" starts'],
  [plant(tree("E", end("X")), tree("A", end("X"), link("X")), tree("B", end("X"), link("X"))), 'of "A" or of "B"'],
  [simple(shares(0.335, 0.334, 0.334)), "sum to 1.003"],
  [linked(NEXT, set("nowhere", true)), '"nowhere" is not defined'],
  [simple(formula("a")), "must end in a <fork>"],
  [simple(end("X")), 'the sequence "X" is not defined'],
  [simple(set("a", true) + end("S")), '"a" is a basic event, not a house event'],
  [simple(number(-1) + end("S")), "below 0"],
  [simple(PLAIN.replace("s1", "s0")), 'already has a path for the state "s0"'],
  [plant(start("I", "Nowhere")), 'the event tree "Nowhere" is not defined'],
])("error %#", async (text, message) => {
  expect(await errorsOf(text)).toEqual([expect.stringContaining(message)]);
});

test("labels become descriptions, and a histogram says how it is read", async () => {
  const histogram = el("histogram", 0, el("bin", 0.2, 1));
  const { model, warnings } = await read({
    "t.xml": mef(
      gate("g", `<label>No flow</label>${ref("a")}`),
      basic("a", "<label> Pump\n <b>A</b> &amp; B </label>", histogram),
    ),
  });
  expect(model.symbols.map(({ description, isBasicEvent }) => [description, isBasicEvent])).toEqual([
    ["No flow", undefined],
    ["Pump A & B", true],
  ]);
  expect(warnings[1].message).toContain("as in SCRAM");
});

describe("set", () => {
  const file = box.write("set.xml", simple(PLAIN));

  test("changes a house event, and makes a database out of date", async () => {
    const run = (...flags) => box.json(["compile", file, "--update", ...flags]);
    await run();
    const { database, skipped } = await run("--set", "h=true", "--set", "k=false");
    expect(skipped).toBeUndefined();
    expectClose((await using(box.path("set.db"), (base) => base.query("S"))).support, 0.28);
    expect((await compile(file, database, { update: true, set: { k: false, h: true } })).skipped).toBe(true);
    expect((await box.command(["compile", file, "--set", "h"])).stderr).toContain(
      "--set takes NAME=true or NAME=false",
    );
  });

  test("travels through the queue, as does fixCertain", () => {
    const options = { set: { h: true }, fixCertain: true };
    expect(unpack(pack({ database: "a.db", sources: [], options })).options).toEqual(options);
  });

  test.each([
    [{ x: true }, 'no house event "x"'],
    [{ g: true }, '"g" is a gate, not a house event'],
    [{ h: "true" }, "true or false"],
  ])("refuses %j", async (set, message) => {
    expect(
      (await failure(() => compile({ name: "t.xml", text: simple(PLAIN) }, box.path("refused.db"), { set }))).message,
    ).toContain(message);
  });

  test("refuses a base of another format", async () => {
    expect((await failure(() => box.compile("h", { set: { h: true } }))).message).toContain("only an Open-PSA model");
  });
});

describe.skipIf(!CORPUS)("the event tree corpus", () => {
  const folder = join(CORPUS ?? "", "event-trees");
  const light = ["EQK-BIN7", "ISL-RHR-CL", "ISL-RHR-HL", "LLOCA", "XLOCA"].map((name) => `pwr/${name}.xml`);
  test.each(["bcd.xml", "gas_leak_reactive.xml", ...light])("%s", async (file) => {
    const rows = readFileSync(join(folder, "expected.tsv"), "utf8")
      .split("\n")
      .map((line) => line.split("\t"))
      .filter(([name]) => name === file);
    const database = await box.compile(readFileSync(join(folder, file)), { maxRows: 0, fixCertain: true }, file);
    await using(database, async (base) => {
      expect([...(await base.info()).top].sort()).toEqual(rows.map(([, sequence]) => sequence).sort());
      for (const [, sequence, probability] of rows)
        expectClose((await base.query(sequence, { fields: ["support"] })).support, Number(probability), 5e-6);
    });
  });
});

test("an alignment with more phases than a choice may have is a located error", async () => {
  const count = LIMITS.choiceValues + 1;
  const phases = Array.from({ length: count }, (_, i) => `<define-phase name="p${i}" time-fraction="${1 / count}"/>`);
  expect(await errorsOf(`<opsa-mef>\n${el('define-alignment name="A"', phases.join(""))}</opsa-mef>`)).toEqual([
    `2: a choice may have at most ${LIMITS.choiceValues} values, and "A" has ${count}`,
  ]);
});
