/**
 * Each limit just under and just over, and inputs that are long or deep, as real processes with a cap on memory.
 * With IMPLICATE_HEAVY=1 the shapes are eight times as large, and the costly cases just under a limit run too.
 */
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { truncateSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parseFormula, parsePrinted } from "../src/formats/kb/formula.js";
import { LIMITS } from "../src/limits.js";
import { Names } from "../src/logic/names.js";
import { printFormula } from "../src/logic/print.js";
import { symbolsNamed } from "./formats/support.ts";
import { chain, groups } from "./support/generate.ts";
import { range } from "./support/oracle.ts";
import { COMMAND, expectClose, sandbox } from "./support/sandbox.ts";
import { assumed, deepTree, guardedChain, names, nested, WIDE } from "./support/shapes.ts";

const HEAVY = process.env.IMPLICATE_HEAVY === "1";
const SIZE = HEAVY ? 100_000 : 12_500;
const MEGABYTES = 2000;
const SLOW = { timeout: 900_000 };

const box = sandbox();

function run(args, input = "") {
  const cap = ["compile", "add", "retract"].includes(args[0]) ? ["--max-memory", String(MEGABYTES)] : [];
  return spawnSync(process.execPath, [`--max-old-space-size=${MEGABYTES}`, COMMAND, ...args, ...cap], {
    cwd: box.folder,
    input,
    encoding: "utf8",
    maxBuffer: 2 ** 29,
    // Only ends a hang: vitest cannot interrupt a synchronous call.
    timeout: SLOW.timeout,
  });
}

function output(args, input) {
  const { status, stdout, stderr } = run(args, input);
  expect(status, stderr.slice(0, 1000) + stdout.slice(0, 1000)).toBe(0);
  return stdout;
}

const json = (...args) => JSON.parse(output([...args, "--json"]));
const ask = (hypothesis) => JSON.parse(output(["query", "t.db", "--batch", "-", "--limit", "2"], hypothesis));
const compiling = (file, text) => ["compile", box.write(file, text), "-o", "t.db", "--force"];
const compile = (file, text, ...flags) => json(...compiling(file, text), ...flags);
const exported = (...flags) => output(["export", "t.db", "--json", ...flags]).split("\n").length - 1;
const steps = (...args) => json("explain", "t.db", ...args, "--limit", "1").supports.items[0].steps.length;

function expectRefused(args, message, input = "") {
  const { status, stderr } = run(args, input);
  expect(stderr.slice(0, 1000)).toMatch(message);
  expect(status).toBe(3);
}

function expectLineRefused(line, message) {
  const { stdout } = run(["query", "t.db", "--batch", "-"], line);
  expect(JSON.parse(stdout)).toMatchObject({
    line: 1,
    error: { code: "limit", message: expect.stringMatching(message) },
  });
}

const mef = (body) => `<opsa-mef>\n${body}</opsa-mef>`;
const gate = (formula) =>
  mef(`<define-fault-tree name="t"><define-gate name="g">${formula}</define-gate></define-fault-tree>
<model-data><define-basic-event name="e"><float value="0.5"/></define-basic-event></model-data>`);
const wrapped = (open, close, depth) => `${open.repeat(depth)}<basic-event name="e"/>${close.repeat(depth)}`;

