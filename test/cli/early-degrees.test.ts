import { expect, test } from "vitest";
import { Dispatcher } from "../../src/dispatch/dispatcher.js";
import { requestOf } from "../../src/questions/index.js";
import { runInProcess, sandbox } from "../support/sandbox.ts";

const box = sandbox();

/** Two routes from s to t, beside `spare` assumptions. Thousands of those make a search move to a worker. */
const network = (spare) =>
  box.compile(
    [
      ...["a", "b", "c"].map((link) => `assume ${link} 0.5`),
      ...Array.from({ length: spare }, (_, i) => `assume x${i} 0.5`),
      "s",
      "s & a -> m",
      "m & b -> t",
      "s & c -> t",
    ].join("\n"),
    { maxHead: 0, maxOrder: 0 },
  );

async function ask(database, ...question) {
  const dispatcher = new Dispatcher(database);
  const early = [];
  try {
    return { early, reply: await dispatcher.ask(requestOf(...question), (degrees) => early.push(degrees)) };
  } finally {
    await dispatcher.close();
  }
}

test.each([0, 2100])("degrees come before a list that is searched for, with %i more assumptions", async (spare) => {
  const { early, reply } = await ask(await network(spare), "query", "t", { fields: ["support", "supports"] });
  expect(early[0]).toEqual({ hypothesis: "t", support: 0.625 });
  expect(reply).toMatchObject({ support: 0.625, supports: { count: "2" } });
});

test("the conflict comes before the contradictions, and nothing comes early where no list is open", async () => {
  const database = await network(0);
  expect((await ask(database, "conflicts", undefined, { given: "!t" })).early).toEqual([{ conflict: 0.625 }]);
  expect((await ask(database, "query", "t", { fields: ["support"] })).early).toEqual([]);
});

test("the text has each line once", async () => {
  const { stdout } = await runInProcess(["query", await network(0), "t", "--fields", "support,supports"], "");
  expect(stdout).toMatch(/^Hypothesis: t\n {2}support {2}0.625 .*\n\nSupports .*: 2\n/);
});
