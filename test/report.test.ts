import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { compile, open } from "../dist/lib/index.js";

const folder = mkdtempSync(join(tmpdir(), "report-"));
afterAll(() => rmSync(folder, { recursive: true }));

async function baseOf(name, text, options = {}) {
  const [source, output] = [join(folder, name), join(folder, `${name}.db`)];
  writeFileSync(source, text);
  await compile(source, output, options);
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

const cell = (value) => `<td>${Number(value.toPrecision(4))}</td>`;

test("a plant's report has its total, event tree, shares, curve and uncertainty, and its labels stay text", async () => {
  const rate = '<lognormal-deviate><float value="2e-6"/><float value="3"/><float value="0.95"/></lognormal-deviate>';
  const source = readFileSync("data/fire.xml", "utf8")
    .replace('<float value="0.02"/>', `<exponential>${rate}<system-mission-time/></exponential>`)
    .replace(/<label>/g, "<label>&lt;/style>&lt;script>")
    .replace(/state="fails"/g, 'state="&lt;img>"');
  const base = await baseOf("fire.xml", source, { frequency: { Fire: 0.5 }, total: { Loss: "*Lost" } });
  const html = await base.report();
  const { totals } = await base.info();
  const { cutSets } = await base.query("BuildingLost", { cutSets: true, faults: true });
  const { maximum } = await base.curve("Loss");
  const { quantiles } = await base.uncertainty("Loss");
  await base.close();
  expect(html).toContain(`<strong>${Number(totals[0].frequency.toPrecision(4))}</strong>`);
  expect(html).toMatch(/<svg class="event-tree".*Sprinklers.*&lt;img.*BuildingLost.*<svg class="curve"/s);
  expect(html).toContain(`the maximum ${Number(maximum.toPrecision(4))}.`);
  expect(html).toContain(`<td>Median</td>${cell(quantiles["0.5"])}`);
  const [first, second] = cutSets.items.map(({ probability }) => probability);
  expect(cutSets.items[0].share).toBeCloseTo(first / (first + second), 12);
  expect(html).toContain(`${cell(first)}<td>${Number((100 * cutSets.items[0].share).toPrecision(3))}%</td>`);
  expect(html).toContain("&lt;/style>&lt;script>Mains lost");
  expect(html).not.toMatch(/<script|<img|not available/);
});

test("a share is of all the cut sets, and not of those listed or of the top", async () => {
  const source = readFileSync("data/fire.xml", "utf8").replace(/value="[\d.]+"/g, 'value="0.5"');
  const base = await baseOf("even.xml", source);
  const html = await base.report({ limit: 1 });
  const { cutSets } = await base.query("BuildingLost", { cutSets: true, faults: true, limit: 1 });
  await base.close();
  expect(cutSets.items.map(({ share }) => share)).toEqual([expect.closeTo(0.5 / 0.75, 12)]);
  expect(html).toContain("<td>0.5</td><td>66.7%</td>");
});

test("a base with contradictions lists them, and what follows in spite of them", async () => {
  const base = await baseOf("clash.kb", "assume a 0.5\nassume b 0.2\na -> x\nb -> !x\n");
  const html = await base.report();
  await base.close();
  const text = html.replace(/<[^>]+>/g, " ").replace(/\s+/g, " ");
  expect(text).toMatch(
    /Contradictions .* 1 in all.* contradiction is 0.1\..* a b 0.1 What follows .* x 0.4444 not x 0.1111/,
  );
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

test("the command says what it wrote, unless the report itself goes to standard output", async () => {
  await (await baseOf("told.kb", "a -> b\n")).close();
  const [database, output] = [join(folder, "told.kb.db"), join(folder, "told.html")];
  const printed = (to) =>
    spawnSync("sh", ["-c", '"$0" dist/lib/implicate.cjs report "$1" -o "$2" | cat', process.execPath, database, to], {
      encoding: "utf8",
    }).stdout;
  expect(printed(output)).toBe(`${output}: a report on ${database}\n`);
  expect(printed("/dev/stdout")).toBe(readFileSync(output, "utf8"));
});
