/**
 * The skipped literals of a derivation, and the forbidden sets: those that must not all be skipped together.
 *
 * A derivation is pointless once a known clause subsumes what it has skipped. Each forbidden set watches one literal
 * that is not skipped, so a skip visits only the sets watching it and backtracking visits none. The skipped literals
 * are a linked stack, and a forbidden set is a stretch of it: recording one copies nothing.
 */
import { ascending, type Clause, type Literal } from "../logic/literal.js";
import type { StepCounter } from "./step-counter.js";

export interface Skip {
  readonly kind: "skip";
  readonly literal: Literal;
  readonly below: Skip | null;
  readonly height: number;
  undone: boolean;
}

/** A set is forbidden until its owner is retired, but only while the owner's parent is open. */
interface Owner {
  readonly retired: boolean;
  readonly parent: { readonly open: boolean } | null;
}

/** The literals from `top` down to, but not including, `end`. */
interface Forbidden {
  readonly top: Skip;
  readonly end: Skip | null;
  readonly owner: Owner;
  watched: Skip;
}

const FOREVER: Owner = { retired: false, parent: null };

export const later = (a: Skip | null, b: Skip | null): Skip | null =>
  a === null || (b !== null && b.height > a.height) ? b : a;

const onto = (below: Skip | null, literal: Literal): Skip => ({
  kind: "skip",
  literal,
  below,
  height: (below?.height ?? 0) + 1,
  undone: false,
});

export class Skipped {
  top: Skip | null = null;
  readonly #skips: (Skip | null)[];
  readonly #watchers: (Forbidden[] | null)[];
  /** The length at which a list of watchers is next cleared of retired sets. */
  readonly #sweepAt: Int32Array;
  readonly #counter: StepCounter;

  /** Pre: no known clause is empty. */
  constructor(literalCount: number, known: readonly Clause[], counter: StepCounter) {
    this.#skips = new Array(literalCount).fill(null);
    this.#watchers = new Array(literalCount).fill(null);
    this.#sweepAt = new Int32Array(literalCount);
    this.#counter = counter;
    for (const clause of known) {
      if (clause.some((literal) => literal >= literalCount)) continue;
      const top = clause.reduce<Skip | null>(onto, null);
      if (top !== null) this.#watch({ top, end: null, owner: FOREVER, watched: top });
    }
  }

  find(literal: Literal): Skip | null {
    return this.#skips[literal];
  }

  /** Skips the literal, unless that would complete a forbidden set. */
  push(literal: Literal): Skip | null {
    const skip = onto(this.top, literal);
    this.#skips[literal] = skip;
    const watchers = this.#watchers[literal] ?? [];
    for (let i = watchers.length - 1; i >= 0; i--) {
      const set = watchers[i];
      this.#counter.step();
      if (!set.owner.retired) {
        // Inactive while the parent is closed. Keep the watch: this skip is undone before the parent reopens.
        if (set.owner.parent?.open === false) continue;
        if (!this.#moveWatch(set)) {
          this.#skips[literal] = null;
          return null;
        }
      }
      watchers[i] = watchers[watchers.length - 1];
      watchers.pop();
    }
    this.top = skip;
    return skip;
  }

  /** Pre: `skip` is on top of the stack. */
  pop(skip: Skip): void {
    skip.undone = true;
    this.#skips[skip.literal] = null;
    this.top = skip.below;
  }

  /** Forbids the literals skipped since `end`. Pre: the top skip is popped before another is pushed. */
  forbid(end: Skip | null, owner: Owner = FOREVER): void {
    if (this.top !== null) this.#watch({ top: this.top, end, owner, watched: this.top });
  }

  clause(): Clause {
    const literals: Literal[] = [];
    for (let skip = this.top; skip !== null; skip = skip.below) literals.push(skip.literal);
    return literals.sort(ascending);
  }

  /** Goes round the set from the watched literal, so that a long one is not read from its start each time. */
  #moveWatch(set: Forbidden): boolean {
    let at = set.watched;
    do {
      at = at.below === null || at.below === set.end ? set.top : at.below;
      if (at === set.watched) return false;
    } while (this.#skips[at.literal] !== null);
    set.watched = at;
    this.#watch(set);
    return true;
  }

  #watch(set: Forbidden): void {
    const { literal } = set.watched;
    let watchers = this.#watchers[literal] ?? [];
    if (watchers.length >= this.#sweepAt[literal]) {
      watchers = watchers.filter(({ owner }) => !owner.retired);
      this.#watchers[literal] = watchers;
      this.#sweepAt[literal] = 2 * watchers.length + 64;
    }
    watchers.push(set);
  }
}
