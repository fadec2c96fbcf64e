/**
 * The degrees of support of many single literals under one evidence.
 *
 * Where the evidence is a list of literals, one walk of the diagram finds all their labels: it keeps the implicates that
 * have at most one proposition literal beside those of ¬e, and crosses the latter out. Otherwise each is asked in turn.
 */

import { complement } from "../diagram/bdd.js";
import { extract, literalsIn } from "../diagram/diagram.js";
import { lookup } from "../diagram/lookup.js";
import { Op } from "../diagram/node-table.js";
import { roomOf, sizeOf, Truncation } from "../diagram/truncation.js";
import { isBounded } from "../logic/field-bounds.js";
import { and, asClause, FALSE } from "../logic/formula.js";
import { type Literal, negate } from "../logic/literal.js";
import { ByDiagram } from "./degrees.js";
import type { Interval } from "./finding.js";
import type { Asking, Inquiry } from "./inquiry.js";
import type { Route } from "./routes/names.js";

export interface LiteralDegree {
  readonly support: number | null;
  /** Where the support is out of reach. */
  readonly bounds?: Interval;
}

/** `undefined` where the time of a search has run out. */
export type DegreeOf = (literal: Literal) => LiteralDegree | undefined;

const [NONE, CERTAIN] = [{ support: 0 }, { support: 1 }];

/** Tells each walk's sizes apart in a table's cache. */
let walks = 0;

function inOneWalk(inquiry: Inquiry, denial: readonly Literal[]): DegreeOf | undefined {
  const { space, stored, cutsTails } = inquiry.base;
  const head = denial.filter((literal) => !stored.symbols[literal >> 1].assumption);
  const isStored =
    head.length < (stored.bounds.maxHead ?? Number.POSITIVE_INFINITY) && head.every((literal) => stored.field[literal]);
  if (!isStored || cutsTails || !stored.labels.isEmpty) return undefined;
  const conditioning = inquiry.about(FALSE).cases()?.conditioning;
  if (conditioning === undefined) return undefined;
  const { sets, bdds, isAssumption } = space;
  const denied = denial.map((literal) => space.toLevels(literal));
  const sizes = new Int32Array(2 * isAssumption.length).map((_, literal) => sizeOf([1 - isAssumption[literal >> 1]]));
  for (const literal of denied) sizes[literal] = 0;
  const short = new Truncation(sets, sizes).truncate(space.implicates, roomOf(sizeOf([1])), ++walks);
  const labels = lookup(sets, new Uint8Array(isAssumption.length).fill(1), short, sets.clause(denied), Op.crossOut);
  const supported = new Set(literalsIn(extract(space.table, labels)));
  return (literal) => {
    const own = space.toLevels(literal);
    if (!supported.has(own)) return NONE;
    return { support: conditioning.degree(complement(bdds.ofClauses(sets.select(labels, own)))) };
  };
}

/** With no assumptions, the literals that follow are the backbone, which the solver finds without asking for each. */
function byBackbone(inquiry: Inquiry, literals: readonly Literal[]): DegreeOf {
  const { search } = inquiry.base;
  inquiry.searchResources();
  inquiry.about(FALSE);
  const backbone = new Set(search.backbone(inquiry.evidence.formulas, literals));
  return (literal) => (backbone.has(literal) ? CERTAIN : NONE);
}

/** Whether the evidence is consistent but has probability 0. That takes an assumption of probability 0 or 1. */
function hasProbabilityZero(inquiry: Inquiry, asking: Asking): boolean {
  const { space } = inquiry.base;
  const weights = inquiry.weightsIn(space);
  const certain = space.assumptions
    .flatMap((level) => [2 * level, 2 * level + 1])
    .filter((literal) => weights.probability(negate(literal)).isZero);
  if (certain.length === 0) return false;
  const finding = inquiry.about(FALSE, asking);
  const cases = finding.searched ? undefined : finding.cases();
  if (cases !== undefined) return cases.conditioning.measured.holds.isZero;
  const given = [...inquiry.evidence.formulas, ...certain.map((literal) => space.toSymbols(literal))];
  return !inquiry.base.search.isSatisfiable(and(given));
}

/** `literals` are the proposition literals that will be asked for, each once. */
export function literalDegrees(inquiry: Inquiry, literals: readonly Literal[], via: Route = "auto"): DegreeOf {
  const { stored, assumptionCount } = inquiry.base;
  const denial = asClause(inquiry.evidence.denial);
  const isKept = literals.every((literal) => stored.field[literal]);
  const maySearch = via === "search" || (via === "auto" && (!isKept || isBounded(stored.bounds)));
  if (hasProbabilityZero(inquiry, { share: 1 / (literals.length + 1), searchesHidden: maySearch }))
    return () => ({ support: inquiry.notes.undefinedDegree() });
  const walked =
    denial !== null && isKept && (via === "auto" || via === "diagram") ? inOneWalk(inquiry, denial) : undefined;
  const degrees = new ByDiagram(inquiry.notes);
  let left = literals.length;
  const inTurn: DegreeOf = (literal) => {
    if (inquiry.isLate) return undefined;
    // Up to three times its part of the time, since most need far less.
    const finding = inquiry.about(literal, { share: Math.min(1, 3 / left--), searchesHidden: maySearch });
    const support = degrees.support(finding);
    return support === null && finding.cases() === undefined ? { support, bounds: finding.interval() } : { support };
  };
  const degreeOf = walked ?? (maySearch && assumptionCount === 0 ? byBackbone(inquiry, literals) : inTurn);
  const denied = new Set(denial);
  if (degreeOf === inTurn) inquiry.about(FALSE, { searchesHidden: maySearch });
  return (literal) => (denied.has(negate(literal)) ? CERTAIN : denied.has(literal) ? NONE : degreeOf(literal));
}
