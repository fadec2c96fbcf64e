/**
 * Prod(Σ, c, P) by skipped ordered linear resolution (Siegel 1987, Inoue 1992), depth first, in tableau form.
 *
 * Each literal of the top clause c is disposed of in turn. It is *skipped* into the produced clause if it is in the
 * field, *reduced* if its negation is an ancestor, or *resolved* with a side clause, whose other literals are then
 * disposed of in the same way. The search keeps its own stack, so its depth is limited by memory alone.
 *
 * Let T be a new characteristic clause. With T false, Σ is satisfiable and Σ ∪ {c} is not, so there is a refutation
 * from c that takes each side clause from a minimal unsatisfiable set, given the ancestors, and skips only literals of
 * T. Every pruning either spares that refutation or replaces the proof of one goal by another that skips within T:
 *
 * - A side clause is refused if it holds an ancestor, a member of the autarky, or the negation of a skipped literal.
 * - It is also refused if it holds the negation of an ancestor's earlier sibling (folding down). Siblings solved with
 *   no new skip are left out of this rule, since a clause refused by it keeps its goal out of the autarky.
 * - A literal that can be reduced, merged with a skipped one, or closed by a lemma is not tried in any other way.
 * - A solved goal is a lemma for as long as the ancestors and skips that its proof used remain (folding up).
 * - A goal solved with no new skip is not solved again. One solved by skipping D is not solved again by a superset
 *   of D, nor may its later siblings complete D (local failure caching).
 * - No skip may complete a clause that is known or already produced.
 *
 * For the replacement to be safe, nothing from inside a solved goal's proof may restrict the goals after it. So
 * folded-up lemmas close goals but refuse no side clause, and a cached failure lapses once its parent is solved.
 */
import { type Clause, type Literal, negate } from "../logic/literal.js";
import { Autarky } from "./autarky.js";
import type { ClauseBase } from "./clause-base.js";
import { Goal, type Reductions, reductionsOf, union } from "./goal.js";
import { later, type Skip, Skipped } from "./skipped.js";
import type { StepCounter } from "./step-counter.js";

interface Lemma {
  readonly reductions: Reductions;
  readonly merged: Skip | null;
}

/** A goal was solved with new skips, and may be solved with others. */
interface Solved {
  readonly kind: "solved";
  readonly goal: Goal;
  readonly lemma: Lemma;
  /** The same literal's entry under a parent that is not open. */
  readonly shadowed: Solved | null;
}

/**
 * Prod for each fresh clause of the base in turn, with Σ its other active clauses and the fresh ones before.
 * Nothing that a `known` clause subsumes is produced. The result is `complete` unless `budget` steps did not suffice.
 */
export function produce(
  base: ClauseBase,
  field: Uint8Array,
  known: readonly Clause[],
  counter: StepCounter,
  budget: number,
): { produced: Clause[]; complete: boolean } {
  const { clauses, active } = base;
  const tops = base.fresh.filter((id) => active[id]).sort((a, b) => clauses[a].length - clauses[b].length);
  if (tops.length === 0) return { produced: [], complete: true };
  const producer = new Producer(base, field, known, counter);
  const { produced } = producer;
  const limit = counter.steps + budget;
  let complete = true;
  for (const id of tops) active[id] = 0;
  for (const id of tops) {
    if (complete && produced.at(-1)?.length !== 0) complete = producer.prod(clauses[id], limit);
    active[id] = 1;
  }
  return { produced, complete };
}

class Producer {
  /** Sorted. A later one may subsume an earlier one. */
  readonly produced: Clause[] = [];
  readonly #base: ClauseBase;
  readonly #field: Uint8Array;
  readonly #counter: StepCounter;
  readonly #skipped: Skipped;
  readonly #autarky: Autarky;
  readonly #root = new Goal(-1, null, [], 0, null, null, null, 0);
  readonly #trail: (Goal | Skip | Solved)[] = [];
  readonly #ancestors: (Goal | null)[];
  readonly #lemmas: (Lemma | null)[];
  readonly #solved: (Solved | null)[];
  readonly #ordered: (Clause | null)[];

