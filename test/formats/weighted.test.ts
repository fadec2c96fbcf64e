import { expect, test } from "vitest";
import { sandbox, select, storedClauses } from "../support/sandbox.ts";
import { failure, kept, read } from "./support.js";

const box = sandbox();

/** A probability is `null` for a proposition. */
test.each<[string, (number | null)[], number]>([
  ["p cnf 2 0\nc t wmc\nc p weight 1 1/3 0\nc p weight -1 2/3 0", [1 / 3, null], 1],
  ["c p weight 1 1.2e-3\np cnf 2 0\nc p weight -2 0.9 0", [0.0012, 0.1], 0],
  ["p cnf 2 0\nc p weight 1 1.0 0\nc p weight -1 1 0\nc p weight 2 0", [null, 0], 0],
  ["p cnf 1 0\nc p weight 1 0.333\nc p weight -1 0.666", [0.333], 0],
  ["p cnf 1 0\nc p weight 1 1\nc p weight -1 1e-07", [0.9999999], 0],
  ["p cnf 1 0\nc p weight 1 1.23457e-05\nc p weight -1 0.999988", [1.23457e-5], 0],
  ["p cnf 2 0\nw 1 0.3\nw 2 -1", [0.3, null], 0],
  ["p cnf 3 0\nw\t1\t0\nw 2 -1.0 0", [0, null, 0.5], 1],
  ["p cnf 2 0\nw 1 0.3 0\nw -1 0.7 0", [0.3, null], 0],
  ["p wcnf 2 0\nw 1 0,3 0", [0.3, null], 2],
  ["p cnf 2 0\nc weights 0.3 0.7 1 1", [0.3, null], 0],
  ["p cnf 1 0\nc t mc\nc p weight 1 0.3", [0.3], 1],
  ["p cnf 1 0\nc p weight 2 0.3", [null, 0.3], 1],
  ["p cnf 1 0\nc weights follow\nc ind is prose\nc t shirt", [null], 0],
])("the weights of %j", async (text, probabilities, warned) => {
  const { model, warnings } = await read({ "x.cnf": text });
  expect(model.symbols).toMatchObject(
    probabilities.map((probability) => ({ probability, assumption: probability !== null })),
  );
  expect(warnings).toHaveLength(warned);
});

test.each<[string, string, number]>([
  ["p cnf 3 0\nc p show 1 0\nc p show 3", "1 !1 3 !3", 0],
  ["c ind 2 0\np cnf 3 0", "2 !2", 0],
  ["p wpcnf 3 0\nw 1 0.5 0\nvp 3 0", "1 !1 3 !3", 3],
  ["p pcnf 2 0 1\nvp 2 0", "2 !2", 0],
  ["p cnf 2 0\nc p show 0", "", 0],
  ["p cnf 1 0\nc t pmc", "1 !1", 1],
])("the projection of %j", async (text, literals, warned) => {
  const { model, warnings } = await read({ "x.cnf": text });
  expect(kept(model).join(" ")).toBe(literals);
  expect(warnings).toHaveLength(warned);
});

test.each([
  ["p cnf 1 0\nc p weight 1 0.3\nc p weight -1 0.6", "3:15: the weights of variable 1, 0.3 and 0.6, sum to 0.9"],
  ["p cnf 1 0\nc p weight 1 0.001\nc p weight -1 1.000", "sum to 1.001"],
  ["p cnf 1 0\nc p weight 1 2", 'the weight "2" is not between 0 and 1'],
  ["p cnf 1 0\nc p weight 1 -1", "is negative"],
  ["p cnf 1 0\nc weights 0 0", "gives no probability"],
  ["p cnf 1 0\nw 1 0.3 0.7", "expected a weight"],
  ["p cnf 1 0\nw 1", "LITERAL WEIGHT"],
  ["p cnf 1 0\nw 0 0.5", "2:3: expected a literal"],
  ["p cnf 1 0\nw 1 0.3\nw 1 0.4", "already has the weight 0.3"],
  ["p cnf 1 0\nc weights 0.3", "two weights"],
  ["p cnf 1 0\nc p show -1 0", "expected a variable"],
  ["p cnf 1 0\nw 1 0.3\nc implicate symbolic 1 0", "already assumed"],
  ["p wcnf 2 2 10\n10 1 2 0\n3 -1 0", "MaxSAT"],
  ["p wcnf 2 1\n3 -1 0", "MaxSAT"],
  ["h 1 2 0\nh -2 0\n3 -1 0", "MaxSAT"],
])("%j is one error", async (text, cause) => {
  const { message, diagnostics } = await failure(() => read({ "x.cnf": text }));
  expect(message).toContain(cause);
  expect(diagnostics).toHaveLength(1);
});

test.each([[[]], [["--hide", "inner"]], [["--keep", "out,!variables"]]])(
  "an export compiles back to the same base, after %j",
  async (flags) => {
    const text = `assume p 1/3\nassume q 1e-20\nassume sure 1\nassume "a nonbool b"\nassume "etc." 0.95
      p & variables -> inner\ninner & "a nonbool b" -> out\nq & sure & "etc." -> out | 77`;
    await box.json(["compile", box.write("first.kb", text), "--force", ...flags]);
    const exported = (await box.command(["export", "first.db"])).stdout;
    expect((await box.command(["compile", box.write("second.cnf", exported), "--force"])).stderr).not.toContain(
      "warning",
    );
    const [first, second] = ["first.db", "second.db"].map(box.path);
    const symbols = (file: string): unknown[] => select(file, "SELECT name, probability FROM symbol");
    expect(symbols(second)).toEqual(symbols(first));
    expect(storedClauses(second)).toEqual(storedClauses(first));
    expect((await box.command(["export", "second.db"])).stdout.split("\n").sort()).toEqual(exported.split("\n").sort());
  },
);
