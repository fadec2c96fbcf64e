import { expect, test } from "vitest";
import { open } from "../../src/index.js";
import { and, FALSE, not, or } from "../../src/logic/formula.js";
import { negationOf, plan } from "../../src/plan/planner.js";
import { faultTree } from "../support/generate.ts";
import { expectClose, sandbox, using } from "../support/sandbox.ts";

const box = sandbox();
/** Three kept propositions, a hidden one and an assumption. */
const [P, Q, R, HIDDEN, A] = [0, 2, 4, 6, 8];
const symbols = [false, false, false, false, true].map((assumption) => ({ assumption }));

function file({ bounds = {}, apart = [], exact = [], rough = [], ...rest } = {}) {
  const labels = {
    isEmpty: apart.length + exact.length + rough.length === 0,
    hasImplicates: (literal) => apart.includes(literal),
    hasBdds: (literal) => [...exact, ...rough].includes(literal),
    isExact: (literal) => exact.includes(literal),
    anyWithExactBdd: exact[0],
  };
  const field = Uint8Array.of(1, 0, 1, 1, 1, 1, 0, 0, 1, 1);
  return { symbols, field, bounds, labels, assumptionCount: 1, cutsTails: "maxOrder" in bounds, ...rest };
}

const FILES = {
  whole: file(),
  pairs: file({ bounds: { maxHead: 2 }, apart: [R] }),
  plain: file({ bounds: { maxHead: 2 }, assumptionCount: 0 }),
  short: file({ bounds: { maxOrder: 2 }, exact: [P], rough: [Q] }),
  tree: file({ bounds: { maxOrder: 2 }, exact: [P], hasTops: true }),
};

function situation(name, { via = "auto", given = [] } = {}) {
  const denial = given.length === 0 ? FALSE : not(and(given));
  const orDenial = (hypothesis) => (given.length === 0 ? hypothesis : or([hypothesis, denial]));
  return { coverage: FILES[name], via, evidence: { denial, orDenial } };
}

const spelt = (planned) =>
  planned.attempts?.map(({ engine, role }) => (role === "direct" ? engine : `${role} ${engine}`)).join(", ") ??
  planned.kind;

test.each([
  ["whole", "masses", or([P, Q, R]), {}, "lookup"],
  ["whole", "masses", P, { via: "resolution" }, "resolution"],
  ["whole", "masses", P, { via: "search" }, "first elimination, rival bdd"],
  ["whole", "literals", FALSE, { literals: [P, Q] }, "lookup"],
  ["whole", "literals", FALSE, { literals: [P], given: [or([Q, R])] }, "one-by-one"],
  ["pairs", "supports", or([P, Q]), {}, "lookup"],
  ["pairs", "supports", R, {}, "lookup"],
  ["pairs", "supports", or([P, R]), {}, "rival implicates, fallback widening"],
  [
    "pairs",
    "masses",
    or([P, Q]),
    { given: [R], acceptsInterval: true },
    "first elimination, rival bdd, fallback bounding-bdds",
  ],
  ["pairs", "consistency", or([P, Q]), { given: [R] }, "solver"],
  ["pairs", "masses", HIDDEN, {}, "first elimination, rival bdd"],
  ["pairs", "masses", HIDDEN, { via: "index" }, "hidden literals"],
  ["pairs", "masses", or([P, R]), { via: "diagram" }, "past the bounds"],
  ["pairs", "diagnoses", FALSE, { given: [HIDDEN] }, "rival bdd, fallback correction-sets"],
  ["pairs", "diagnoses", FALSE, { given: [HIDDEN], smallest: true }, "first correction-sets, rival bdd"],
  ["plain", "masses", or([P, Q, R]), {}, "solver"],
  ["plain", "literals", FALSE, { literals: [P], given: [Q, R], searchesHidden: true }, "solver"],
  ["short", "supports", P, {}, "lookup"],
  ["short", "supports", or([P, A]), {}, "rival implicates, fallback widening"],
  ["short", "masses", or([P, A]), { via: "index" }, "stored-bdd"],
  ["short", "masses", FALSE, {}, "stored-bdd"],
  ["short", "masses", Q, {}, "first elimination, fallback stored-bdd"],
  ["short", "masses", Q, { via: "index" }, "fallback stored-bdd"],
  ["tree", "masses", R, {}, "late elimination, rival bdd"],
  ["whole", "masses", P, { via: "search", needsBdd: true }, "rival bdd"],
  ["whole", "count", FALSE, {}, "first elimination"],
  ["pairs", "literals", FALSE, { literals: [HIDDEN] }, "first elimination, rival one-by-one"],
  ["short", "cutSets", Q, { list: "supports" }, "rival correction-sets"],
  ["short", "cutSets", Q, { list: "supports", via: "index" }, "past the bounds"],
  ["short", "masses", R, {}, "first elimination, rival bdd"],
  ["short", "masses", R, { via: "index" }, "past the bounds"],
])("%#: in a %s file, a goal of %s has its plan", (name, kind, hypothesis, options, expected) => {
  expect(spelt(plan({ kind, hypothesis, ...options }, situation(name, options)))).toBe(expected);
});

test("a hidden negation is searched for, but not for a top that the file answers", () => {
  const planned = (name) => spelt(plan(negationOf(P, situation(name), "masses"), situation(name)));
  expect([planned("short"), planned("tree")]).toEqual(["first elimination, rival bdd", "hidden literals"]);
});

const CHAIN = "assume a 0.9\nassume b 0.8\nassume c 0.7\na -> p\np & b -> q\nq & c -> r";

test("every question prints its plan, and does nothing else", async () => {
  const database = await box.compile(CHAIN, { maxHead: 0 });
  const { plan } = await using(database, (kb) => kb.query("r", { plan: true, given: "p", fields: ["support"] }));
  expect(plan.at(0)).toMatchObject({ goal: "consistency", engine: "solver" });
  expect(plan.at(-1)).toMatchObject({ engine: "bounding-bdds", role: "fallback" });
  for (const args of [
    ["query", "r"],
    ["explain", "r"],
    ["importance", "r"],
    ["conflicts"],
    ["diagnose"],
    ["implied"],
  ]) {
    const { stdout } = await box.command([args[0], database, ...args.slice(1), "--plan"]);
    expect(stdout).toMatch(/^Plan:\n +for +engine +role +reason\n {2}\w+/);
  }
  expect((await box.command(["symbols", database, "--plan"])).stdout).toBe("This question needs no engine.\n");
});

test("a file with a bounded order has its literals' BDDs, and a named route never searches", () =>
  box.ask(
    CHAIN,
    async (kb) => {
      expect(await kb.query("r", { fields: ["support"], via: "index" })).toMatchObject({
        support: 0.504,
        via: "index",
      });
      await expect(kb.query("p & r", { via: "index" })).rejects.toMatchObject({ code: "outside-field" });
    },
    { maxOrder: 2 },
  ));

test("a search that outgrows its share of the memory is given all of it", async () => {
  const database = await box.compile(faultTree(260, 5), { maxHead: 0 }, "tree.xml");
  const [{ top }, ask] = [await using(database, (kb) => kb.info({ tops: false })), { fields: ["support"] }];
  const { support } = await using(database, (kb) => kb.query(top[0], ask));
  const kb = await open(database, { workers: 1024, maxMemory: 64 });
  expectClose((await kb.query(top[0], { ...ask, signal: new AbortController().signal })).support, support);
  await kb.close();
});
