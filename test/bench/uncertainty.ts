/** 100,000 trials on baobab1 with a lognormal on every event, beside SCRAM where that is installed. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CORPUS, check, compileOnce, IMPLICATE, once, path, repeated, row, seconds, table, write } from "./harness.ts";

const TRIALS = "100000";

export function uncertainty() {
  if (CORPUS === undefined) return;
  const folder = join(CORPUS, "fault-trees/Baobab");
  const events = readFileSync(join(folder, "baobab1-basic-events.xml"), "utf8").replace(
    /<float [^>]*>/g,
    '<lognormal-deviate>$&<float value="3"/><float value="0.95"/></lognormal-deviate>',
  );
  const files = [join(folder, "baobab1.xml"), write("lognormal.xml", events)];
  const compiled = compileOnce(files, ["--max-rows", "0"]);
  table("Uncertainty", "program", "seconds", "CPU seconds", "mean", "standard deviation");
  const show = (name, result, ...figures) =>
    row(name, seconds(result), result.cpuSeconds.toFixed(2), ...figures.map((figure) => figure?.toPrecision(4) ?? ""));
  show("compile", compiled, undefined, undefined);
  const ask = [...IMPLICATE, "uncertainty", compiled.database, compiled.top[0], "--trials", TRIALS, "--json"];
  const [alone, pooled] = [["--workers", "1"], []].map((flags) => {
    const result = repeated(() => once([...ask, ...flags]));
    const reply = JSON.parse(result.stdout);
    show(["uncertainty", ...flags].join(" "), result, reply.mean, reply.standardDeviation);
    return reply;
  });
  check(alone.mean === pooled.mean, "the workers change the result");
  if (!once(["scram", "--version"]).finished) return;
  // With cut sets of one event, nearly all of SCRAM's time goes to the trials. Its BDD is still exact.
  const flags = ["--bdd", "--uncertainty", "true", "--num-trials", TRIALS, "--limit-order", "1"];
  const scram = repeated(() => once(["scram", ...files, ...flags, "-o", path("report.xml")]));
  const report = readFileSync(path("report.xml"), "utf8");
  const [mean, deviation] = ["mean", "standard-deviation"].map((tag) =>
    Number(new RegExp(`<${tag} value="([^"]+)"`).exec(report)[1]),
  );
  show("SCRAM", scram, mean, deviation);
  check(Math.abs(mean - pooled.mean) < 6 * pooled.standardError, "the means differ");
}