describe("limits on input", SLOW, () => {
  test("file size", () => {
    expect(compile("big.kb", "a\n#".padEnd(LIMITS.fileBytes)).primeImplicates).toBe("1");
    truncateSync(box.path("big.kb"), LIMITS.fileBytes + 1);
    expectRefused(["compile", "big.kb"], /big.kb: a source file may have at most/);
    const including = mef('<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="big.kb"/>');
    expectRefused(compiling("t.xml", including), /big.kb: a source file may have at most/);
  });

  test("symbols", () => {
    expectRefused(compiling("t.cnf", `p cnf ${LIMITS.symbols + 1} 0`), /t.cnf:1:1: .* at most 1000000 variables/);
    const both = [...compiling("t.cnf", `p cnf ${LIMITS.symbols} 0`), box.write("more.kb", "1 | extra")];
    expectRefused(both, /more.kb:1:5: a base may have at most 1000000 symbols/);
  });

  test.runIf(HEAVY)("symbols, just under", () => {
    expect(compile("t.cnf", `p cnf ${LIMITS.symbols} 1\n${LIMITS.symbols} 0`).symbols).toBe(LIMITS.symbols);
    expect(ask(String(LIMITS.symbols)).support).toBe(1);
  });

  test("the length of a clause and of a hypothesis", () => {
    const distinct = HEAVY ? LIMITS.formulaLiterals : 100;
    const clause = (length) => WIDE.or(range(length).map((i) => `x${i % distinct}`));
    expect(compile("t.kb", clause(LIMITS.formulaLiterals)).primeImplicates).toBe("1");
    expect(ask(clause(LIMITS.formulaLiterals)).support).toBe(1);
    const over = LIMITS.formulaLiterals + 1;
    expectLineRefused(clause(over), /at most 250000 names/);
    expectRefused(compiling("t.kb", `a\n${clause(over)}`), /t.kb:2: a formula may hold at most 250000 names/);
    expectRefused(compiling("t.cnf", `p cnf 1 1\n${"1 ".repeat(over)}0`), /t.cnf:2: a formula/);
    expectRefused(compiling("t.bench", `INPUT(a)\nOUTPUT(b)\nb = OR(a${",a".repeat(over)})`), /t.bench:3: a formula/);
  });

  test("nesting", () => {
    const depth = LIMITS.nesting;
    compile("t.kb", `${assumed(names(depth + 2), 0.5)}top | ${nested(depth)}\nother | !other`);
    expectClose(ask(nested(depth)).support, 2 / 3);
    expect(steps(`top | ${nested(depth)}`)).toBe(1);
    expect(exported()).toBe(depth / 2 + 1);
    json("add", "t.db", `other | ${nested(depth)}`);
    json("retract", "t.db", `other | ${nested(depth)}`);
    expectRefused(["query", "t.db", nested(depth + 1)], /column \d+: .* more than 1000 levels/);
    expectRefused(compiling("t.kb", nested(depth + 1)), /t.kb:1:\d+: .* more than 1000 levels/);
    const line = (levels) => `{"id": ${"[".repeat(levels)}${"]".repeat(levels)}, "hypothesis": "x0"}`;
    expect(ask(line(depth)).support).toBe(0.5);
    expectLineRefused(line(depth + 1), /id is nested/);
  });

  test("a formula at the limit of nesting reads back, though it prints deeper", () => {
    const symbols = symbolsNamed(["a"]);
    const text = `${"(a <-> a <-> a <-> a & ".repeat(300)}${"(".repeat(700)}a${" & a -> a)".repeat(1000)}`;
    const printed = printFormula(parseFormula(text, new Names(symbols)), symbols);
    expect(printFormula(parsePrinted(printed, new Names(symbols)), symbols)).toBe(printed);
  });

  test("nesting in a fault tree", () => {
    // Four elements are open around and within the formula.
    compile("t.xml", gate(wrapped("<not>", "</not>", LIMITS.nesting - 4)));
    expect(ask("g").support).toBe(0.5);
    expectRefused(compiling("t.xml", gate(wrapped("<not>", "</not>", LIMITS.nesting - 3))), /t.xml:2:\d+: .* nested/);
    const votes = (depth) => gate(wrapped('<cardinality min="1" max="1">', "</cardinality>", depth));
    compile("t.xml", votes(LIMITS.nestedCardinalities));
    expectRefused(compiling("t.xml", votes(LIMITS.nestedCardinalities + 1)), /t.xml:2:\d+: <cardinality> is nested/);
  });

  const vote = (operands) => `atleast(500, ${names(operands).join(", ")})`;

  test("the counter of a vote", () => {
    compile("t.kb", assumed(names(1000), 0.5));
    if (HEAVY) expectClose(json("query", "t.db", vote(999), "--fields", "support").support, 0.5);
    expectRefused(["query", "t.db", vote(1000)], /at most 250000 cells, not 250500/);
    expectRefused(compiling("t.kb", vote(1000)), /t.kb:1: the counter of a vote/);
  });

  test.runIf(HEAVY)("the counter of a vote, just under", () => {
    expect(compile("t.kb", vote(999)).primeImplicates).toHaveLength(300);
  });

  test("common-cause events", () => {
    const group = (members) => {
      const events = names(members).map((name) => `<basic-event name="${name}"/>`);
      const factors = range(members - 1).map((i) => `<factor level="${i + 2}"><float value="0.1"/></factor>`);
      return mef(`<define-CCF-group name="G" model="MGL"><members>${events.join("")}</members>
<distribution><float value="0.01"/></distribution><factors>${factors.join("")}</factors></define-CCF-group>
<define-fault-tree name="t"><define-gate name="g"><or>${events.join("")}</or></define-gate></define-fault-tree>`);
    };
    if (HEAVY) expect(compile("t.xml", group(12)).assumptions).toBe(LIMITS.commonCauses);
    expectRefused(compiling("t.xml", group(13)), /t.xml:2:\d+: .* more than 4095 common-cause events/);
  });

  test.runIf(HEAVY)("included elements", () => {
    box.write("part.xml", `<or>${'<basic-event name="e"/>'.repeat(99_999)}</or>`);
    const tree = (gates) => {
      const include = '<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="part.xml"/>';
      const defined = range(gates).map((i) => `<define-gate name="g${i}">${include}</define-gate>\n`);
      return gate('<gate name="g0"/>').replace("</define-fault-tree>", `${defined.join("")}$&`);
    };
    compile("t.xml", tree(LIMITS.includedElements / 100_000));
    expectRefused(compiling("t.xml", tree(LIMITS.includedElements / 100_000 + 1)), /part.xml:1:\d+: the includes come/);
  });

  test("a line of a batch", () => {
    compile("t.kb", "a");
    expect(ask(`${"a".padEnd(LIMITS.lineBytes)}\n`).support).toBe(1);
    expectRefused(["query", "t.db", "--batch", "-"], /line 2 is longer/, `a\n${"a".padEnd(LIMITS.lineBytes + 1)}\n`);
  });
});

