/** What a reliability engineer reads: cut sets, importance and posteriors, as text, JSON and CSV. */
import { cpSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { compileSources } from "../../src/compile/compile.js";
import { readSources } from "../../src/compile/inputs.js";
import { expectClose, ROOT, sandbox } from "../support/sandbox.ts";

const box = sandbox();
cpSync(join(ROOT, "data"), box.folder, { recursive: true });
const run = (line, ...more) => box.command([...line.split(" "), ...more]);
const NO_START = ["--given", "key_turned & cranks & !starts & !gauge_empty"];
const LABEL = '=HYPERLINK("x"), \u009b2J';

/** Reads RFC 4180, and gives an object for each row. */
function csv({ status, stdout, stderr }, expectedStatus = 0) {
  expect(status, stderr).toBe(expectedStatus);
  expect(stdout).toMatch(/^\ufeff.*\r\n$/s);
  const rows = [[]];
  for (const [, quoted, bare, end] of stdout.slice(1).matchAll(/(?:"((?:[^"]|"")*)"|([^",\r\n]*))(,|\r\n)/gy)) {
    rows.at(-1).push(quoted?.replaceAll('""', '"') ?? bare);
    if (end !== ",") rows.push([]);
  }
  expect(rows.pop()).toEqual([]);
  const [columns, ...body] = rows;
  for (const row of body) expect(row).toHaveLength(columns.length);
  return body.map((row) => Object.fromEntries(row.map((cell, i) => [columns[i], cell])));
}

beforeAll(async () => {
  box.write(
    "names.kb",
    'assume "=1+1" 0.1\nassume "a,\\"b" 0.2\nassume __proto__ 0.3\n"=1+1" | "a,\\"b" | __proto__ -> h',
  );
  box.write(
    "labels.xml",
    `<opsa-mef><define-fault-tree name="t">
       <define-gate name="top"><or><basic-event name="e"/><basic-event name="constructor"/></or></define-gate>
       <define-basic-event name="e"><label>${LABEL}</label><float value="0.2"/></define-basic-event>
       <define-basic-event name="constructor"><float value="0.1"/></define-basic-event>
     </define-fault-tree></opsa-mef>`,
  );
  for (const [file, database, options] of [
    ["fire.xml", "fire.db"],
    ["car.kb", "car.db"],
    ["witnesses.kb", "witnesses.db"],
    ["names.kb", "names.db"],
    ["labels.xml", "labels.db"],
    ["cooling.xml", "day.db", { missionTime: 24 }],
    ["network.kb", "short.db", { maxHead: 1, maxOrder: 2 }],
  ])
    await compileSources(box.pool, await readSources([box.path(file)]), box.path(database), options ?? {});
});

