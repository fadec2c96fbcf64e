/**
 * The bounds of a field as sizes of literals.
 *
 * While the work goes on, a literal may stand for any of several equivalent ones, or for a clause of a piece that hangs
 * on it. Its size is then the least of theirs, and costs are rounded down, so nothing within the bounds is dropped early.
 * `withinBounds` makes the exact cut at the end.
 */

import type { ClauseSets } from "../diagram/clause-sets.js";
import { withinCost } from "../diagram/cost-bound.js";
import type { Diagram } from "../diagram/diagram.js";
import type { ClauseSet } from "../diagram/node-table.js";
import { MAX_PART, partsOf, type Size, type SizeLimit, sizeOf } from "../diagram/truncation.js";
import { choicesOf, isValue } from "../logic/choices.js";
import type { FieldBounds } from "../logic/field-bounds.js";
import { type Literal, negate, renumber } from "../logic/literal.js";
import type { SymbolInfo } from "../logic/model.js";
import { costOf, Weights } from "../probability/weights.js";
import type { Problem, Task } from "./problem.js";

/** A cut-off is rounded to this many steps while the work goes on, and applied exactly at the end. */
const COST_STEPS = 40;

/** In units of cost: products that agree to ten digits count as equal. */
const ROUNDING = 32;
const TOO_LARGE = sizeOf([MAX_PART, MAX_PART, MAX_PART]);

/** One bound: what each literal costs, in whole numbers, and the most that a clause may. */
interface Measure {
  readonly cost: (literal: Literal) => number;
  readonly most: number;
}

/** For the head, the order and the cut-off; `undefined` where there is no bound. */
export function measuresOf(
  symbols: readonly SymbolInfo[],
  { maxHead, maxOrder, cutOff }: FieldBounds,
): (Measure | undefined)[] {
  const inTail = (literal: Literal): number => Number(symbols[literal >> 1].assumption);
  const improbability = (most: number): Measure => {
    const weights = new Weights(symbols.map((symbol) => symbol.probability));
    return {
      most,
      cost: (literal) => (weights.isKnown(literal) ? Math.min(weights.cost(negate(literal)), most + 1) : 0),
    };
  };
  return [
    maxHead === undefined ? undefined : { most: maxHead, cost: (literal) => 1 - inTail(literal) },
    maxOrder === undefined ? undefined : { most: maxOrder, cost: inTail },
    cutOff ? improbability(costOf(cutOff) + ROUNDING) : undefined,
  ];
}

/** The clauses of a set that are within the bounds, less those that only say that values exclude each other. `order` gives the symbol at each level. */
export function withinBounds(
  sets: ClauseSets,
  set: ClauseSet,
  order: Int32Array,
  symbols: readonly SymbolInfo[],
  bounds: FieldBounds,
): ClauseSet {
  const levelOf = new Map(Array.from(order, (variable, level) => [variable, level]));
  const choices = choicesOf(symbols).map((values) => values.flatMap((value) => levelOf.get(value) ?? []));
  return measuresOf(symbols, bounds).reduce(
    (kept, measure) =>
      measure === undefined
        ? kept
        : withinCost(sets, kept, (literal) => measure.cost(renumber(literal, order)), measure.most),
    sets.without(set, sets.exclusions(choices)),
  );
}

/** The field without the literals that pass a bound all by themselves, and with the values of choices negated only. */
export function usableField({ symbols, field, bounds }: Task): Uint8Array {
  const measures = measuresOf(symbols, bounds).filter((measure) => measure !== undefined);
  return field.map((kept, literal) =>
    Number(kept === 1 && !isValue(literal, symbols) && measures.every(({ cost, most }) => cost(literal) <= most)),
  );
}

const combine = (a: Size, b: Size, how: (x: number, y: number) => number): Size =>
  sizeOf(partsOf(a).map((part, i) => how(part, partsOf(b)[i])));

/** Whether any clause of the field costs too much. A label's head never does, and primes come sooner with no limit. */
function canPass(field: Uint8Array, { cost, most }: Measure): boolean {
  let total = 0;
  for (let literal = 0; literal < field.length && total <= most; literal += 2)
    total += Math.max(field[literal] && cost(literal), field[literal + 1] && cost(literal + 1));
  return total > most;
}

