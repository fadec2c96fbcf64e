/** `uncertainty` and `curve` beside SCRAM, where that is installed. */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { basic, el, gate, mef, ref } from "../formats/mef-support.ts";
import { CORPUS, expectClose, hasProgram, sandbox, using } from "../support/sandbox.ts";

const box = sandbox();
const TRIALS = 400_000;

async function compare(xml) {
  const flags = ["--bdd", "--uncertainty", "true", "--sil", "true", "--time-step", "0.1", "--num-trials", `${TRIALS}`];
  const report = execFileSync("scram", [box.write("model.xml", xml), ...flags], {
    encoding: "utf8",
    maxBuffer: 2 ** 26,
  });
  const figure = (key) => Number(new RegExp(`${key}="([^"]+)"`).exec(report)[1]);
  await using(await box.compile(xml, {}, "model.xml"), async (kb) => {
    const [top] = (await kb.info()).top;
    const { mean, standardError, standardDeviation } = await kb.uncertainty(top, { trials: TRIALS });
    // SCRAM prints six digits, and has a sampling error of its own.
    expect(Math.abs(mean - figure("<mean value"))).toBeLessThan(3 * Math.SQRT2 * standardError + 1e-5 * mean);
    expect(Math.abs(standardDeviation - figure("deviation value"))).toBeLessThan(0.015 * standardDeviation + 1e-12);
    expectClose((await kb.curve(top)).mean, figure("PFD-avg"), 1e-4);
  });
}

describe.skipIf(!hasProgram("scram"))("the mean, the spread and the average agree with SCRAM", () => {
  test.skipIf(!CORPUS).each(["BSCU", "HIPPS"])("on %s", (name) =>
    compare(readFileSync(join(CORPUS, "fault-trees", name, `${name}.xml`), "utf8")),
  );

  test.each([
    ["uniform-deviate", 0.1, 0.4],
    ["normal-deviate", 0.3, 0.04],
    ["lognormal-deviate", -4, 0.5],
    ["lognormal-deviate", 0.01, 2, 0.95],
    ["gamma-deviate", 2, 0.01],
    ["beta-deviate", 2, 30],
    ["histogram", 0, el("bin", 0.2, 3), el("bin", 0.6, 1)],
  ])("on a tree with %s %d", (...deviate) => {
    const vote = gate("Top", el('atleast min="2"', ref("A"), ref("B"), ref("C")));
    const wearing = basic("C", el("exponential", 1e-5, "<system-mission-time/>"));
    return compare(mef(vote, basic("A", el(...deviate)), basic("B", el(...deviate)), wearing));
  });
});
