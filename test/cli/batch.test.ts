import { once } from "node:events";
import { createInterface } from "node:readline";
import { expect, onTestFinished, test, vi } from "vitest";
import { NodeTable } from "../../src/diagram/node-table.js";
import { Runner } from "../../src/dispatch/runner.js";
import { add } from "../../src/index.js";
import { adder, chain, randomInts, ruleQuery, rules } from "../support/generate.ts";
import { range } from "../support/oracle.ts";
import { sandbox } from "../support/sandbox.ts";
import { assumed, names } from "../support/shapes.ts";

const box = sandbox();

test("a long batch gives the same lines, in order, on any number of workers", async () => {
  const database = await box.compile(rules(900));
  const lines = range(20_000).map((n) =>
    n % 777 === 5 ? "p0 &" : JSON.stringify({ id: n, hypothesis: ruleQuery(900, n % 900) }),
  );
  const [one, three] = await Promise.all(
    ["1", "3"].map((workers) =>
      box.command(["query", database, "--batch", "-", "--workers", workers], lines.join("\r\n")),
    ),
  );
  expect([one.status, three.status, one.stdout === three.stdout]).toEqual([2, 2, true]);
  const seen = one.stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line))
    .map(({ id, line, supports }) => line ?? `${id} ${supports.items[0].literals}`);
  expect(seen).toEqual(range(20_000).map((n) => (n % 777 === 5 ? n + 1 : `${n} a${(n % 900) % 97}`)));
});

test("a program that writes one line and waits gets its answer, and sees new facts", async () => {
  const database = await box.compile("assume a 0.5\na & seen -> h");
  const child = box.start(["query", database, "--batch", "-"]);
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const ask = async () => {
    child.stdin.write("h\n");
    return JSON.parse((await answers.next()).value).support;
  };
  expect(await ask()).toBe(0);
  await add(database, "seen");
  expect(await ask()).toBe(0.5);
  child.stdin.end();
  expect(await once(child, "exit")).toEqual([0, null]);
});

test("a closed pipe ends a batch quietly", async () => {
  const child = box.start([
    "query",
    await box.compile("a -> b"),
    "--batch",
    box.write("many.txt", "a | b\n".repeat(300_000)),
  ]);
  const errors = child.stderr.toArray();
  const exit = once(child, "exit");
  let bytes = 0;
  for await (const chunk of child.stdout) {
    bytes += chunk.length;
    if (bytes > 1e6) break;
  }
  expect(bytes).toBeGreaterThan(1e6);
  expect(await exit).toEqual([0, null]);
  expect(await errors).toEqual([]);
});

test("a batch in UTF-16 reads as in UTF-8", async () => {
  const database = await box.compile("assume é 0.5\né -> naïve");
  const { stdout } = await box.command(
    ["query", database, "--batch", "-"],
    Buffer.from("\ufeffnai\u0308ve\r\né", "utf16le"),
  );
  expect(
    stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line).support),
  ).toEqual([0.5, 0.5]);
});

test("in CSV no text can become a formula", async () => {
  const database = await box.compile('assume "=cmd()" 0.5\n"=cmd()" -> !h');
  const { stdout } = await box.command(
    ["query", database, "--batch", "-", "--csv", "--fields", "supports"],
    '{"id": " =1+1", "hypothesis": "-h"}\n{"id": "@x\\n+y", "hypothesis": "h"}',
  );
  expect(stdout.split("\r\n")).toEqual([
    "\ufeffline,id,hypothesis,supportsCount,supports,error",
    `1,"' =1+1","'-h",1,"""=cmd()""",`,
    `2,"'@x\\u000a+y","h",0,,`,
    "",
  ]);
});

test("answers stay right while the nodes of earlier queries are reclaimed", async () => {
  const votes = names(24);
  const database = await box.compile(`${assumed(votes, 0.3)}${adder(4)}\nfact s1 & !a1 & !b1 & !c1`, { maxRows: 0 });
  const below = randomInts(3);
  const ask = (runner, hypothesis) => runner.answer({ kind: "query", hypothesis, options: {} }, { maxBytes: 2 ** 30 });
  const collect = vi.spyOn(NodeTable.prototype, "collect");
  onTestFinished(() => collect.mockRestore());
  const busy = new Runner(database);
  for (const n of range(400)) {
    // A different vote each time leaves many nodes behind.
    const vote = `atleast(6, ${votes.map((name) => (below(2) ? "!" : "") + name)})`;
    const hypothesis = range(3)
      .map(() => `${below(2) ? "!" : ""}${"abcsp"[below(5)]}${below(4)}`)
      .concat(vote)
      .join(" | ");
    const collections = collect.mock.calls.length;
    const answer = ask(busy, hypothesis);
    if (n % 40 !== 0 && collect.mock.calls.length === collections) continue;
    const fresh = new Runner(database);
    expect(answer).toEqual(ask(fresh, hypothesis));
    fresh.close();
  }
  busy.close();
  expect(collect).toHaveBeenCalled();
});

test("an inconsistent line names the clash in a small base, and skips that work in a large one", async () => {
  for (const [size, message] of [
    [9, /base.kb:1,/],
    [200, /ask this query alone/],
  ]) {
    const { stdout } = await box.command(
      ["query", await box.compile(chain(size)), "--batch", "-"],
      '{"hypothesis": "x2", "given": "x0 & !x1"}',
    );
    expect(JSON.parse(stdout).error).toEqual({ code: "inconsistent", message: expect.stringMatching(message) });
  }
});

test("a JSON array is told that JSON Lines is expected, and a name in brackets is still a name", async () => {
  const database = await box.compile('assume a 0.5\na -> "[pump]"');
  const ask = async (input) =>
    (await box.command(["query", database, "--batch", "-", "--fields", "support"], input)).stdout;
  for (const input of ['["a"]', "[]", JSON.stringify([{ hypothesis: "a" }, { hypothesis: "!a" }], null, 2)])
    expect(JSON.parse((await ask(input)).split("\n")[0]).error.message).toContain("JSON Lines is expected");
  expect(JSON.parse(await ask("[pump]")).support).toBe(0.5);
});
