/** Local computation against enumeration, and against the BDD. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { fingerprintOf } from "../../src/elimination/circuit.js";
import { CircuitMasses, Evaluated } from "../../src/elimination/circuit-masses.js";
import { withDetermined } from "../../src/elimination/determined.js";
import { propagate } from "../../src/elimination/eliminate.js";
import { arranged } from "../../src/elimination/long-clauses.js";
import { networkOf, valuesOf, variableIn } from "../../src/elimination/network.js";
import { count, iff } from "../../src/logic/formula.js";
import { printFormula, printLiteral } from "../../src/logic/print.js";
import { localResources } from "../../src/pool/resources.js";
import { degreeOf } from "../../src/probability/masses.js";
import { Weights } from "../../src/probability/weights.js";
import { finish } from "../../src/schedule/scheduler.js";
import { bayesianKb, networkKb } from "../support/networks.ts";
import { holds, Oracle, range } from "../support/oracle.ts";
import { bases, basesWithChoices, formulas, kbOf, literals, VARIABLES } from "../support/random.ts";
import { expectClose, sandbox } from "../support/sandbox.ts";
import { tuned } from "../support/tune.ts";

const box = sandbox();
const RUNS = Number(process.env.RUNS ?? 100);
const idle = () => {};
const SEARCHED = { maxHead: 0, maxOrder: 0 };

/** Random clauses seldom determine anything, so some bases also get gates and a group of propositions. */
const structured = fc
  .tuple(
    fc.oneof(bases, basesWithChoices),
    fc.array(fc.tuple(fc.nat(), formulas(VARIABLES, 1)), { maxLength: 3 }),
    fc.nat(3),
  )
  .map(([{ symbols, formulas: all }, gates, size]) => {
    const propositions = range(VARIABLES).filter((v) => !symbols[v].assumption);
    if (propositions.length === 0) return { symbols, formulas: all };
    const group =
      size > 1
        ? [
            count(
              1,
              1,
              propositions.slice(0, size).map((v) => 2 * v),
            ),
          ]
        : [];
    const defined = gates.map(([at, body]) => iff(2 * propositions[at % propositions.length], body));
    return { symbols, formulas: [...all.slice(0, 4), ...group, ...defined] };
  });

/** Long clauses, collections and pauses, on bases this small. */
const settings = fc.constantFrom(
  {},
  { elimination: { maxClause: 2 } },
  { elimination: { maxClause: 2 }, table: { minCollected: 1, stepsPerTick: 2 }, schedule: { firstTurn: 3 } },
);

test("every sound split into counted and existential variables gives the degrees of all literals", async () => {
  const property = fc.asyncProperty(structured, fc.nat(127), settings, (base, mask, tunables) =>
    tuned(tunables, () => {
      const oracle = new Oracle(base.symbols, base.formulas);
      const network = networkOf(
        { ...base, statements: base.formulas.map((formula) => ({ formula })) },
        (v) => base.symbols[v].assumption,
      );
      const assumed = oracle.assumptions.reduce((bits, v) => bits | (1 << v), 0);
      const isDetermined = (variable) =>
        valuesOf(network, variable).every((value) =>
          oracle.models.every((a) =>
            oracle.models.every((b) => (a ^ b) & assumed || holds(value, a) === holds(value, b)),
          ),
        );
      const variables = [...new Set(range(VARIABLES).map((v) => variableIn(network, 2 * v)))];
      const found = withDetermined(network, idle).kinds;
      for (const v of variables) if (found[v] === "determined") expect(isDetermined(v)).toBe(true);

      const kinds = network.kinds.map((kind, v) =>
        kind === "existential" && variables.includes(v) && (mask >> v) & 1 && isDetermined(v) ? "determined" : kind,
      );
      const clauses = [...network.clauses, ...variables.map((v) => [2 * v, 2 * v + 1])];
      const ordered = finish(arranged({ ...network, kinds, clauses }, variables.at(-1), undefined, idle));
      const weights = new Weights(
        base.symbols.map(({ probability }) => probability ?? 1),
        oracle.choices,
      );
      const fingerprints = (values) => values.map((value) => fingerprintOf(weights.exact(value)));
      const circuit = finish(propagate(ordered, range(2 * VARIABLES), fingerprints, localResources(2 ** 30), idle));
      const evaluated = new Evaluated(circuit, weights, idle);
      for (const [literal, marginal] of circuit.marginals) {
        const degree = degreeOf(new CircuitMasses(evaluated, marginal), "proved");
        expectClose(degree === "impossible evidence" ? null : degree, oracle.support(literal));
      }
      expect(circuit.marginals.size).toBe(2 * VARIABLES);
    }),
  );
  await fc.assert(property, { numRuns: 3 * RUNS });
});

