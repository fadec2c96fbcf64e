/** What comes from the declarations: the checks, the commands and their flags. */
import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { BATCH_OPTIONS, COMPILE_OPTIONS, WORK_OPTIONS } from "../src/compile/options.js";
import { EXPORT_OPTIONS, OPEN_OPTIONS } from "../src/dispatch/options.js";
import { add, compile, compileEach, load, open, retract, verify } from "../src/index.js";
import { QUESTIONS } from "../src/questions/index.js";
import { VERIFY_OPTIONS } from "../src/verify/options.js";
import { ROOT, sandbox, using } from "./support/sandbox.ts";

const box = sandbox();
const source = box.write("a.kb", "assume pump 0.5  # The pump runs\nassume valve 0.25\npump & valve -> flow");
const database = box.path("a.db");
beforeAll(() => compile(source, database));

test("every option of every function refuses a value of the wrong kind, by name", () =>
  using(database, async (base) => {
    const calls = [
      [COMPILE_OPTIONS, (options) => compile(source, database, options)],
      [COMPILE_OPTIONS, (options) => load(source, options)],
      [BATCH_OPTIONS, (options) => compileEach(source, options)],
      [WORK_OPTIONS, (options) => add(database, "flow", options)],
      [WORK_OPTIONS, (options) => retract(database, "flow", options)],
      [VERIFY_OPTIONS, (options) => verify(database, options)],
      [OPEN_OPTIONS, (options) => open(database, options)],
      [EXPORT_OPTIONS, async (options) => [...base.export(options)]],
      ...Object.entries(QUESTIONS).map(([name, { hypothesis, options }]) => [
        options,
        (given) => (hypothesis ? base[name]("flow", given) : base[name](given)),
      ]),
    ];
    for (const [declared, call] of calls)
      for (const name of Object.keys(declared))
        for (const wrong of [-2, [{}]])
          await expect(call({ [name]: wrong }), name).rejects.toMatchObject({
            code: "usage",
            message: expect.stringContaining(`\`${name}\` must be`),
          });
  }));

test("a switch is never read as the opposite of what it says", async () => {
  const before = readFileSync(database);
  const other = { name: "other.kb", text: "x" };
  for (const force of ["false", "no", "0"])
    await expect(compile(other, database, { force })).rejects.toMatchObject({ code: "usage" });
  for (const force of [0, null, false])
    await expect(compile(other, database, { force })).rejects.toMatchObject({ code: "exists" });
  expect(readFileSync(database)).toEqual(before);
  expect(await compile(source, database, { force: 1, verbose: null })).toMatchObject({ symbols: 3 });
});

test("each question's command prints what its method gives", async () => {
  const tree = box.path("cooling.db");
  await compile(`${ROOT}/data/cooling.xml`, tree, { keep: ["NoCooling", "!NoCooling"] });
  for (const [name, { hypothesis }] of Object.entries(QUESTIONS)) {
    const about = hypothesis ? ["NoCooling"] : [];
    const { status, stdout } = await box.command([name, tree, ...about, "--json"]);
    expect([status, JSON.parse(stdout)]).toEqual([0, await using(tree, (base) => base[name](...about))]);
  }
});

test("symbols are found by their descriptions, a page at a time", async () => {
  expect((await box.command(["symbols", "a.db", "--search", "RUNS"])).stdout).toMatch(
    /^Symbols: 1\n.*\n {2}pump +assumption +0.5 +The pump runs\n$/,
  );
  expect(await box.command(["symbols", "a.db", "--offset", "1", "--limit", "1", "--csv"])).toMatchObject({
    stdout: expect.stringContaining('"pump","assumption",0.5,,"The pump runs"'),
    stderr: expect.stringContaining("1 more"),
  });
});

test("the command does the same in this process as in its own, and leaves this one as it was", async () => {
  const folder = process.cwd();
  for (const [args, input] of [
    [["query", "a.db", "--batch", "-"], "flow\nnothing"],
    [["query", "a.db", "flow", "--probability", "flow=1"]],
    [["compile", "a.kb"]],
    [["info", "--help"]],
    [["--version"]],
  ])
    expect(await box.command(args, input)).toEqual(box.run(args, input));
  expect(process.cwd()).toBe(folder);
  await expect(compile(source, database)).rejects.toThrow("`force");
});
