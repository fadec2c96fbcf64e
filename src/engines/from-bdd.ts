/** What any engine can reach once it has the BDDs of a hypothesis: masses, cut sets and diagnoses. */

import { complement } from "../diagram/bdd.js";
import { NO_CLAUSES } from "../diagram/clause-sets.js";
import { extract, insert, shortestSizes } from "../diagram/diagram.js";
import { faultSets } from "../diagram/fault-sets.js";
import type { Bdd, ClauseSet } from "../diagram/node-table.js";
import { ALL, upTo } from "../logic/completeness.js";
import type { Formula } from "../logic/formula.js";
import { type Literal, negate } from "../logic/literal.js";
import type { Resources } from "../pool/resources.js";
import { type Degree, degreeOf } from "../probability/masses.js";
import { DiagramSpace } from "../query/diagram-space.js";
import type { Listing } from "../query/listing.js";
import { exact, tried, type Work } from "../schedule/scheduler.js";
import { inTurns } from "../schedule/turns.js";
import { BddMasses, ConsistentCases } from "./bdd-masses.js";
import type { Engine, Run } from "./engine.js";

/** The steps that the sets of faults of every size may take, when only the short ones are to be listed. */
const ALL_FAULT_SETS_STEPS = 8_000_000;

/** The sign of a variable that has no fault. */
const NORMAL = 2;

/**
 * The minimal sets of faults that put the assumptions among the configurations `f`. Sets of more than `maxSize` are
 * worked out only if that is quick, to be counted.
 */
function* faultListing(
  { space, weights }: ConsistentCases,
  f: Bdd,
  faults: readonly Literal[],
  maxSize: number | undefined,
): Work<Listing> {
  const { table, sets, bdds } = space;
  const signs = new Uint8Array(space.order.length).fill(NORMAL);
  for (const fault of faults) signs[space.levelOf[fault >> 1]] = fault & 1;
  // A choice has its normal value just when it has no other, so that value need not be named.
  const normal = weights.choices.flat().filter((level) => signs[level] === NORMAL);
  const where = normal.reduce((g, level) => bdds.exists(g, level), bdds.and(f, space.possible));
  const upToSize = (size?: number): Work<ClauseSet> => inTurns(table, () => faultSets(sets, where, signs, size));
  if (maxSize === undefined) return { space, weights, completeness: ALL, set: yield* upToSize() };
  const { value: all } = yield* tried(upToSize(), ALL_FAULT_SETS_STEPS);
  if (all !== undefined) return { space, weights, completeness: ALL, set: all };
  return { space, weights, completeness: upTo(maxSize), set: yield* upToSize(maxSize) };
}

function smallestOf(listing: Listing): Listing {
  if (listing.set === NO_CLAUSES) return listing;
  const diagram = extract(listing.space.table, listing.set);
  const set = listing.space.sets.upTo(listing.set, shortestSizes(diagram)[diagram.root >> 2]);
  return { ...listing, set, completeness: ALL };
}

/** The degree of the union of the sets that hold the fault. Each union is built in a table of its own, and then dropped. */
function* unionHolding(
  fault: Literal,
  set: ClauseSet,
  { space, weights, bdd }: ConsistentCases,
  resources: Resources,
): Work<Degree> {
  const literal = space.toLevels(fault);
  const holding = space.sets.select(set, negate(literal));
  if (holding === NO_CLAUSES) return 0;
  const apart = new DiagramSpace(space.base, space.order, space.budget);
  const { table, bdds } = apart;
  const sets = insert(table, extract(space.table, holding));
  const consistent = insert(table, extract(space.table, bdd));
  const measured = (): Degree => {
    const union = bdds.and(bdds.literal(literal), complement(bdds.ofClauses(sets)));
    return degreeOf(new BddMasses(new ConsistentCases(apart, weights, consistent, false), union), "proved");
  };
  return yield* inTurns(table, measured, { resources, otherBytes: () => space.table.bytes });
}

/** Gives the BDDs of a hypothesis, or `undefined` if it has none. */
export type BddSource = (hypothesis: Formula, run: Omit<Run<"masses">, "offer">) => Work<BddMasses | undefined>;

export const fromBdd = (
  source: BddSource,
): Required<Pick<Engine, "masses" | "cutSets" | "cutSetUnions" | "diagnoses">> => ({
  *masses({ hypothesis }, run) {
    const masses = yield* source(hypothesis, run);
    return masses && exact(masses);
  },

  *cutSets({ hypothesis, list, maxSize }, run) {
    const masses = yield* source(hypothesis, run);
    if (masses === undefined) return undefined;
    const f = list === "quasiSupports" ? masses.proving : masses.bddOf(list === "supports" ? "proved" : "conflict");
    return exact(yield* faultListing(masses.consistent, f, run.context.base.faults(), maxSize));
  },

  *cutSetUnions({ hypothesis, variables }, run) {
    const masses = yield* source(hypothesis, run);
    if (masses === undefined) return undefined;
    const faults = run.context.base.faults();
    const { set } = yield* faultListing(masses.consistent, masses.bddOf("proved"), faults, undefined);
    const faultOf = new Map(faults.map((fault) => [fault >> 1, fault]));
    const found = { support: degreeOf(masses, "proved"), unions: new Map<number, Degree>() };
    run.offer(() => found);
    for (const variable of variables) {
      const fault = faultOf.get(variable);
      const union =
        fault === undefined ? exact(0) : yield* tried(unionHolding(fault, set, masses.consistent, run.resources()));
      if (union.kind === "exact") found.unions.set(variable, union.value);
      else if (union.reason === "time") break;
    }
    return exact(found);
  },

  *diagnoses({ hypothesis, faults, smallest, maxSize }, run) {
    const consistent = (yield* source(hypothesis, run))?.consistent;
    if (consistent === undefined) return undefined;
    const { space, weights, bdd } = consistent;
    // Negated, as every family is here, the prime implicants of ¬φ_○ are the prime implicates of φ_○.
    const all = faults
      ? yield* faultListing(consistent, bdd, run.context.base.faults(), maxSize)
      : { space, weights, completeness: ALL, set: yield* inTurns(space.table, () => space.primes(complement(bdd))) };
    return exact(smallest ? smallestOf(all) : all);
  },
});
