import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { expectedRows } from "../support/corpus.ts";
import { CORPUS, expectClose, sandbox, using } from "../support/sandbox.ts";

const box = sandbox();
const compiled = (file, ...flags) =>
  box.json(["compile", join(CORPUS, file), "-o", "model.db", "--force", "--max-rows", "0", ...flags]);

describe.skipIf(!CORPUS)("public models", () => {
  test("das9601, which has negation, has 4,259 cut sets", async () => {
    const { top } = await compiled("fault-trees/Aralia/das9601.xml");
    expect((await box.json(["query", "model.db", top[0], "--faults", "--fields", "supports"])).supports.count).toBe(
      "4259",
    );
  });

  test("the sequences of a large loss of coolant have SCRAM's probabilities and cut sets", async () => {
    const rows = expectedRows(CORPUS, "event-trees").filter(([file]) => file === "pwr/LLOCA.xml");
    expect(rows).toHaveLength(3);
    await compiled("event-trees/pwr/LLOCA.xml");
    const { tops } = await box.json(["info", "model.db"]);
    for (const [, sequence, probability] of rows)
      expectClose(tops.find(({ name }) => name === sequence).probability, Number(probability), 5e-6);
    await compiled("event-trees/pwr/LLOCA.xml", "--fix-certain");
    await using(box.path("model.db"), async (base) => {
      for (const [, sequence, , count] of rows)
        expect((await base.query(sequence, { faults: true, maxSize: 3 })).supports.count).toBe(count);
    });
  });
});
