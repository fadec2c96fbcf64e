import { statSync } from "node:fs";
import { expect, test } from "vitest";
import { add, verify } from "../../src/index.js";
import { groups } from "../support/generate.ts";
import { range } from "../support/oracle.ts";
import { sandbox, select } from "../support/sandbox.ts";

const box = sandbox();
const headerOf = (database) => select(database, "SELECT rows, complete_up_to FROM base")[0];

test("by default, rows that cannot be complete stop under 100 MB", async () => {
  // 2^19 rows of 20 literals would fit the limit on rows, but not the 2^21 longer ones.
  const longer = groups(21, 2)
    .replaceAll(/\be(\d)/g, "f$1")
    .replace("top", "other");
  const database = await box.compile([groups(19, 2), longer, ...range(5).map((i) => `p${i}`)].join("\n"));
  expect(headerOf(database)).toEqual({ rows: 5, complete_up_to: 19 });
  await add(database, "p0");
  expect(headerOf(database)).toEqual({ rows: 5, complete_up_to: 19 });
  expect(statSync(database).size).toBeLessThan(100e6);
  expect((await verify(database)).ok).toBe(true);
});
