import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { compile, open } from "../dist/lib/index.js";

const folder = mkdtempSync(join(tmpdir(), "report-"));
afterAll(() => rmSync(folder, { recursive: true }));

async function baseOf(name, text) {
  const [source, output] = [join(folder, name), join(folder, `${name}.db`)];
  writeFileSync(source, text);
  await compile(source, output);
  return open(output);
}

test("a report has the questions' figures, and says what it cuts", async () => {
  const base = await baseOf("cooling.xml", readFileSync("data/cooling.xml"));
  const html = await base.report({ limit: 2 });
  const { support, supports } = await base.query("NoCooling", { faults: true });
  const { importance } = await base.importance("NoCooling");
  await base.close();
  for (const value of [support, supports.items[1].probability, importance[0].raw])
    expect(html).toContain(`<td>${Number(value.toPrecision(4))}</td>`);
  expect(html).toContain(`The first 2 of ${supports.count}.`);
  expect(html).not.toMatch(/<script|<link|src=|href=|url\(|@import|not available/);
});

test("names stay text", async () => {
  const base = await baseOf("<b>.kb", 'assume "<img>" 0.5\n"<img>" -> "<script>"\n');
  const html = await base.report();
  await base.close();
  expect(html).toContain("&lt;script");
  expect(html).not.toMatch(/<(script|img|b)>/);
});

test("only a report is overwritten without --force", async () => {
  await (await baseOf("plain.kb", "a -> b\n")).close();
  const [database, output] = [join(folder, "plain.kb.db"), join(folder, "notes.html")];
  const run = (...flags) =>
    spawnSync(process.execPath, ["dist/lib/implicate.cjs", "report", database, "-o", output, ...flags]).status;
  writeFileSync(output, "mine");
  expect([run(), readFileSync(output, "utf8")]).toEqual([2, "mine"]);
  expect([run("--force"), run()]).toEqual([0, 0]);
});
