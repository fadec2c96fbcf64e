import { Worker } from "node:worker_threads";
import { expect, test } from "vitest";
import { readModel } from "../../src/formats/read.js";
import { SharedProgress } from "../../src/pool/progress.js";
import { localResources } from "../../src/pool/resources.js";
import { shareOut } from "../../src/pool/share-out.js";
import { labelLiterals } from "../../src/solve/labels/label.js";
import { taskOf } from "../../src/solve/problem.js";
import { ROOT } from "../support/sandbox.ts";

test("another worker compiles labels while the owner is busy, and progress counts those left", async () => {
  const text = "assume a 0.5\nassume b 0.5\na -> p\nb -> q";
  const { model } = await readModel([{ file: "base.kb", bytes: Buffer.from(text) }], {});
  const work = {
    task: taskOf(model),
    literals: labelLiterals(model),
    options: { method: "auto" },
    bdds: new Map(),
  };
  const { port1, port2 } = new MessageChannel();
  const script = `const { port, file } = require("node:worker_threads").workerData;
    port.on("message", (call) => require(file).run({ name: call.job, input: call }));`;
  const workerData = { port: port1, file: `${ROOT}/dist/lib/compile-worker.cjs` };
  const assistant = new Worker(script, { eval: true, workerData, transferList: [port1] });
  const resources = { ...localResources(2 ** 30), assistants: 1, port: port2 };
  const progress = new SharedProgress(resources.progress);
  // The owner holds its first label until it is the only one left.
  const hold = () => {
    while (progress.get().labelsLeft > 1) Atomics.wait(resources.progress, 0, resources.progress[0], 5);
    return "the owner's";
  };
  const results = shareOut("assistLabels", work, 4, hold, resources);
  await assistant.terminate();
  expect(results.filter((result) => result.diagram !== undefined).length).toBeGreaterThanOrEqual(3);
  expect([results.length, progress.get().labelsLeft]).toEqual([4, undefined]);
});
