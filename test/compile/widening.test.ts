/** A partial compile under a memory limit, with no timeout, so that the clock decides nothing. */
import { expect, test } from "vitest";
import { JOBS } from "../../src/compile/jobs.js";
import { localResources } from "../../src/pool/resources.js";
import { range } from "../support/oracle.ts";
import { sandbox, using } from "../support/sandbox.ts";
import { tuned } from "../support/tune.ts";

const box = sandbox();

/** One cut set of each order up to 3, and many thousands of longer ones with no pattern for a diagram to share. */
function tangle() {
  let state = 1;
  const event = () => {
    state = (state * 48271) % 2147483647;
    return `e${state % 80}`;
  };
  const gates = range(5).map((gate) => `g${gate}`);
  return [
    ...[...range(80).map((i) => `e${i}`), ..."abcdef"].map((name) => `assume ${name} 0.01`),
    "a | b & c | d & e & f -> top",
    ...gates.flatMap((gate) => range(12).map(() => `${event()} & ${event()} -> ${gate}`)),
    `${gates.join(" & ")} -> top`,
  ].join("\n");
}

async function compileWithin(megabytes, recipe) {
  const temporary = box.write(`within${megabytes}.db`, "");
  const { info, narrowed } = await tuned(
    { bounded: { exactShare: -1, firstNodes: 4, maxNodes: 4, maxProbes: 0 } },
    () =>
      JOBS.compile({
        temporary,
        method: "auto",
        sources: [{ file: "tangle.kb", bytes: Buffer.from(tangle()) }],
        recipe: { bounds: {}, keep: ["top"], hide: [], ...recipe },
        fingerprint: "",
        resources: localResources(megabytes * 2 ** 20),
      }),
  );
  const answer = await using(temporary, (open) => open.query("top", { fields: ["supports", "orders"] }));
  return { info, narrowed, answer };
}

test("a partial compile widens the order as far as the memory allows, and holds all that this order gives", async () => {
  const { info, narrowed, answer } = await compileWithin(1, { partial: true });
  expect(info.maxOrder).toBeGreaterThanOrEqual(3);
  expect(narrowed).toContain(String(info.maxOrder));
  expect(answer.supports.complete).toBe(false);
  expect(answer.supports.items.slice(0, 3).map(({ literals }) => literals.join(""))).toEqual(["a", "bc", "def"]);
  const asked = await compileWithin(512, { bounds: { maxOrder: info.maxOrder } });
  expect([info.primeImplicates, answer.orders]).toEqual([asked.info.primeImplicates, asked.answer.orders]);
});