function expectSame(actual, expected) {
  if (typeof expected === "number") expect(Math.abs(actual - expected)).toBeLessThanOrEqual(1e-13 * Math.abs(expected));
  if (typeof expected !== "object" || expected === null)
    return expect(typeof expected === "number" ? typeof actual : actual).toBe(
      typeof expected === "number" ? "number" : expected,
    );
  for (const key in expected) expectSame(actual[key], expected[key]);
}

const byName = (rows) => rows && Object.fromEntries(rows.map((row) => [row.assumption ?? row.literal, row]));

test("every question gets the answers of the stored implicates, with evidence, changes and unknown probabilities", async () => {
  const change = fc.tuple(fc.nat(), fc.constantFrom(0, 1, 1e-30, 0.999999999999, 0.4));
  const property = fc.asyncProperty(
    structured,
    formulas(VARIABLES),
    fc.array(formulas(VARIABLES, 1), { maxLength: 1 }),
    fc.array(change, { maxLength: 2 }),
    fc.option(fc.nat(VARIABLES - 1), { freq: 2 }),
    settings,
    async (base, hypothesis, evidence, changes, unknown, tunables) => {
      const oracle = new Oracle(base.symbols, [...base.formulas, ...evidence]);
      fc.pre(oracle.models.length > 0);
      const symbols = base.symbols.map((symbol, v) =>
        v === unknown && !symbol.choice ? { ...symbol, probability: null } : symbol,
      );
      const [text, ...given] = [hypothesis, ...evidence].map((formula) => printFormula(formula, symbols));
      const nameAt = (at) => symbols[oracle.assumptions[at % oracle.assumptions.length]]?.name;
      // The last two differ in one value, so the second is answered from the first's circuit.
      const changed = changes
        .filter(([at]) => nameAt(at))
        .map(([at, value]) => ({ [nameAt(changes[0][0])]: value, at }));
      await box.ask(kbOf({ ...base, symbols }), async (kb) => {
        for (const probabilities of [undefined, ...changed.map(({ at: _, ...rest }) => rest)]) {
          const ask = async (via) => {
            const options = { given, probabilities, via, all: true };
            const {
              via: _,
              notes: __,
              ...degrees
            } = await kb.query(text, { ...options, fields: ["support", "plausibility", "conflict", "evidence"] });
            const { sensitivity } = await kb.query(text, { ...options, fields: [], sensitivity: true });
            const { posteriors } = await kb.diagnose({ ...options, fields: ["posteriors"] });
            const { importance } = await kb.importance(text, options);
            const { implied } = await kb.implied(options);
            const derivatives = { sensitivity: byName(sensitivity), importance: byName(importance) };
            return {
              ...degrees,
              evidence: degrees.evidence && Number(degrees.evidence),
              posteriors,
              implied: byName(implied),
              count: implied.length,
              derivatives,
            };
          };
          const expected = await ask("auto");
          const actual = await tuned(tunables, () => ask("search"));
          const isUnknown = symbols.some((symbol) => symbol.assumption && symbol.probability === null);
          expectSame(actual, expected);
          if (!isUnknown && probabilities === undefined) expectClose(actual.support, oracle.support(hypothesis));
        }
      });
    },
  );
  await fc.assert(property, { numRuns: RUNS });
});

test("a count is the number of assignments to the kept symbols that extend to a model", async () => {
  const kept = fc.option(fc.array(literals(VARIABLES), { minLength: 1, maxLength: 4 }));
  const property = fc.asyncProperty(
    structured,
    kept,
    fc.array(formulas(VARIABLES, 1), { maxLength: 1 }),
    settings,
    async (base, keep, evidence, tunables) => {
      const { models } = new Oracle(base.symbols, [...base.formulas, ...evidence]);
      const isKept = (v) => base.symbols[v].assumption || (keep?.some((literal) => literal >> 1 === v) ?? true);
      const mask = range(VARIABLES).reduce((bits, v) => bits | (isKept(v) << v), 0);
      const given = evidence.map((formula) => printFormula(formula, base.symbols));
      const options = { keep: keep?.map((literal) => printLiteral(literal, base.symbols)) };
      const { count } = await box.ask(kbOf(base), (kb) => tuned(tunables, () => kb.count({ given })), options);
      expect(count).toBe(String(new Set(models.map((model) => model & mask)).size));
    },
  );
  await fc.assert(property, { numRuns: RUNS });
});

