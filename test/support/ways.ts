/** Every way of making a bounded file. */
import fc from "fast-check";
import { JOBS } from "../../src/compile/jobs.js";
import { printLiteral } from "../../src/logic/print.js";
import { localResources } from "../../src/pool/resources.js";
import { kbOf, literals, VARIABLES } from "./random.ts";
import { tuned } from "./tune.ts";

const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
export const bounds = fc
  .record({
    maxHead: maybe(fc.constantFrom(0, 1, 1, 1, 2, 3)),
    maxOrder: maybe(fc.nat(2)),
    cutOff: fc.option(fc.constantFrom(0.01, 0.05, 0.1, 0.5, 1), { nil: undefined, freq: 2 }),
  })
  .filter((limits) => Object.values(limits).some((value) => value !== undefined));
export const kept = maybe(fc.array(literals(VARIABLES), { minLength: 1, maxLength: 4 }));

const EAGER = { table: { stepsPerTick: 2 }, simplify: { minClausesForBackbone: 0 } };
/** Tunables and a method. */
export const WAYS = {
  "as it comes": [{}, "auto"],
  "truncating Theorem 11": [{ ...EAGER, bounded: { fewLabels: 0 } }, "incremental"],
  "bounded primes": [{ bounded: { fewLabels: 0 } }, "direct"],
  "the sieve": [{ bounded: { maxSievedLength: 9, fewLabels: 0 } }, "auto"],
  "a race": [{ ...EAGER, race: { budgetScale: 0 }, schedule: { firstTurn: 40 } }, "auto"],
  "labels apart": [{ bounded: { togetherSteps: -1e9, maxMergedImplicates: 0 } }, "auto"],
  "labels merged": [{ bounded: { togetherSteps: -1e9 } }, "auto"],
  "labels with no exact BDD": [{ bounded: { togetherSteps: -1e9, exactShare: -1 } }, "auto"],
  "labels with bounding BDDs": [
    { bounded: { togetherSteps: -1e9, exactShare: -1, maxNodes: 1, maxProbes: 0 } },
    "auto",
  ],
};

let made = 0;

/** In this thread, where the tunables count. */
export async function compileBy(box, way, base, limits, keep) {
  const [tunables, method] = WAYS[way];
  const temporary = box.write(`way${made++}.db`, "");
  const sources = [{ file: "base.kb", bytes: Buffer.from(kbOf(base)) }];
  const recipe = { bounds: limits, keep: keep?.map((literal) => printLiteral(literal, base.symbols)) ?? [], hide: [] };
  await tuned(tunables, () =>
    JOBS.compile({ temporary, method, sources, recipe, fingerprint: "", resources: localResources(2 ** 30) }),
  );
  return temporary;
}

/** The implicates that a bounded file must hold. */
export function withinBounds(oracle, { maxHead = 99, maxOrder = 99, cutOff = 0 }, keep) {
  const inField = (clause) => {
    const tail = clause.filter((literal) => oracle.symbols[literal >> 1].assumption);
    const head = clause.filter((literal) => !tail.includes(literal));
    const probability = oracle.prior(tail.map((literal) => literal ^ 1));
    return (
      head.length <= maxHead &&
      tail.length <= maxOrder &&
      probability >= cutOff * (1 - 1e-12) &&
      head.every((literal) => keep?.includes(literal) ?? true)
    );
  };
  return oracle.named(oracle.primeImplicates().filter(inField));
}
