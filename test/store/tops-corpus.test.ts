import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CORPUS, hasProgram, sandbox } from "../support/sandbox.ts";

const box = sandbox();

test.skipIf(!CORPUS || !hasProgram("sqlite3"))(
  "the shell finds a plant's leading sequence and its cut sets",
  async () => {
    const database = box.path("plant.db");
    await box.json(["compile", join(CORPUS, "event-trees/pwr/LOOPGR.xml"), "-o", database, "--max-cut-sets", "10"]);
    const shell = (query) => execFileSync("sqlite3", [database, query], { encoding: "utf8" }).trim().split("\n");
    expect(shell("SELECT name, cut_sets FROM top_event ORDER BY probability DESC LIMIT 1")).toEqual(["S129|6"]);
    const sets = shell(
      "SELECT group_concat(event, ' & ') FROM cut_set JOIN cut_set_event ON cut_set_id = id WHERE top = 'S129' GROUP BY id",
    );
    expect(sets).toHaveLength(6);
    expect(sets[0]).toBe("BE3409 & BE3533 & BE4691");
  },
  120_000,
);
