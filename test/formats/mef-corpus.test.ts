import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { compileSources } from "../../src/compile/compile.js";
import { readSources } from "../../src/compile/inputs.js";
import { CORPUS, expectClose, sandbox, using } from "../support/sandbox.ts";

const box = sandbox();
const FOLDER = join(CORPUS ?? "", "fault-trees");
const ROWS = (CORPUS ? readFileSync(join(FOLDER, "expected.tsv"), "utf8").trim().split("\n").slice(1) : [])
  .map((line) => line.split("\t"))
  .filter(([files]) => !files.startsWith("Aralia/"));

async function compiled(files: string): Promise<{ database: string; top: readonly string[] }> {
  const database = box.path(`${files.replace(/\W/g, "_")}.db`);
  const sources = await readSources(files.split(" ").map((file) => join(FOLDER, file)));
  const { top } = await compileSources(box.pool, sources, database, {});
  return { database, top };
}

describe.skipIf(!CORPUS)("the fault tree corpus", () => {
  test.each([...ROWS, ["TransTest/trans_one.xml", "1", "2.4e-5"]])("%s", async (files, count, probability) => {
    const { database, top } = await compiled(files);
    expect(top).toHaveLength(1);
    const { supports, support } = await using(database, (base) => base.query(JSON.stringify(top[0])));
    expect(supports.count).toBe(count);
    if (probability !== "-") expectClose(support, Number(probability), 5e-6);
  });

  test("delete terms and a recovery rule give SCRAM's probability", async () => {
    const { support } = await using((await compiled("TwoTrain/substitutions.xml")).database, (kb) =>
      kb.query("TopEvent"),
    );
    expectClose(support, 0.329175);
  });
});
