import { expect, test } from "vitest";
import { open } from "../../src/index.js";
import { range } from "../support/oracle.ts";
import { sandbox, using } from "../support/sandbox.ts";

const box = sandbox();
/** In the order of the assumptions, the normal form of `pairs(n)` has 2^n nodes. */
const assumptions = (n) => ["x", "y"].flatMap((letter) => range(n).map((i) => `assume ${letter}${i} 0.5`)).join("\n");
const pairs = (n) =>
  range(n)
    .map((i) => `x${i} & y${i}`)
    .join(" | ");
const PARITY = range(40)
  .map((i) => `x${i}`)
  .join(" ^ ");

test.each(["query", "explain", "conflicts", "diagnose"])("%s keeps to its timeout and its memory", async (kind) => {
  await box.ask(assumptions(40), async (base) => {
    const ask = (formula, options) =>
      kind === "query" || kind === "explain"
        ? base[kind](formula, options)
        : base[kind]({ ...options, given: formula });
    for (const [via, formula] of [
      ["diagram", pairs(40)],
      ["resolution", PARITY],
    ]) {
      await expect(ask(formula, { via, timeout: 0.05 })).rejects.toMatchObject({
        code: "limit",
        message: expect.stringContaining("`timeout`"),
      });
    }
    await expect(ask(pairs(40), { maxMemory: 2 })).rejects.toMatchObject({
      code: "limit",
      message: expect.stringContaining("2 MB"),
    });
    expect((await base.query("x0")).support).toBe(0.5);
  });
});

test("resolution keeps to the memory too", async () => {
  await box.ask(assumptions(40), (base) =>
    expect(base.conflicts({ given: pairs(40), via: "resolution", maxMemory: 1 })).rejects.toThrow(/more than 1 MB/),
  );
});

test("the command and each line of a batch take the limits", async () => {
  const database = await box.compile(assumptions(40));
  expect((await box.command(["diagnose", database, "--given", pairs(40), "--timeout", "0.05"])).status).toBe(3);
  const { stdout } = await box.command(["query", database, "--batch", "-", "--max-memory", "4"], `${pairs(40)}\nx0\n`);
  const [first, second] = stdout.trim().split("\n").map(JSON.parse);
  expect([first.error.message, second.support]).toEqual([expect.stringContaining("--max-memory"), 0.5]);
});

test("a question that outgrows a worker's share of the memory gets all of it", async () => {
  const database = await box.compile(assumptions(14));
  const options = { fields: ["support"], signal: new AbortController().signal };
  await using(database, (base) => expect(base.query(pairs(14), { ...options, maxMemory: 1 })).rejects.toThrow(/1 MB/));
  const base = await open(database, { workers: 64, maxMemory: 64 });
  expect((await base.query(pairs(14), options)).support).toBe(1 - 0.75 ** 14);
  await base.close();
});
