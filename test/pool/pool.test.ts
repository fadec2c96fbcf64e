import { MessageChannel, Worker } from "node:worker_threads";
import { expect, test } from "vitest";
import { countClauses } from "../../src/diagram/diagram.js";
import { OutOfMemory } from "../../src/errors.js";
import { readModel } from "../../src/formats/read.js";
import { compile, compileEach } from "../../src/index.js";
import { MemoryShares } from "../../src/pool/memory-shares.js";
import { runMonitored } from "../../src/pool/monitor.js";
import { Pool } from "../../src/pool/pool.js";
import { localResources } from "../../src/pool/resources.js";
import { finish } from "../../src/schedule/scheduler.js";
import { problemOf } from "../../src/solve/problem.js";
import { race } from "../../src/solve/race/race.js";
import { chain, random3Cnf } from "../support/generate.ts";
import { range } from "../support/oracle.ts";
import { ROOT, sandbox } from "../support/sandbox.ts";
import { tuned } from "../support/tune.ts";
import { until } from "../support/until.ts";

const box = sandbox();
const STRATEGY = { method: "incremental", sifts: false, variables: "tree", clauses: "deepest", share: 1, headStart: 0 };

async function partOf(text, strategies) {
  const { model } = await readModel([{ file: "base.kb", bytes: Buffer.from(text) }], {});
  const formulas = model.statements.map(({ formula }) => formula);
  return { problem: problemOf(formulas, model.field), strategies };
}

test("the result of an assistant that wins a race is used", async () => {
  // In the order of its names this base has a BDD of 2^40 nodes, and the owner never gets to the second strategy.
  const names = ["x", "y"].flatMap((letter) => range(40).map((i) => `${letter}${i} | !${letter}${i}`));
  const hopeless = { ...STRATEGY, method: "direct", variables: "written" };
  const part = await partOf([...names, ...range(40).map((i) => `!x${i} | !y${i}`)].join("\n"), [
    hopeless,
    { ...STRATEGY, headStart: -1e12 },
  ]);
  const { port1, port2 } = new MessageChannel();
  const script = `const { port, file } = require("node:worker_threads").workerData;
    port.on("message", (call) => require(file).run({ name: call.job, input: call }));`;
  const workerData = { port: port1, file: `${ROOT}/dist/lib/compile-worker.cjs` };
  const assistant = new Worker(script, { eval: true, workerData, transferList: [port1] });
  const [won] = finish(race([part], { ...localResources(2 ** 33), assistants: 1, port: port2 }));
  await assistant.terminate();
  expect([won.strategy.method, countClauses(won.diagram)]).toEqual(["incremental", 40n]);
});

// The owner runs in this thread, so the pool hears its calls for assistants only once its race is over.
test.each([
  ["starts", "fulfilled"],
  ["dies", "rejected"],
])("an assistant that %s after the race does not stop the owner", async (fate, status) => {
  const pool = new Pool("compile", 2);
  const part = await partOf(chain(300), [STRATEGY, STRATEGY]);
  const assistants = [];
  const run = async (name, input, signal) => {
    if (name !== "owner") {
      assistants.push(pool.run(name, input, signal));
      if (fate === "dies") void pool.close();
      return assistants.at(-1);
    }
    await tuned({ race: { aloneMs: 0 }, schedule: { firstTurn: 1 }, table: { stepsPerTick: 2 } }, () =>
      finish(race([part], input.resources)),
    );
    await until(() => assistants.length > 0);
    const [outcome] = await Promise.allSettled(assistants);
    await new Promise(setImmediate);
    return [outcome.status, signal.aborted];
  };
  const result = await runMonitored(
    { size: 2, memory: pool.memory, run },
    "owner",
    {},
    { database: "a.db", advise: String },
  );
  await pool.close();
  expect(result).toEqual([status, false]);
});

test.each([1, 2])("a job that waits behind one that is stopped still runs, on %i workers", async (workers) => {
  const pool = new Pool("compile", workers);
  const stop = new AbortController();
  const job = (name, text, signal) => {
    const resources = localResources(2 ** 32);
    const sources = [{ file: name, bytes: Buffer.from(text) }];
    const input = {
      temporary: box.write(`${name}.db`, ""),
      method: "auto",
      sources,
      recipe: { keep: [], bounds: {} },
      fingerprint: "",
    };
    return { resources, done: pool.run("compile", { ...input, resources }, signal) };
  };
  const hard = range(workers).map((i) => job(`${i}.cnf`, random3Cnf(150, 350, 1), stop.signal));
  const waiting = job("c.kb", "c");
  await until(() => hard.every(({ resources }) => resources.progress[0] > 0));
  stop.abort();
  const outcomes = await Promise.allSettled([...hard, waiting].map(({ done }) => done));
  await pool.close();
  expect(outcomes.map(({ reason, value }) => reason?.code ?? value.info.primeImplicates)).toEqual([
    ...new Array(workers).fill("aborted"),
    "1",
  ]);
});

test("a worker that cannot start fails the jobs that wait, with the cause", async () => {
  const pool = new Pool("missing", 2);
  const outcomes = await Promise.allSettled([1, 2, 3].map(() => pool.run("job", {}, new AbortController().signal)));
  await pool.close();
  expect(outcomes.map(({ reason }) => reason.message)).toEqual(
    new Array(3).fill(expect.stringContaining("missing-worker.cjs")),
  );
});

test("a base that fits the memory alone also fits beside others", async () => {
  // Its 45,150 rows take over a megabyte while they are sorted.
  const large = box.write("shared/large.kb", chain(300));
  await expect(compile(large, box.path("eighth.db"), { maxMemory: 1 })).rejects.toThrow(/out of memory/);
  for (const i of range(3)) box.write(`shared/small${i}.kb`, "a");
  const results = await compileEach(box.path("shared"), { maxMemory: 4, workers: 4 });
  expect(results.map((result) => result.error ?? result.primeImplicates)).toEqual(["45150", "1", "1", "1"]);
});

test("jobs never hold more than the total between them, and one that is cancelled gives up its place", async () => {
  const memory = new MemoryShares(12, 3);
  let [held, most] = [0, 0];
  const job = (needed, signal) =>
    memory.run(
      Number.POSITIVE_INFINITY,
      async (bytes) => {
        held += bytes;
        most = Math.max(most, held);
        await new Promise(setImmediate);
        held -= bytes;
        if (bytes < needed) throw new OutOfMemory();
        return bytes;
      },
      signal,
    );
  const stop = new AbortController();
  const jobs = Promise.allSettled([job(1), job(9), job(4), job(13), job(1, stop.signal), job(2)]);
  stop.abort();
  expect((await jobs).map(({ value, reason }) => value ?? reason.code)).toEqual([4, 12, 4, "limit", "aborted", 4]);
  expect(most).toBe(12);
});