/** The sizes of the symbols' literals; `undefined` if no bound is tight enough to use. */
export function sizeLimitOf({ symbols, field, bounds }: Omit<Task, "cnf">): SizeLimit | undefined {
  const measures = measuresOf(symbols, bounds).map((measure, part): Measure | undefined => {
    if (measure === undefined || measure.most < MAX_PART) return measure;
    if (part < 2) return undefined;
    return { most: COST_STEPS, cost: (literal) => Math.floor((measure.cost(literal) * COST_STEPS) / measure.most) };
  });
  if (measures.every((measure) => measure === undefined)) return undefined;
  const sizeLimit = {
    limit: sizeOf(measures.map((measure) => measure?.most ?? 0)),
    sizes: Int32Array.from(
      field,
      (kept, literal) => kept && sizeOf(measures.map((measure) => measure?.cost(literal) ?? 0)),
    ),
  };
  const cuts = measures.some((measure) => measure !== undefined && canPass(field, measure));
  // A limit that cuts nothing still tells the sieve that the implicates are short.
  return cuts || maxLengthOf(field, sizeLimit) < Number.POSITIVE_INFINITY ? sizeLimit : undefined;
}

/** The same limit over a simplified problem, in which the first member of each class stands for the others. */
export function overClasses(
  { sizes: symbolSizes, limit }: SizeLimit,
  field: Uint8Array,
  classes: ReadonlyMap<number, readonly Literal[]>,
  { variableCount }: Problem,
): SizeLimit {
  const sizes = new Int32Array(2 * variableCount);
  sizes.set(symbolSizes);
  for (const [variable, members] of classes) {
    for (const sign of [0, 1]) {
      const kept = members.map((member) => member ^ sign).filter((literal) => field[literal]);
      sizes[2 * variable + sign] = kept.reduce(
        (least, literal) => combine(least, symbolSizes[literal], Math.min),
        kept.length > 0 ? TOO_LARGE : 0,
      );
    }
  }
  return { sizes, limit };
}

/** At most the size of any clause of the set that holds `wanted`, without that literal. Literals are over levels. */
export function leastSizeWith({ nodes, root }: Diagram, wanted: Literal, sizeAt: (literal: Literal) => Size): Size {
  // By node: over all its clauses, and over those that hold the literal.
  const [any, holding] = [new Int32Array(nodes.length >> 2), new Int32Array(nodes.length >> 2).fill(TOO_LARGE)];
  for (let at = 4; at < nodes.length; at += 4) {
    any[at >> 2] = TOO_LARGE;
    for (let child = 0; child < 3; child++) {
      const [below, literal] = [nodes[at + 1 + child], child < 2 ? 2 * nodes[at] + child : -1];
      if (below === 0) continue;
      const through = (sizes: Int32Array): Size =>
        child < 2 ? combine(sizes[below >> 2], sizeAt(literal), (x, y) => x + y) : sizes[below >> 2];
      any[at >> 2] = combine(any[at >> 2], through(any), Math.min);
      holding[at >> 2] = combine(holding[at >> 2], literal === wanted ? any[below >> 2] : through(holding), Math.min);
    }
  }
  return holding[root >> 2];
}

/** The most literals that an implicate within the limit can have; infinite if some literal counts for nothing. */
export function maxLengthOf(field: Uint8Array, sizeLimit: SizeLimit | undefined): number {
  if (sizeLimit === undefined) return Number.POSITIVE_INFINITY;
  let [hasHead, hasTail] = [false, false];
  for (let literal = 0; literal < field.length; literal++) {
    if (field[literal] === 0) continue;
    const [head, order] = partsOf(sizeLimit.sizes[literal]);
    if (head + order === 0) return Number.POSITIVE_INFINITY;
    if (head > 0) hasHead = true;
    else hasTail = true;
  }
  const [maxHead, maxOrder] = partsOf(sizeLimit.limit);
  return (hasHead ? maxHead : 0) + (hasTail ? maxOrder : 0);
}

export function renumberSizes(sizeLimit: SizeLimit | undefined, variables: ArrayLike<number>): SizeLimit | undefined {
  if (sizeLimit === undefined) return undefined;
  const sizes = new Int32Array(2 * variables.length).map((_, literal) => sizeLimit.sizes[renumber(literal, variables)]);
  return { sizes, limit: sizeLimit.limit };
}
