import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { add, compile, compileEach, ImplicateError, load, open, verify } from "../src/index.js";
import { random3Cnf } from "./support/generate.ts";
import { sandbox } from "./support/sandbox.ts";

const box = sandbox();

test("errors are typed and located", async () => {
  const error = await compile(box.write("bad.kb", "a\nassume b 2"), box.path("bad.db")).catch((error) => error);
  expect(error).toBeInstanceOf(ImplicateError);
  expect(error.diagnostics).toMatchObject([{ file: box.path("bad.kb"), line: 2, text: "assume b 2" }]);
});

test("an aborted compilation leaves nothing behind", async () => {
  const controller = new AbortController();
  const options = { signal: controller.signal, onProgress: () => controller.abort() };
  // Far too hard to finish before the first report of progress, on any machine.
  const file = box.write("abort/hard.cnf", random3Cnf(600, 1800, 1));
  await expect(compile(file, box.path("abort/hard.db"), options)).rejects.toMatchObject({ code: "aborted" });
  expect(readdirSync(box.path("abort"))).toEqual(["hard.cnf"]);
});

test("text in the place of a path points to { name, text }", async () => {
  for (const text of ["a -> b", "assume a 0.5\nb", "a -> b\n".repeat(1000), "a".repeat(5000)]) {
    for (const call of [() => load(text), () => compile(text, box.path("text.db"))])
      await expect(call()).rejects.toThrow(/^.{0,150}{ name, text }$/);
  }
  await expect(load("missing.kb")).rejects.toThrow(/^missing.kb: no such file$/);
});

test("a closed base refuses questions", async () => {
  const base = await open(await box.compile("a"));
  await base.close();
  await base.close();
  await expect(base.query("a")).rejects.toMatchObject({ code: "usage" });
});

test("compileEach gives a result for each file, failures included", async () => {
  const results = await compileEach([box.write("each/a.kb", "a"), box.write("each/b.kb", "(")], {
    outDir: box.path("each/out"),
  });
  expect(results).toMatchObject([
    { primeImplicates: "1", database: box.path("each/out/a.db") },
    { error: { code: "syntax" } },
  ]);
});

test("an unknown or misshapen option is an error", async () => {
  await box.ask("assume a 0.5\na -> h", async (base, database) => {
    for (const options of [{ givn: "a" }, { probabilities: new Map([["a", 1]]) }, "a", null]) {
      await expect(base.query("h", options)).rejects.toMatchObject({ code: "usage" });
    }
    await expect(compile("a.kb", database, { maxrows: 1 })).rejects.toThrow(/unknown option "maxrows"/);
    await expect(add(database, "h", { force: true })).rejects.toThrow(/unknown option "force"/);
    await expect(verify(database, { ful: true })).rejects.toThrow(/unknown option "ful"/);
  });
});

test("a literal as a result gives it can be asked about", async () => {
  await box.ask('assume "valve-c" 0.25\n"valve-c" -> "top-event"', async (base) => {
    expect((await base.query("top-event")).support).toBe(0.25);
    expect((await base.query("!valve-c")).support).toBe(0.75);
  });
});

test("errors name the library's options, and never a flag of the command line", async () => {
  const file = box.write("options.kb", "assume a 0.5\na -> p\np -> q");
  const { database } = await compile(file, box.path("options.db"), { hide: ["q"], maxRows: 0 });
  const base = await open(database);
  const failures = await Promise.allSettled([
    compile(file, database),
    compile(file, database, { maxRows: -1 }),
    compile(file, database, { force: true, keep: ["nothing"] }),
    base.query("p", { limit: -1 }),
    base.query("p", { via: "index" }),
    base.query("p", { probabilities: { p: 0.5 } }),
    base.query("q"),
  ]);
  await base.close();
  const named = ["force", "maxRows", "keep", "limit", "via", "probabilities", "keep"];
  failures.forEach(({ reason }, i) => {
    expect(reason.message).toContain(`\`${named[i]}`);
    expect(reason.message).not.toMatch(/--[a-z]/);
  });
});
