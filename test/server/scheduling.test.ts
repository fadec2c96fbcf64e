import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { Dispatcher } from "../../src/dispatch/dispatcher.js";
import { OutOfTime } from "../../src/errors.js";
import { now } from "../../src/pool/resources.js";
import { groups } from "../support/generate.ts";
import { range } from "../support/oracle.ts";
import { sandbox } from "../support/sandbox.ts";

const box = sandbox();
const query = (hypothesis, options = {}) => ({ kind: "query", hypothesis, options: { timeout: 1e6, ...options } });
/** A billion supports, one by one. */
const SLOW = query("top", { via: "resolution" });

async function withOneWorker(turnMs, text = groups(9, 10), options = { maxRows: 0 }) {
  const dispatcher = new Dispatcher(await box.compile(text, options), { workers: 1 }, turnMs);
  const stop = new AbortController();
  onTestFinished(() => dispatcher.close());
  return { stop, ask: (question, deadline) => dispatcher.inWorker(question, stop.signal, deadline) };
}

test("a quick question overtakes slow ones that hold every thread, and they go on", async () => {
  const { ask, stop } = await withOneWorker(1);
  let ended = 0;
  const slow = [];
  for (const _ of range(2)) {
    slow.push(ask(SLOW).catch(() => ended++));
    await nextTurn();
  }
  expect((await ask(query("e0_0"))).support).toBe(0.1);
  expect(ended).toBe(0);
  stop.abort();
  await Promise.all(slow);
  expect(ended).toBe(2);
});

test("questions that lose their turn are each answered in a worker", async () => {
  const { ask } = await withOneWorker(1);
  const names = range(10).map((member) => `e0_${member}`);
  const answers = await Promise.all(names.map((name) => ask(query(name))));
  expect(answers).toMatchObject(names.map((hypothesis) => ({ hypothesis, support: 0.1 })));
});

test("a question gets the time that is left, and not its whole timeout", async () => {
  const { ask } = await withOneWorker(1);
  const outcomes = await Promise.allSettled(range(3).map(() => ask(SLOW, now() + 100)));
  for (const { reason } of outcomes) expect(reason).toBeInstanceOf(OutOfTime);
});