test("info gives each sequence's probability and description, and the mission time", async () => {
  const { tops, descriptions } = await box.json(["info", "fire.db"]);
  const expected = { PutOut: 0.999 * 0.98, RoomLost: 0.999 * 0.02 * 0.99, BuildingLost: 0.001 + 0.999 * 0.02 * 0.01 };
  expect(tops.map(({ name }) => name)).toEqual(Object.keys(expected));
  for (const { name, probability } of tops) expectClose(probability, expected[name]);
  expect(descriptions.BuildingLost).toBe("Nobody comes in time");
  expect((await run("info day.db")).stdout).toMatch(/mission time +24\n.*\d +NoCooling \(No cooling water/s);
});

test("--faults leaves out what must work, and names stand beside their descriptions", async () => {
  expect((await run("query fire.db RoomLost --faults")).stdout).toMatch(
    /^Hypothesis: RoomLost \(The brigade.*Cut sets .*: 1\n.*faults\n +0.02 +Pump \(Fails to start\)\n$/s,
  );
  expect((await run("query fire.db PutOut --faults")).stdout).toMatch(/ 1 +\(no fault\)\n/);
  expect((await box.json(["query", "fire.db", "RoomLost", "--faults", "--fields", "supports"])).descriptions).toEqual({
    RoomLost: "The brigade saves the building",
    Pump: "Fails to start",
  });
});

test("importance has the same measures in text, JSON and CSV", async () => {
  const [p, ifTrue, ifFalse] = [0.0011998, 1, 0.0002];
  const expected = {
    probability: 0.001,
    birnbaum: ifTrue - ifFalse,
    criticality: (0.001 * (ifTrue - ifFalse)) / p,
    diagnostic: 0.001 / p,
    raw: ifTrue / p,
    rrw: p / ifFalse,
  };
  const { importance, count } = await box.json(["importance", "fire.db", "BuildingLost"]);
  const cut = await run("importance fire.db BuildingLost --csv --limit 1");
  const rows = csv(cut);
  expect([count, rows]).toMatchObject([3, [{ assumption: "Power", description: "Mains lost" }]]);
  expect(cut.stderr).toContain("list cut: 2 more");
  for (const [name, value] of Object.entries(expected)) {
    expectClose(importance[0][name], value);
    expectClose(Number(rows[0][name]), value);
  }
  // Without the pump's failure the sequence cannot happen, so its risk reduction worth has no value.
  expect((await run("importance fire.db RoomLost")).stdout).toMatch(
    /0.02 +0.98901 +1 +1 +50 +- +Pump \(Fails to start\)/,
  );
});

test("--per-set gives a row for each set, and in a batch for each failure", async () => {
  const lines = '{"id": "x", "hypothesis": "BuildingLost", "probabilities": {"Power": 0.5}}\nnope\nRoomLost\n';
  expect(csv(await box.command("query fire.db --batch - --faults --csv --per-set".split(" "), lines), 2)).toMatchObject(
    [
      {
        line: "1",
        id: "x",
        size: "1",
        probability: "0.5",
        assumptions: "Power",
        descriptions: "Mains lost",
        status: "",
      },
      { line: "1", size: "2", assumptions: "Detector & Pump", descriptions: "Misses the smoke | Fails to start" },
      { line: "2", assumptions: "", error: expect.stringContaining("unknown-name") },
      { line: "3", hypothesis: "RoomLost", list: "supports", probability: "0.02", assumptions: "Pump", error: "" },
    ],
  );
});

test.each([
  ["fire.db BuildingLost --limit 1", "cut", ["Power"]],
  ["fire.db BuildingLost --max-size 1", "cut", ["Power"]],
  ["fire.db BuildingLost --limit 0", "cut", [""]],
  ["short.db at_t", "incomplete", ["link_at & link_sa", "link_bt & link_sb"]],
])("query %s is marked %s in CSV", async (question, status, sets) => {
  const result = await run(`query ${question} --csv --per-set`);
  expect(csv(result)).toMatchObject(sets.map((assumptions) => ({ assumptions, status })));
  expect(result.stderr).toContain(`list ${status}`);
});

test.each([
  ["query unknown.kb p", "no probability"],
  ["query unknown.kb p --faults --per-set", "guessed to be normal"],
  ["conflicts unknown.kb --faults", "guessed to be normal"],
  ["importance unknown.kb p", "no probability"],
])("%s --csv gives the reply's note, once", async (line, note) => {
  box.write("unknown.kb", "assume a\nassume b\na -> p\nb -> !p");
  const result = await run(line, "--csv");
  csv(result);
  expect(result.stderr.split(note)).toHaveLength(2);
});

test("sensitivity, diagnoses and conflicts come as CSV", async () => {
  const [first] = csv(await run("query fire.db BuildingLost --csv --sensitivity"));
  expect(first).toMatchObject({ assumption: "Power", probability: "0.001", description: "Mains lost" });
  expectClose(Number(first.derivative), 0.9998);
  const diagnoses = csv(await run("diagnose car.db --faults --smallest --csv", ...NO_START));
  expect(diagnoses.map((row) => row.assumptions)).toEqual(["!plugs_ok", "!coil_ok", "!pump_ok"]);
  expect(csv(await run("conflicts witnesses.db --csv --limit 2"))).toMatchObject([
    { assumptions: "cleaner_reliable & log_reliable", size: "2", status: "cut" },
    { assumptions: "cleaner_reliable & guard_reliable", size: "2", status: "cut" },
  ]);
});

test("posteriors are ranked by their change from the prior", async () => {
  const rows = csv(await run("diagnose car.db --csv --fields posteriors", ...NO_START));
  const changes = rows.map(({ posterior, prior }) => Math.abs(posterior - prior));
  expect(changes).toHaveLength(10);
  expect(changes).toEqual(changes.toSorted((a, b) => b - a));
  const shown = (await run("diagnose car.db --fields posteriors", ...NO_START)).stdout.matchAll(
    /^ +[\d.]+ +[\d.]+ +(\w+)$/gm,
  );
  expect([...shown].map(([, name]) => name)).toEqual(rows.map((row) => row.assumption));
});

test.each(["importance names.db h", "query names.db h --sensitivity", "diagnose names.db --fields posteriors"])(
  "names stay text in the CSV of %s",
  async (line) => {
    const names = csv(await run(line, "--csv")).map((row) => row.assumption);
    expect(names.sort()).toEqual(["'=1+1", "__proto__", 'a,"b']);
  },
);

test("a label stays text in CSV and on the terminal, and is whole in JSON", async () => {
  const safe = expect.stringMatching(/^'=HYPERLINK\("x"\), [ -~]+2J$/);
  expect(csv(await run("importance labels.db top --csv")).map((row) => row.description)).toEqual([safe, ""]);
  expect(csv(await run("query labels.db top --csv --per-set")).map((row) => row.descriptions)).toEqual([safe, ""]);
  for (const command of ["query", "importance", "explain"]) {
    const { stdout } = await run(`${command} labels.db top`);
    expect(stdout).toContain('e (=HYPERLINK("x"), ');
    expect(stdout).not.toMatch(/\u009b|constructor \(/);
  }
  expect((await box.json(["query", "labels.db", "top"])).descriptions).toEqual({ e: LABEL });
});

test.each([
  ["query fire.db PutOut --csv --per-set --fields support", "no columns"],
  ["query fire.db PutOut --csv --per-set --sensitivity", "one table"],
  ["diagnose car.db --csv --fields diagnoses,posteriors", "one table"],
])("%s is refused", async (line, cause) => {
  expect(await run(line)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(cause) });
});
