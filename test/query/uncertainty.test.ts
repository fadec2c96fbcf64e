import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compileSources } from "../../src/compile/compile.js";
import { add, open } from "../../src/index.ts";
import { normalQuantile } from "../../src/probability/deviates.ts";
import { basic, el, gate, mef, parameter, ref } from "../formats/mef-support.ts";
import { expectClose, sandbox, using } from "../support/sandbox.ts";

const box = sandbox();
const TIME = "<system-mission-time/>";
const use = (name) => ref(name, "parameter");
const compiled = (xml, options = {}) => box.compile(xml, options, "t.xml");
const ask = async (xml, work, options) => using(await compiled(xml, options), work);
/** Each expression is the probability of the one event under a top of its own: T0, T1 and so on. */
const alone = (expressions, ...more) =>
  mef(...expressions.flatMap((each, i) => [gate(`T${i}`, ref(`E${i}`)), basic(`E${i}`, each)]), ...more);
const nearMean = (reply, mean) => expect(Math.abs(reply.mean - mean)).toBeLessThan(4.5 * reply.standardError);

const collect = (expression) => el("collect-expression", expression);
const path = (state, ...content) => el(`path state="${state}"`, ...content);
const to = (name) => ref(name, "sequence");
const eventTree = (initiator, start, ...definitions) =>
  el(
    "opsa-mef",
    el('define-initiating-event name="I" event-tree="E"', initiator),
    el(
      'define-event-tree name="E"',
      ref("F", "define-functional-event"),
      ref("Ok", "define-sequence"),
      ref("Bad", "define-sequence"),
      el("initial-state", start),
    ),
    el("model-data", ...definitions),
  );
const fork = (ok, bad) =>
  el('fork functional-event="F"', path("ok", collect(ok), to("Ok")), path("bad", bad, to("Bad")));

const plant = (rate, beta) =>
  mef(
    gate(
      "Top",
      el("or", el('atleast min="2"', ref("A"), ref("B"), ref("C")), el("and", ref("D"), el("not", ref("A")))),
    ),
    basic("D", el("exponential", use("rate"), TIME)),
    el(
      'define-CCF-group name="G" model="MGL"',
      el("members", ...["A", "B", "C"].map((name) => ref(name, "basic-event"))),
      el("distribution", el("exponential", el("mul", use("rate"), 2), TIME)),
      el("factors", el("factor", use("beta")), el("factor", 0.3)),
    ),
    parameter("rate", rate),
    parameter("beta", beta),
  );

