import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { COMMAND, ROOT, sandbox } from "../support/sandbox.ts";

const box = sandbox();
const data = (name) => join(ROOT, "data", name);
const same = (reply) =>
  JSON.parse(JSON.stringify(reply), (key, value) =>
    key === "via" ? undefined : typeof value === "number" ? Number(value.toPrecision(10)) : value,
  );

test.each([
  ["alarm.kb", "conflicts", "--given", "!alarm & burglary"],
  ["alarm.kb", "query", "a1 | a2"],
  ["car.kb", "diagnose", "--given", "key_turned & !starts", "--all"],
  ["network.kb", "query", "at_t", "--via", "diagram"],
])("%s answers %s as its database does", async (name, question, ...rest) => {
  const database = await box.compile(readFileSync(data(name)), {}, name);
  expect(same(await box.json([question, data(name), ...rest]))).toEqual(
    same(await box.json([question, database, ...rest])),
  );
});

test("contradictions among assumptions alone are listed whole", async () => {
  box.write("clash.kb", "assume a 0.5\nassume b 0.5\na -> x\nb -> !x");
  const { contradictions } = await box.json(["conflicts", "clash.kb"]);
  expect(contradictions).toEqual({ count: "1", items: [{ literals: ["a", "b"], probability: 0.25 }] });
});

test("content tells a source from a database, and replies name the source", async () => {
  box.write("rules.db", "a -> b\nb -> c");
  expect(await box.json(["info", "rules.db"])).toMatchObject({ database: "rules.db", primeImplicates: "3" });
  const whole = readFileSync(await box.compile("a"));
  box.write("base.kb", whole);
  box.write("cut", whole.subarray(0, 6));
  box.write("headless", Buffer.from(whole).fill(0, 0, 16));
  expect((await box.json(["query", "base.kb", "a"])).support).toBe(1);
  for (const file of ["cut", "headless"])
    expect((await box.command(["info", file])).stderr).toContain("not an implicate database");
  expect((await box.command(["info", "base.kb", "--fix-certain"])).stderr).toContain("is for reading a source");
});

test("the flags for reading apply, and warnings go to standard error", async () => {
  const { totals } = await box.json(["info", data("fire.xml"), "--frequency", "Fire=0.02", "--total", "Loss=*Lost"]);
  expect(totals.map(({ name }) => name)).toContain("Loss");
  expect((await box.command(["info", data("fire.xml"), "--plan"])).stderr).toContain("once it is compiled whole");
  box.write("absurd.kb", "a\n!a");
  expect(await box.command(["count", "absurd.kb", "--json"])).toEqual({
    status: 0,
    stdout: '{"count":"0"}\n',
    stderr: "warning: absurd.kb: the statements contradict each other\n",
  });
  const late = await box.command(["count", "absurd.kb", "--timeout", "0.001"]);
  expect(late.stderr).not.toContain("implicate-");
});

test.each([
  ["an interruption", (child) => child.kill("SIGINT"), 130],
  ["a closed pipe", (child) => child.stdout.destroy() && child.stdin.write("alarm\n"), 0],
])("%s leaves no temporary folder", async (name, end, status) => {
  const TMPDIR = box.path(name);
  mkdirSync(TMPDIR);
  const child = spawn(process.execPath, [COMMAND, "query", data("alarm.kb"), "--batch", "-"], {
    env: { ...process.env, TMPDIR },
  });
  child.stdin.write("alarm\n");
  await once(child.stdout, "data");
  expect(readdirSync(TMPDIR)).toHaveLength(1);
  end(child);
  expect((await once(child, "exit"))[0]).toBe(status);
  expect(readdirSync(TMPDIR)).toEqual([]);
});

test("with no assumptions, the text opens with a verdict", async () => {
  const opening = async (text, hypothesis) =>
    (await box.command(["query", await box.compile(text), hypothesis])).stdout;
  expect(await opening("a\nb | c", "a")).toMatch(/^Verdict: holds .*\nHypothesis: a\n/);
  expect(await opening("a\nb | c", "!a")).toMatch(/^Verdict: fails /);
  expect(await opening("a\nb | c", "b")).toMatch(/^Verdict: depends /);
  expect(await opening("assume b 0.5\na", "a")).toMatch(/^Hypothesis/);
});

test.each([{}, { maxHead: 0, maxOrder: 0 }])("implied --new keeps what the evidence raises, in %o", async (bounds) => {
  const text = "assume a 0.3\nassume b 0.5\ncore\na -> same\na -> more\nseen & b -> more";
  await box.ask(
    text,
    async (base) => {
      expect(same(await base.implied({ given: "seen", new: true })).implied).toEqual([
        { literal: "seen", support: 1, before: 0 },
        { literal: "more", support: 0.65, before: 0.3 },
      ]);
      expect((await base.implied({ new: true })).count).toBe(0);
    },
    bounds,
  );
});

test("a name that differs by a prefix is suggested", () =>
  box.ask("USB_STORAGE | STORAGE | CONFIG_NET_KEY | NET_KEYS_X", async (base) => {
    await expect(base.query("CONFIG_USB_STORAGE")).rejects.toThrow(/did you mean "?USB_STORAGE/);
    await expect(base.query("NET_KEY")).rejects.toThrow(/did you mean "?CONFIG_NET_KEY/);
  }));