describe("limits on results", SLOW, () => {
  const listing = (items) => ["query", "t.db", "top", "--fields", "supports", "--limit", String(items), "--json"];

  test("a list", () => {
    compile("t.kb", groups(3, 126), "--max-rows", "0");
    expectRefused(listing(LIMITS.items + 1), /at most 2000000 items/);
    if (HEAVY) expect(JSON.parse(output(listing(LIMITS.items))).supports.items.length).toBe(LIMITS.items);
    const all = names(5000);
    compile(
      "t.kb",
      `${groups(1, 5001).replace(" -> top", "")} & ${WIDE.and(all.slice(1))} -> top\n${assumed(all, 1)}`,
      "--max-rows",
      "0",
    );
    expectRefused(listing(5001), /at most 25000000 literals/);
    if (HEAVY) expect(JSON.parse(output(listing(5000))).supports.items.length).toBe(5000);
  });

  test.each([
    ["implicates", 4, 177],
    ["literals", 5, 60],
  ])("the %s of an export", async (what, count, width) => {
    compile("t.kb", groups(count, width), "--max-rows", "0");
    const child = box.start(["export", "t.db", "--json"]);
    expect(String((await once(child.stdout, "data"))[0])).toMatch(/^{"literals"/);
    child.kill();
    compile("t.kb", groups(count, width + 1), "--max-rows", "0");
    expectRefused(["export", "t.db"], new RegExp(`an export holds at most \\d+ ${what}`));
  });

  test("the terms of a degree method", () => {
    const degree = (method) => ["query", "t.db", "top", "--fields", "support", "--degree-method", method];
    compile("t.kb", groups(1, LIMITS.summedTerms));
    expectClose(json(...degree("inclusion-exclusion")).support, 1 - 0.9 ** LIMITS.summedTerms);
    compile("t.kb", groups(1, LIMITS.summedTerms + 1));
    expectRefused(degree("inclusion-exclusion"), /at most 21, not 22/);
    compile("t.kb", groups(1, LIMITS.disjointTerms + 1));
    expectRefused(degree("abraham"), /at most 15000, not 15001/);
  });

  test("a hypothesis of many clauses gets the same answer whole as clause by clause", async () => {
    const text = `${assumed(names(12), 0.3)}!(x0 & x3)\nx1 | x11\nx2 & x4 -> p\np & x5 -> q\nx10 -> !q`;
    await box.ask(text, async (base) => {
      for (const hypothesis of [WIDE.xor(names(10)), `q | ${WIDE.xor(names(10))}`, WIDE.xor([...names(9), "p"])]) {
        const whole = await base.query(hypothesis, { via: "diagram" });
        expect(await base.query(hypothesis, { via: "index" })).toEqual({ ...whole, via: "index" });
      }
    });
  });

  test("the clauses of a hypothesis under --via index", () => {
    compile("t.kb", assumed(names(18), 0.5));
    const parity = (operands) => ["query", "t.db", WIDE.xor(names(operands)), "--via", "index", "--fields", "support"];
    if (HEAVY) expect(json(...parity(17)).support).toBe(0.5);
    expectRefused(parity(18), /131072 clauses/);
  });
});

describe("long and deep inputs", SLOW, () => {
  const rare = 0.00001;
  const none = (count) => Math.exp(count * Math.log1p(-rare));

  test("a chain of rules", () => {
    expect(compile("t.kb", chain(SIZE)).primeImplicates).toBe(String((SIZE * (SIZE + 1)) / 2));
    expect(ask(`x0 -> x${SIZE}`)).toMatchObject({ support: 1, plausibility: 1 });
    expect(steps(`x${SIZE}`, "--given", "x0")).toBe(SIZE);
    expect(exported("--max-size", "1")).toBe(0);
    expect(json("add", "t.db", "x0").primeImplicates).toBe(String(SIZE + 1));
    expect(exported()).toBe(SIZE + 1);
    expect(json("retract", "t.db", "x0").rows).toBe("0");
  });

  test("a chain with an assumption for each rule", () => {
    compile("t.kb", guardedChain(SIZE, 1 - rare), "--max-rows", "0");
    expectClose(ask(`x${SIZE}`).support, none(SIZE), 1e-9);
    expect(steps(`x${SIZE}`)).toBe(SIZE + 1);
    expect(exported("--max-size", "3")).toBe(SIZE + 2);
  });

  test.each(["propositions", "assumptions"])("a clause of %s", (kind) => {
    const all = names(SIZE / 2);
    compile("t.kb", (kind === "assumptions" ? assumed(all, rare) : "") + WIDE.or(all));
    const answer = ask(WIDE.or(all));
    expect(answer).toMatchObject({ support: 1, plausibility: 1 });
    expectClose(answer.conflict, kind === "assumptions" ? none(all.length) : 0, 1e-9);
    const others = range(Math.ceil(all.length / 1000)).map((i) => WIDE.or(all.slice(1000 * i + 1, 1000 * i + 1001)));
    expect(steps("x0", ...others.flatMap((some) => ["--given", `!(${some})`]))).toBe(1);
    expect(exported()).toBe(1);
  });

  test("a deep fault tree", () => {
    const gates = SIZE / 10;
    expect(compile("t.xml", deepTree(gates)).primeImplicates).toBe(String(gates / 2 + 1));
    expectClose(ask("g0").support, 2 / 3);
    expect(steps("g0")).toBe(1);
    expect(exported()).toBe(gates / 2 + 1);
  });

  test.each([
    ["and", BigInt(SIZE), SIZE],
    ["or", 1n, 0],
    ["xor", 2n ** BigInt(SIZE - 1), 0],
    ["atleast", BigInt(SIZE), 0],
  ])("a wide %s as a statement", (operator, implicates, units) => {
    const formula = WIDE[operator](names(SIZE));
    expect(compile("t.kb", formula).primeImplicates).toBe(String(implicates));
    expect(ask(formula)).toMatchObject({ support: 1, plausibility: 1 });
    expect(json("explain", "t.db", "x0").supports.count).toBe(units > 0 ? "1" : "0");
    expect(exported("--max-size", String(SIZE - 2))).toBe(units);
  });

  test.each([
    ["and", 0, 1n],
    ["or", 1 - none(SIZE), BigInt(SIZE)],
    ["xor", (1 - (1 - 2 * rare) ** SIZE) / 2, 2n ** BigInt(SIZE - 1)],
    ["atleast", 1 - none(SIZE) - SIZE * rare * none(SIZE - 1), BigInt((SIZE * (SIZE - 1)) / 2)],
  ])("a wide %s as a hypothesis", (operator, support, supports) => {
    compile("t.kb", assumed(names(SIZE), rare));
    const answer = ask(WIDE[operator](names(SIZE)));
    expectClose(answer.support, support, 1e-8);
    expectClose(answer.plausibility, support, 1e-8);
    expect(answer.supports.count).toBe(String(supports));
  });
});