describe("other parameters", () => {
  test("give what a new compile gives, stored or searched for, with evidence and after add", async () => {
    const cases = fc.sample(fc.tuple(fc.integer({ min: 1, max: 90 }), fc.nat(10), fc.integer({ min: 1, max: 999 })), 2);
    for (const bounds of [{ keep: ["*"] }, { maxHead: 0 }]) {
      const database = await compiled(plant(0, 0.1), bounds);
      await add(database, ["D | !D"], { workers: 1 });
      for (const [rate, beta, missionTime] of cases) {
        const [parameters, given] = [{ rate: rate / 1e5, beta: beta / 10 }, "A | D"];
        const fresh = plant(parameters.rate, parameters.beta);
        const { support } = await ask(fresh, (kb) => kb.query("Top", { given }), { missionTime, keep: ["*"] });
        await using(database, async (kb) => {
          const options = { parameters, missionTime, given };
          expectClose((await kb.query("Top", { ...options, fields: ["support"] })).support, support);
          expectClose((await kb.uncertainty("Top", { ...options, trials: 5 })).mean, support);
          const { points } = await kb.curve("Top", { ...options, missionTime: 2 * missionTime, step: missionTime });
          expect(points[0].support).toBeNull();
          expectClose(points.find(({ time }) => time === missionTime).support, support);
        });
      }
    }
  });

  test("reach the numbers of forks, frequencies and totals", async () => {
    const xml = eventTree(
      use("f"),
      fork(el("sub", 1, use("p")), collect(use("p"))),
      parameter("p", el("uniform-deviate", 0, 0.2)),
      parameter("f", el("mul", 30, use("p"))),
    );
    const work = async (kb) => {
      const parameters = { p: "0.5" };
      expectClose((await kb.query("Damage", { parameters })).frequency, 7.5);
      expectClose((await kb.importance("Damage", { parameters })).frequency, 7.5);
      expectClose((await kb.info({ parameters })).totals[0].frequency, 7.5);
      expectClose((await kb.curve("Damage", { parameters })).mean, 7.5);
      nearMean(await kb.uncertainty("Damage"), (30 * 0.2 ** 2) / 3);
      nearMean(await kb.uncertainty("Damage", { probabilities: { "F.ok": 0.75 } }), 0.75);
    };
    await ask(xml, work, { total: { Damage: "Bad" } });
  });

  test("reach a choice under evidence, stored or searched for", async () => {
    const xml = eventTree(
      "",
      fork(0.25, collect(el("exponential", use("rate"), TIME)) + el("collect-formula", ref("A"))),
      parameter("rate", 1e-5),
      basic("A", el("div", TIME, 10_000)),
    );
    for (const bounds of [{}, { maxHead: 0 }]) {
      const work = async (kb) => {
        const options = { given: '!"F.ok"', parameters: { rate: 2e-5 }, step: 1000 };
        for (const { time, support } of (await kb.curve("Bad", options)).points)
          expectClose(support, (-Math.expm1(-2e-5 * time) / 0.75) * (time / 10_000));
      };
      await ask(xml, work, bounds);
    }
  });

  test("reach the circuit of an elimination, which goes first where there is no top", async () => {
    const events = mef(
      basic("A", el("div", TIME, 10_000)),
      basic("B", el("uniform-deviate", 0, 0.5)),
      basic("C", 0.25),
    );
    const rules = "choose w: x 0.2, y 0.3, z 0.5\nh <-> A & w.x | B & w.y\nseen <-> !w.z | C";
    const sources = Object.entries({ "t.xml": events, "t.kb": rules }).map(([file, text]) => ({
      file,
      bytes: Buffer.from(text),
    }));
    await compileSources(box.pool, sources, box.path("mixed.db"), { maxHead: 0, maxOrder: 0 });
    await using(box.path("mixed.db"), async (kb) => {
      const given = "seen";
      const expected = (time) => ((0.2 * time) / 10_000 + 0.3 * 0.25) / 0.625;
      const { plan } = await kb.curve("h", { plan: true });
      expect(plan[0]).toMatchObject({ engine: "elimination", role: "first" });
      for (const { time, support } of (await kb.curve("h", { given })).points) expectClose(support, expected(time));
      nearMean(await kb.uncertainty("h", { given }), expected(8760));
    });
  });

  test("are refused where they would change the structure, or are wrong", async () => {
    const branch = el("if", el("gt", use("x"), 1), collect(0.25), collect(0.5));
    const xml = eventTree(
      "",
      fork(use("ok"), branch),
      parameter("x", el("uniform-deviate", 0, 4)),
      parameter("ok", 0.75),
    );
    await ask(xml, async (kb) => {
      expect((await kb.query("Bad", { parameters: { x: 3 } })).support).toBe(0.25);
      await expect(kb.query("Bad", { parameters: { x: 0 } })).rejects.toThrow(/new compile.*<if> at t.xml:1/);
      await expect(kb.uncertainty("Bad")).rejects.toThrow(/in a trial.*<if>/);
      await expect(kb.query("Bad", { parameters: { ok: 0.5 } })).rejects.toThrow(/sum of the numbers of "F"/);
      await expect(kb.query("Bad", { parameters: { y: 1 } })).rejects.toThrow(/no parameter "y"; it has "x", "ok"/);
      await expect(kb.query("Bad", { parameters: { x: "many" } })).rejects.toThrow(/must be a number/);
    });
    const fixed = async (kb) => {
      await expect(kb.query("T0", { parameters: { p: 0.1 } })).rejects.toThrow(/"E0".*fixed as 0/);
      await expect(kb.query("T1", { parameters: { q: 2 } })).rejects.toThrow(/"E1" is 2, which is not between/);
    };
    await ask(alone([use("p"), use("q")], parameter("p", 0), parameter("q", 0.5)), fixed, { fixCertain: true });
    await box.ask("assume a 0.5\na -> b", (kb) =>
      expect(kb.query("b", { missionTime: 1 })).rejects.toThrow(/keeps none/),
    );
  });
});