test("a count has as many digits as it needs, and the command prints it", async () => {
  const database = await box.compile(
    range(100)
      .map((i) => `a${i} | b${i}`)
      .join("\n"),
  );
  expect((await box.command(["count", database, "--json"])).stdout).toBe(`{"count":"${3n ** 100n}"}\n`);
  expect((await box.command(["count", database, "--given", "!a0 & !b0"])).stdout).toMatch(/kept symbols: 0\n$/);
});

test("degrees keep their digits however near 0 or 1 the conflict is", async () => {
  const rare = range(30).flatMap((i) => [`assume a${i} 1e-30`, `a${i} <-> p${i}`]);
  await box.ask(
    [...rare, "assume b 0.25", "b -> q"].join("\n"),
    async (kb) => {
      const fields = ["support", "conflict", "evidence"];
      const all = await kb.query("q", { given: range(30).map((i) => `p${i}`), fields });
      expect(all).toMatchObject({ support: 0.25, evidence: "1e-900", via: "search" });
      expectClose((await kb.query("q", { given: "!p0 | !p1 | !p2", fields })).conflict, 1e-90);
      const { posteriors } = await kb.diagnose({ given: "p0 & p1 | b", fields: ["posteriors"] });
      expectClose(posteriors.a0, 1e-30);
      const { importance } = await kb.importance("p0 & p1 | q");
      expectClose(importance.find(({ assumption }) => assumption === "b").rrw, 0.25e60);
    },
    SEARCHED,
  );
});

test("a ladder has the reliability that its recurrence gives", async () => {
  const [rungs, p] = [60, 0.9];
  const links = range(rungs).flatMap((i) => [`u${i},v${i}`, ...(i > 0 ? [`u${i - 1},u${i}`, `v${i - 1},v${i}`] : [])]);
  const { text, nodes } = networkKb(["from,to,probability", ...links.map((link) => `${link},${p}`)].join("\n"), "u0");
  // All nodes so far are joined, or they make two parts that each hold one end of the last rung.
  let [joined, parted] = [p, 1 - p];
  for (let i = 1; i < rungs; i++)
    [joined, parted] = [
      joined * (p * p + 2 * p * (1 - p) * p) + parted * p ** 3,
      (joined * 2 * p * (1 - p) + parted * p * p) * (1 - p),
    ];
  const { support } = await box.ask(text, (kb) => kb.query(nodes.join(" & "), { fields: ["support"] }), SEARCHED);
  expectClose(support, joined);
});

test("a finding updates its cause, whatever other findings there are", async () => {
  const finding = (i) => `variable f${i} { type discrete [ 2 ] { on, off }; }
    probability ( f${i} | c ) { (x) 0.9, 0.1;\n (y) 0.2, 0.8;\n (z) 0, 1; }`;
  const bif = `variable c { type discrete [ 3 ] { x, y, z }; } probability ( c ) { table 0.5, 0.3, 0.2; }`;
  const text = bayesianKb([bif, ...range(40).map(finding)].join("\n"));
  const answer = await box.ask(
    text,
    (kb) => kb.query('"c=x"', { given: '"f7=on"', fields: ["support", "plausibility", "conflict"] }),
    SEARCHED,
  );
  expect(answer).toMatchObject({ support: 45 / 51, plausibility: 45 / 51, conflict: 0.49 });
});

test("an unknown probability that cancels, and a choice in thirds, leave the derivatives exact", async () => {
  const text = "assume a 0.3\nassume u\nu -> q\n!u -> r\na & q -> p\na & r -> p\nq & r -> s";
  const ask = (kb) => kb.query("p", { fields: [], sensitivity: true });
  expect((await box.ask(text, ask, SEARCHED)).sensitivity).toMatchObject([{ derivative: 1 }, { derivative: 0 }]);
  const thirds = "choose x: a 1/3, b 1/3, c 1/3\nassume t 0.4\nx.a & t -> p\nx.b & !t -> p";
  const { sensitivity } = await box.ask(thirds, ask, SEARCHED);
  expect(sensitivity.find(({ assumption }) => assumption === "t").derivative).toBe(0);
});
