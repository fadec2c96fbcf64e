/** The engine that reads the stored implicates, by Theorem 6. */

import { complement } from "../diagram/bdd.js";
import { EMPTY_CLAUSE } from "../diagram/clause-sets.js";
import { extract, literalsIn } from "../diagram/diagram.js";
import { lookup } from "../diagram/lookup.js";
import { type ClauseSet, Op } from "../diagram/node-table.js";
import { roomOf, sizeOf, Truncation } from "../diagram/truncation.js";
import { upTo } from "../logic/completeness.js";
import { asClause, type Formula } from "../logic/formula.js";
import { type Literal, negate } from "../logic/literal.js";
import { degreeOf } from "../probability/masses.js";
import { literalsHeld } from "../query/family.js";
import type { QuasiSupports } from "../query/listing.js";
import { bounded, exact } from "../schedule/scheduler.js";
import { withinBounds } from "../solve/sizes.js";
import { BddMasses, type ConsistentCases } from "./bdd-masses.js";
import { eachLiteral } from "./each-literal.js";
import type { Context, Engine, LiteralDegrees } from "./engine.js";
import { fromQuasiSupports, UnderEvidence } from "./from-quasi-supports.js";
import { Lookup } from "./theorem-6.js";

/** With a label, the implicates are read from the diagram that it has of its own. */
function start(context: Context, label: Literal | undefined): UnderEvidence {
  const { base, evidence, only, via, containing } = context;
  const space = label === undefined ? base.space : base.labelSpace(label);
  const clause = typeof only === "object" ? asClause(evidence.orDenial(only.supportsOf)) : null;
  const isHead = clause?.every((literal) => !base.stored.symbols[literal >> 1].assumption) ?? false;
  // The rows under one head are all prime, so those with a literal can be read without the others.
  const isOneHead = evidence.given.length === 0 && (only === "contradictions" || (isHead && clause?.length === 1));
  const [held] = isOneHead ? literalsHeld(base.stored, containing) : [];
  const route = via === "index" || via === "diagram" ? via : "auto";
  const reader = new Lookup(space, route, isHead, held === undefined ? undefined : negate(held));
  const find = (formula: Formula): ClauseSet[] => {
    const factors = reader.factors(formula);
    context.took(reader.via);
    return factors;
  };
  return new UnderEvidence(context, space, find, true);
}

/** The consistent configurations, by lookup in the main diagram or its rows. */
export const consistentByLookup = (context: Context): ConsistentCases => context.remember(start, undefined).consistent;

/** A product of bounded sets may pass the bounds, and what does so need not be minimal. */
function withinStoredBounds(found: QuasiSupports): QuasiSupports {
  const { sets, order, base } = found.space;
  const { maxOrder = 0, cutOff } = base.bounds;
  const within = (set: ClauseSet): ClauseSet =>
    withinBounds(sets, set, order, base.symbols, { ...base.bounds, maxHead: undefined });
  const quasiSupports = found.factors.reduce((product, factor) => within(sets.product(product, factor)), EMPTY_CLAUSE);
  return {
    ...found,
    factors: [quasiSupports],
    contradictions: within(found.contradictions),
    completeness: upTo(cutOff === undefined ? maxOrder : 0),
  };
}

/** Tells each walk's sizes apart in a table's cache. */
let walks = 0;

/**
 * Where the evidence is a list of literals, one walk of the diagram finds the labels of all literals: it keeps the
 * implicates that have at most one proposition literal beside those of ¬e, and crosses the latter out.
 */
function inOneWalk(context: Context): LiteralDegrees {
  const consistent = consistentByLookup(context);
  const { space } = context.base;
  const { sets, bdds, isAssumption } = space;
  const denied = (asClause(context.evidence.denial) ?? []).map((literal) => space.toLevels(literal));
  const sizes = new Int32Array(2 * isAssumption.length).map((_, literal) => sizeOf([1 - isAssumption[literal >> 1]]));
  for (const literal of denied) sizes[literal] = 0;
  const short = new Truncation(sets, sizes).truncate(space.implicates, roomOf(sizeOf([1])), ++walks);
  const labels = lookup(sets, new Uint8Array(isAssumption.length).fill(1), short, sets.clause(denied), Op.crossOut);
  const supported = new Set(literalsIn(extract(space.table, labels)));
  return (literal) => {
    const atLevel = space.toLevels(literal);
    if (!supported.has(atLevel)) return 0;
    return degreeOf(new BddMasses(consistent, complement(bdds.ofClauses(sets.select(labels, atLevel)))), "proved");
  };
}

export const LOOKUP: Engine = {
  ...fromQuasiSupports(start),
  supports({ hypothesis }, { context, label }) {
    const found = context.remember(start, label).quasiSupports(hypothesis);
    return context.base.cutsTails ? bounded(withinStoredBounds(found), "bounds") : exact(found);
  },
  literals: ({ literals }, run) =>
    eachLiteral(literals, inOneWalk(run.context), () => run.context.base.space.table.steps, run),
};