describe("uncertainty", () => {
  test("has the mean and the spread of each distribution", async () => {
    const spread = (sigma) => Math.sqrt(Math.expm1(sigma ** 2));
    const cases = [
      [el("uniform-deviate", 0.1, 0.4), 0.25, 0.3 / Math.sqrt(12)],
      [el("normal-deviate", 0.5, 0.05), 0.5, 0.05],
      [el("lognormal-deviate", -5, 0.5), Math.exp(-4.875), Math.exp(-4.875) * spread(0.5)],
      [el("lognormal-deviate", 0.01, 2, 0.95), 0.01, 0.01 * spread(Math.LN2 / 1.6448536)],
      [el("gamma-deviate", 0.8, 0.01), 0.008, Math.sqrt(0.8) * 0.01],
      [el("beta-deviate", 2, 6), 0.25, Math.sqrt(12 / 64 / 9)],
      [el("histogram", 0, el("bin", 0.2, 3), el("bin", 0.6, 1)), 0.175, Math.sqrt(0.16 / 3 - 0.175 ** 2)],
    ];
    await ask(alone(cases.map(([xml]) => xml)), async (kb) => {
      for (const [i, [, mean, deviation]] of cases.entries()) {
        const reply = await kb.uncertainty(`T${i}`, { trials: 30_000 });
        nearMean(reply, mean);
        expectClose(reply.standardDeviation, deviation, 0.04);
        expect(reply.outOfRange).toBe(0);
      }
      const { quantiles } = await kb.uncertainty("T0");
      for (const level of [0.05, 0.5, 0.95]) expectClose(quantiles[level], 0.1 + 0.3 * level, 0.03);
    });
    expectClose(normalQuantile(0.95), 1.6448536269514722);
    expectClose(normalQuantile(0.001), -3.090232306167813);
  });

  test("draws a parameter or a group's probability once, and counts the draws out of range", async () => {
    const uniform = el("uniform-deviate", 0, 1);
    const members = el("members", ref("A", "basic-event"), ref("B", "basic-event"));
    const group = el(
      'define-CCF-group name="G" model="beta-factor"',
      members,
      el("distribution", uniform),
      el("factor", 0),
    );
    const events = [use("q"), use("q"), uniform, uniform, el("uniform-deviate", 0, 2)];
    await ask(
      alone(events, parameter("q", uniform), group, gate("Both", el("and", ref("A"), ref("B")))),
      async (kb) => {
        nearMean(await kb.uncertainty("T0 & T1"), 1 / 3);
        nearMean(await kb.uncertainty("Both"), 1 / 3);
        nearMean(await kb.uncertainty("T2 & T3"), 1 / 4);
        const cut = await kb.uncertainty("T4");
        nearMean(cut, 0.75);
        expectClose(cut.outOfRange, 5000, 0.05);
        expect(cut.notes[0]).toMatch(/outside its range/);
      },
    );
  });

  test("keeps its digits under evidence too improbable for a double", async () => {
    await ask(alone([el("uniform-deviate", 0, 0.5), 1e-200, 1e-200]), async (kb) =>
      nearMean(await kb.uncertainty("T0", { given: "E1 & E2", trials: 1000 }), 0.25),
    );
  });

  test("gives one result for a seed on any number of workers", async () => {
    const events = Array.from({ length: 400 }, (_, i) => `E${i}`);
    const xml = mef(
      gate("Top", el("or", ...events.map((name) => ref(name)))),
      ...events.map((name) => basic(name, el("uniform-deviate", 0, 1e-3))),
    );
    const database = await compiled(xml);
    const replies = [];
    for (const [workers, seed, trials] of [
      [1, 7, 40_000],
      [3, 7, 40_000],
      [1, 7, 9],
      [1, 8, 9],
    ]) {
      const kb = await open(database, { workers });
      replies.push(await kb.uncertainty("Top", { seed, trials }).finally(() => kb.close()));
    }
    nearMean(replies[0], 1 - (1 - 5e-4) ** 400);
    expect(replies[1]).toEqual(replies[0]);
    expect(replies[3].mean).not.toBe(replies[2].mean);
  });
});

describe("curve", () => {
  /** The area under 1 − exp(−rate · t) from 0 to `time`. */
  const area = (rate, time) => time + Math.expm1(-rate * time) / rate;

  test("has exact means and maxima, whatever the step", async () => {
    const down = (time) => -Math.expm1(-1e-3 * time);
    const cases = [
      [el("periodic-test", 1e-3, 70, 25, TIME), area(1e-3, 25) + 13 * area(1e-3, 70) + area(1e-3, 65), down(70)],
      [el("GLM", 0, 1, 99, TIME), area(100, 1000) / 100, 0.01],
      [el("Weibull", 1000, 1, 333, TIME), area(1e-3, 667), down(667)],
      [el("ite", el("and", el("gt", TIME, 100.25), el("lt", TIME, 100.5)), 0.8, 0), 0.2, 0.8],
      [el("mul", 0.5, el("sin", el("div", TIME, 400))), 200 * (1 - Math.cos(2.5)), 0.5],
      // It never fails, but is out of service during each of ten tests of half an hour.
      [el("periodic-test", 0, 0, 1, 100, 7, 0, 0.5, false, 1, 0, TIME), 5, 1],
    ];
    const work = async (kb) => {
      for (const [i, [, whole, maximum]] of cases.entries()) {
        const reply = await kb.curve(`T${i}`, { step: 1000 });
        expectClose(reply.mean, whole / 1000, 1e-8);
        expectClose(reply.maximum, maximum, 1e-8);
      }
      const { points } = await kb.curve("T0", { step: 50, missionTime: 100 });
      expect(points.map(({ time }) => time)).toEqual([0, 25, 25, 50, 95, 95, 100]);
      for (const [i, since] of [0, 25, 0, 25, 70, 0, 5].entries()) expectClose(points[i].support, down(since), 1e-8);
      await expect(kb.curve("T0", { step: 0 })).rejects.toThrow(/at least 0.01/);
    };
    await ask(alone(cases.map(([xml]) => xml)), work, { missionTime: 1000 });
  });

  test("and uncertainty print CSV", async () => {
    const database = await compiled(alone([el("div", TIME, 10000)]));
    const { stdout } = await box.command([
      "curve",
      database,
      "T0",
      "--csv",
      "--mission-time",
      "5000",
      "--step",
      "2500",
    ]);
    expect(stdout.trim().split(/\r?\n/)).toEqual(["time,support", "0,0", "2500,0.25", "5000,0.5"]);
    const spread = await box.command(["uncertainty", database, "T0", "--csv", "--trials", "2"]);
    expect(spread.stdout).toContain('"T0",2,1,0.876,0,0,0.876,0.876,0.876,0');
  });
});
