/** The nodes of a derivation, and what the proof of one rests on. */
import type { Clause, Literal } from "../logic/literal.js";
import type { Skip } from "./skipped.js";

/** The ancestors that a proof was reduced against, deepest first. */
export type Reductions = { readonly ancestor: Goal; readonly rest: Reductions } | null;

/** A literal to be disposed of, and the search's place among the ways to do it. The root is above the top clause. */
export class Goal {
  readonly kind = "goal";
  readonly depth: number;
  /** Nothing else remains to be solved once this is. */
  readonly last: boolean;
  /** The next side clause to try, by its place in the index. */
  next = 0;
  /** It is an ancestor of the literal being solved: a framed literal, in Inoue's terms. */
  open = false;
  /** Whether the search has backtracked past it. */
  retired = false;
  /** Each side clause so far is satisfied by an ancestor or by the autarky. */
  autark = true;
  /** The value of `autark` before the current side clause was tried. */
  wasAutark = true;
  /** Once this goal joins the autarky, the goal whose scope takes over its members: a union-find link. */
  mergedInto: Goal | null = null;

  constructor(
    readonly literal: Literal,
    readonly parent: Goal | null,
    /** The clause it stands in, and its place there. */
    readonly clause: Clause,
    readonly position: number,
    /** What the literals before it rest on: ancestors, and the skipped literals up to this one. */
    readonly reductions: Reductions,
    readonly merged: Skip | null,
    /** The last skip and the size of the autarky when it was selected. */
    readonly skipped: Skip | null,
    readonly autarkySize: number,
  ) {
    this.depth = parent === null ? 0 : parent.depth + 1;
    this.last = parent === null || (parent.last && position === clause.length - 1);
  }
}

export function union(a: Reductions, b: Reductions): Reductions {
  if (a === null || b === null) return a ?? b;
  const deeper: Goal[] = [];
  while (a !== null && b !== null && a !== b) {
    const ancestor: Goal = a.ancestor.depth > b.ancestor.depth ? a.ancestor : b.ancestor;
    deeper.push(ancestor);
    if (a.ancestor === ancestor) a = a.rest;
    if (b.ancestor === ancestor) b = b.rest;
  }
  return deeper.reduceRight<Reductions>((rest, ancestor) => ({ ancestor, rest }), a ?? b);
}

/** Sorts its argument. */
export function reductionsOf(ancestors: Goal[]): Reductions {
  ancestors.sort((a, b) => a.depth - b.depth);
  return ancestors.reduce<Reductions>((rest, ancestor) => ({ ancestor, rest }), null);
}
