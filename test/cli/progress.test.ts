import { afterEach, expect, test, vi } from "vitest";
import { ProgressLine } from "../../src/cli/progress.js";
import { advise, kindOf } from "../../src/compile/advice.js";
import { readModel } from "../../src/formats/read.js";
import { nameOptionsAs } from "../../src/option-names.js";
import { faultTree } from "../support/generate.ts";

nameOptionsAs("flags");

const { isTTY } = process.stderr;
afterEach(() => {
  process.stderr.isTTY = isTTY;
  vi.restoreAllMocks();
});

/** What a progress line writes when it is told this at each of these times, in seconds. */
function shown(progress, times, isTerminal = true) {
  process.stderr.isTTY = isTerminal;
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  const line = new ProgressLine();
  for (const time of times) {
    vi.spyOn(performance, "now").mockReturnValue(1000 * time);
    line.show({ database: "big.db", phase: "compiling", done: 0, total: 0, kind: "tops", ...progress });
  }
  const text = write.mock.calls.map(([chunk]) => chunk).join("");
  vi.restoreAllMocks();
  return text;
}

test("a terminal or a pipe gets advice once, after ten seconds of compiling", () => {
  expect(shown({}, [5, 14])).not.toContain("--partial");
  expect(shown({}, [5, 16, 30, 60]).match(/big.db may be too large.*--max-order 3.*--partial/g)).toHaveLength(1);
  expect(shown({ phase: "writing" }, [5, 16])).not.toContain("--partial");
  expect(shown({}, [5, 14], false)).toBe("");
  expect(shown({}, [5, 16, 30], false)).toMatch(/^big.db may be too large.*--max-order 3.*\n$/);
});

test("the line and the advice at a limit count the labels that are left", () => {
  expect(shown({ labelsLeft: 12 }, [0])).toContain("compiling, 12 labels left: big.db");
  expect(advise({ phase: "compiling", done: 0, total: 0, labelsLeft: 1 }, "--timeout", "tops")).toContain(
    "1 label left",
  );
});

test("a fault tree is advised to bound its order, unless it has", async () => {
  const { model } = await readModel([{ file: "tree.xml", bytes: Buffer.from(faultTree(5, 1)) }], {});
  expect([kindOf(model), kindOf({ ...model, bounds: { maxOrder: 9 } })]).toEqual(["tops", "bounded"]);
  expect(advise({ phase: "compiling", done: 0, total: 0 }, "--timeout", "bounded")).toContain("narrower bounds");
});
