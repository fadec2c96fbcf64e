import { join } from "node:path";
import { expect, test } from "vitest";
import { expectedRows } from "../support/corpus.ts";
import { CORPUS, sandbox } from "../support/sandbox.ts";

const box = sandbox();

test.skipIf(!CORPUS)(
  "published feature trees have their known features and products",
  { timeout: 600_000 },
  async () => {
    for (const [file, ...expected] of expectedRows(CORPUS, "feature-trees")) {
      const source = join(CORPUS, "feature-trees", file);
      const { tree, core, dead, falseOptional } = await box.json(["features", source, "--tree"]);
      const { count } = await box.json(["count", source]);
      const found = [...[tree, core, dead, falseOptional].map(({ length }) => String(length)), count];
      expect(
        found.map((value, i) => (expected[i] === "-" ? "-" : value)),
        file,
      ).toEqual(expected);
    }
  },
);
