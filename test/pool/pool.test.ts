import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { withCompilePool } from "../../src/compile/supervise.js";
import { readModel } from "../../src/formats/read.js";
import { compileEach } from "../../src/index.js";
import { Pool } from "../../src/pool/pool.js";
import { watch } from "../../src/pool/watch.js";
import { solve } from "../../src/solve/solve.js";
import { random3Cnf } from "../support/generate.ts";
import { sandbox } from "../support/sandbox.ts";

const box = sandbox();

// The owner runs in this thread, so the pool hears its calls for help only once its race is over.
test.each([
  ["starts", "fulfilled"],
  ["dies", "rejected"],
])("an assistant that %s after the race does not stop the owner", async (fate, status) => {
  await withCompilePool({ workers: 2 }, (pool) => {
    const assistants = [];
    const run = (...args) => {
      assistants.push(pool.run(...args));
      if (fate === "dies") void pool.close();
      return assistants.at(-1);
    };
    return watch({ size: pool.size, run }, "hard.db", {}, String, async (crew, signal) => {
      // Ever harder, until a race lasts long enough to call for help.
      for (let variables = 26; assistants.length === 0; variables++) {
        const bytes = Buffer.from(random3Cnf(variables, 70, 1));
        solve((await readModel([{ file: "hard.cnf", bytes }], {})).model, "auto", crew);
        await sleep(10);
      }
      for (const outcome of await Promise.allSettled(assistants)) expect(outcome.status).toBe(status);
      expect(signal.aborted).toBe(false);
    });
  });
});

test.each([1, 2])("a file that waits behind one that is stopped is still compiled, on %i workers", async (workers) => {
  const hard = random3Cnf(150, 350, 1);
  const files = [...["a.cnf", "b.cnf"].slice(0, workers).map((name) => box.write(name, hard)), box.write("c.kb", "c")];
  const results = await compileEach(files, { workers, maxMemory: 4000, timeout: 4, force: true });
  expect(results.map((result) => result.error?.code ?? result.primeImplicates)).toEqual([
    ...new Array(workers).fill("limit"),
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