  constructor(base: ClauseBase, field: Uint8Array, known: readonly Clause[], counter: StepCounter) {
    const literalCount = base.occurrences.length;
    this.#base = base;
    this.#field = new Uint8Array(literalCount);
    this.#field.set(field.subarray(0, literalCount));
    this.#counter = counter;
    this.#skipped = new Skipped(literalCount, known, counter);
    this.#autarky = new Autarky(literalCount);
    this.#ancestors = new Array(literalCount).fill(null);
    this.#lemmas = new Array(literalCount).fill(null);
    this.#solved = new Array(literalCount).fill(null);
    this.#ordered = new Array(base.clauses.length).fill(null);
    this.#root.open = true;
  }

  /** Appends Prod(Σ, c, P) to `produced` for an inactive clause c. False if the steps pass `limit` first. */
  prod(top: Clause, limit: number): boolean {
    // The autarky of earlier top clauses holds for Σ ∪ {c} unless c is touched and not satisfied.
    if (top.some((literal) => this.#autarky.has(literal))) return true;
    if (top.some((literal) => this.#autarky.has(negate(literal)))) this.#autarky.truncate(0);
    this.#solve(this.#root, this.#order(top), 0, null, null);
    while (this.#trail.length > 0 && this.#counter.steps < limit) this.#backtrack();
    return this.#trail.length === 0;
  }

  /** Goes on from a place in the parent's side clause, until there is a choice to make or a dead end. */
  #solve(parent: Goal, clause: Clause, position: number, reductions: Reductions, merged: Skip | null): void {
    for (; ; position++) {
      this.#counter.step();
      if (position === clause.length) {
        if (parent.last) break;
        if (reductions?.ancestor === parent) reductions = reductions.rest;
        this.#close(parent, { reductions, merged });
        reductions = union(reductions, parent.reductions);
        merged = later(merged, parent.merged);
        ({ clause, position } = parent);
        parent = parent.parent as Goal;
        continue;
      }

      const literal = clause[position];
      // Reduce: #resolve has recorded the ancestor.
      if (this.#ancestors[negate(literal)] !== null) continue;
      let skip = this.#skipped.find(literal);
      if (skip === null) {
        const lemma = this.#foldedDown(literal) ?? this.#lemmas[literal];
        if (lemma !== null && lemma.reductions?.ancestor.open !== false && lemma.merged?.undone !== true) {
          reductions = union(reductions, lemma.reductions);
          merged = later(merged, lemma.merged);
          continue;
        }
        if (this.#skipped.find(negate(literal)) !== null) return;
        if (!this.#isOnlySkipped(literal)) {
          const { top } = this.#skipped;
          const goal = new Goal(literal, parent, clause, position, reductions, merged, top, this.#autarky.size);
          this.#trail.push(goal);
          if (!this.#field[literal]) return;
          goal.autark = false;
          skip = this.#skip(literal);
          if (skip !== null) this.#suspend(goal, { reductions: null, merged: skip });
        } else skip = this.#skip(literal);
        if (skip === null) return;
      }
      merged = later(merged, skip);
    }
    this.#produce();
  }

  #skip(literal: Literal): Skip | null {
    const skip = this.#skipped.push(literal);
    if (skip !== null) this.#trail.push(skip);
    return skip;
  }

  /** Takes the goal's next side clause, or gives the goal up. Pre: it is on top of the trail. */
  #resolve(goal: Goal): void {
    const { occurrences, active, clauses } = this.#base;
    const candidates = occurrences[negate(goal.literal)];
    this.#setOpen(goal, true);
    while (goal.next < candidates.length) {
      const id = candidates[goal.next++];
      this.#counter.step();
      if (!active[id] || this.#isSatisfied(clauses[id])) continue;
      let ancestors: Goal[] | null = null;
      for (const literal of clauses[id]) {
        const ancestor = this.#ancestors[negate(literal)];
        if (ancestor === null || ancestor === goal) continue;
        ancestors ??= [];
        ancestors.push(ancestor);
      }
      // Cleared for now: #joinAutarky restores it if a literal of this clause joins.
      goal.wasAutark = goal.autark;
      goal.autark = false;
      if (this.#contradicts(clauses[id])) continue;
      this.#ordered[id] ??= this.#order(clauses[id]);
      this.#solve(goal, this.#ordered[id], 0, ancestors && reductionsOf(ancestors), null);
      return;
    }
    if (goal.autark) this.#joinAutarky(goal);
    else this.#retire(goal);
  }

  #backtrack(): void {
    const entry = this.#trail[this.#trail.length - 1];
    if (entry.kind === "goal") this.#resolve(entry);
    else this.#discard();
    if (entry.kind !== "solved") return;
    this.#skipped.forbid(entry.goal.skipped, entry.goal);
    this.#setOpen(entry.goal, true);
  }

  #close(goal: Goal, lemma: Lemma): void {
    this.#lemmas[goal.literal] = lemma;
    if (this.#skipped.top === goal.skipped) this.#retire(goal);
    else this.#suspend(goal, lemma);
  }

  #suspend(goal: Goal, lemma: Lemma): void {
    const solved: Solved = { kind: "solved", goal, lemma, shadowed: this.#solved[goal.literal] };
    this.#setOpen(goal, false);
    this.#solved[goal.literal] = solved;
    this.#trail.push(solved);
  }

  /** The literal's lemma, if it is an earlier sibling of an ancestor and was solved with new skips. */
  #foldedDown(literal: Literal): Lemma | null {
    const solved = this.#solved[literal];
    return solved?.goal.parent?.open ? solved.lemma : null;
  }

  #contradicts(clause: Clause): boolean {
    for (const literal of clause) {
      if (this.#skipped.find(negate(literal)) !== null || this.#foldedDown(negate(literal)) !== null) return true;
    }
    return false;
  }

  /** Pre: the goal is on top of the trail. */
  #retire(goal: Goal): void {
    this.#autarky.truncate(goal.autarkySize);
    this.#discard();
  }

  /** The goal satisfies its clause whatever the earlier literals do, so the parent goes on to its next side clause. */
  #joinAutarky(goal: Goal): void {
    const parent = goal.parent as Goal;
    while (this.#trail.length > 0 && this.#trail[this.#trail.length - 1] !== parent) this.#discard();
    this.#autarky.add(goal, parent);
    parent.autark = parent.wasAutark;
  }

  /** Backtracks to the last skip: the choices made since could only produce supersets of this clause. */
  #produce(): void {
    this.produced.push(this.#skipped.clause());
    this.#counter.step(this.#skipped.top?.height);
    this.#skipped.forbid(null);
    while (this.#trail.length > 0) {
      const entry = this.#trail[this.#trail.length - 1];
      if (entry.kind === "skip") return;
      if (entry.kind === "goal") this.#retire(entry);
      else this.#backtrack();
    }
  }

  /** Drops the top of the trail without trying its alternatives. */
  #discard(): void {
    const entry = this.#trail.pop();
    if (entry?.kind === "skip") this.#skipped.pop(entry);
    else if (entry?.kind === "solved") this.#solved[entry.goal.literal] = entry.shadowed;
    else if (entry?.kind === "goal") {
      entry.retired = true;
      if (entry.open) this.#setOpen(entry, false);
    }
  }

  #setOpen(goal: Goal, open: boolean): void {
    goal.open = open;
    this.#ancestors[goal.literal] = open ? goal : null;
  }

  #isSatisfied(clause: Clause): boolean {
    this.#counter.step(clause.length);
    for (const literal of clause) if (this.#ancestors[literal] !== null || this.#autarky.has(literal)) return true;
    return false;
  }

  #isOnlySkipped(literal: Literal): boolean {
    return this.#field[literal] === 1 && this.#base.occurrences[negate(literal)].length === 0;
  }

  /** Fewest choices first, so that a clause which must fail does so early. */
  #order(clause: Clause): Clause {
    const { occurrences } = this.#base;
    const choices = (literal: Literal): number => occurrences[negate(literal)].length;
    return clause.toSorted((a, b) => choices(a) - choices(b));
  }
}
