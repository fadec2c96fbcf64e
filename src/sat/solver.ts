/**
 * Satisfiability by conflict-driven clause learning, in the manner of MiniSat.
 *
 * Compiling finds every consequence of a base; this answers one question about it, and says which assumed literals
 * make it unsatisfiable. It shares no code with the diagrams, so it can also check them.
 *
 * Level 0 holds what the clauses alone imply. Unlike MiniSat, all assumed literals share level 1: there may be one for
 * each statement of a base, and this way a restart or a backjump does not assume them all again.
 *
 * A search first decides the literals that the caller wishes for, and then only repairs the last model. If that meets
 * many conflicts, it goes on by activity and saved phases.
 */

import type { Cnf } from "../logic/cnf.js";
import { type Clause, type Literal, negate, variableOf } from "../logic/literal.js";
import { TUNABLES } from "../tunables.js";
import { withRoom } from "../with-room.js";
import { Activity } from "./activity.js";
import { LastModel, NO_LITERAL } from "./last-model.js";
import { RESUME, SIZE, WatchedClauses } from "./watched-clauses.js";

/** Conflicts in one unit of the Luby sequence of restarts. */
const RESTART_CONFLICTS = 100;

const NO_CLAUSE = 0;
const ASSUMED_LEVEL = 1;
const NONE: readonly Literal[] = [];

const UNSET = 0;
const TRUE = 1;
const FALSE = -1;

/** Marks on variables while a conflict is analysed. */
const COVERED = 1;
const UNCOVERED = 2;

const TICK_PROPAGATIONS = 4096;

/** 1, 1, 2, 1, 1, 2, 4, …, from index 1. */
function luby(index: number): number {
  let rest = index;
  while ((rest & (rest + 1)) !== 0) rest -= (1 << (31 - Math.clz32(rest))) - 1;
  return (rest + 1) >> 1;
}

export class Solver {
  readonly #tick: (() => void) | undefined;
  readonly #clauses: WatchedClauses;
  readonly #activity: Activity;
  readonly #model: LastModel;
  #variableCount: number;
  /** By literal. */
  #value: Int8Array;
  /** By variable. */
  #level: Int32Array;
  #reason: Int32Array;
  #lastTrue: Uint8Array;
  #mark: Uint8Array;
  readonly #marked: number[] = [];
  /** The true literals in order, and where each level above 0 starts among them. */
  #trail: Int32Array;
  readonly #levelStarts: number[] = [];
  #assigned = 0;
  #propagated = 0;
  #refuted = false;
  #core: Literal[] = [];
  #propagations = 0;
  #nextTick = TICK_PROPAGATIONS;
  #reductions = 0;
  #untilReduction = TUNABLES.sat.reduceConflicts;
  /** Room for the clause that is being added. */
  readonly #added: Literal[] = [];
  /** Whether `prefer` was called since the last model. Only a search that decides every variable heeds it. */
  #preferred = false;
  /** The search in hand. */
  #assumed = NONE;
  #wished = NONE;
  #nextWish = 0;
  #conflicts = 0;
  #restarts = 0;
  #nextRestart = 0;

  /** `tick` is called every few thousand propagations. It may throw to cancel, and the solver stays usable. */
  constructor(variableCount: number, tick?: () => void) {
    this.#tick = tick;
    this.#clauses = new WatchedClauses(variableCount);
    this.#activity = new Activity(variableCount);
    this.#value = new Int8Array(2 * variableCount);
    this.#model = new LastModel(variableCount, this.#clauses);
    this.#variableCount = variableCount;
    this.#level = new Int32Array(variableCount);
    this.#reason = new Int32Array(variableCount);
    this.#lastTrue = new Uint8Array(variableCount);
    this.#mark = new Uint8Array(variableCount);
    this.#trail = new Int32Array(variableCount);
  }

  /** A solver that holds these clauses. */
  static of({ variableCount, clauses }: Pick<Cnf, "variableCount" | "clauses">, tick?: () => void): Solver {
    const solver = new Solver(variableCount, tick);
    for (const clause of clauses) solver.add(clause);
    return solver;
  }

  /** A measure of all the work so far that does not depend on the machine. */
  get propagations(): number {
    return this.#propagations;
  }

  /** Returns the new variable. */
  addVariable(): number {
    const count = ++this.#variableCount;
    this.#clauses.grow(count);
    this.#model.grow(count);
    this.#activity.add(count - 1);
    this.#value = withRoom(this.#value, 2 * count);
    this.#level = withRoom(this.#level, count);
    this.#reason = withRoom(this.#reason, count);
    this.#lastTrue = withRoom(this.#lastTrue, count);
    this.#mark = withRoom(this.#mark, count);
    this.#trail = withRoom(this.#trail, count);
    return count - 1;
  }

  /** The clause may be empty, repeat literals or be a tautology. */
  add(clause: Clause): void {
    if (this.#levelStarts.length > 0) this.#backtrack(0);
    const value = this.#value;
    const open = this.#added;
    let size = 0;
    let at = 0;
    // Each literal is made false for the moment, so that its repeat is false and its negation true.
    for (; at < clause.length && value[clause[at]] !== TRUE; at++) {
      const literal = clause[at];
      if (value[literal] === FALSE) continue;
      value[literal] = FALSE;
      value[literal ^ 1] = TRUE;
      open[size++] = literal;
    }
    for (let i = 0; i < size; i++) value[open[i]] = value[open[i] ^ 1] = UNSET;
    if (at < clause.length) return;
    if (this.#model.exists) this.#model.noteAdded(open, size);
    if (size === 0) this.#refuted = true;
    else if (size === 1) this.#assign(open[0], NO_CLAUSE);
    else this.#clauses.add(open, size, 0);
  }

  /**
   * Whether the clauses have a model with all the assumed literals; `undefined` if the budget ran out first.
   * The model has as many of the `wished` literals as come easily, earlier ones first.
   */
  solve(assumed = NONE, maxPropagations = Number.POSITIVE_INFINITY, wished = NONE): boolean | undefined {
    if (this.#core.length > 0) this.#core = [];
    this.#backtrack(0);
    if (wished.length === 0 && !this.#preferred && this.#model.satisfiesAll(assumed)) return true;
    this.#assumed = assumed;
    this.#wished = wished;
    this.#conflicts = 0;
    this.#restarts = 1;
    this.#nextRestart = RESTART_CONFLICTS;
    return this.resume(maxPropagations);
  }

  /** Goes on with the search that just gave `undefined`. Its arguments must not have changed. */
  resume(maxPropagations: number): boolean | undefined {
    return this.#refuted ? false : this.#search(this.#propagations + maxPropagations);
  }

  /**
   * The assumed literals and what unit propagation makes of them, less those that it finds without them; `null` on a
   * conflict. The array is valid until the next call.
   */
  implied(assumed: readonly Literal[]): Int32Array | null {
    this.#backtrack(0);
    this.#refuted ||= this.#propagate() !== NO_CLAUSE;
    if (this.#refuted || !this.#assume(assumed) || this.#propagate() !== NO_CLAUSE) return null;
    return this.#trail.subarray(this.#levelStarts[0], this.#assigned);
  }

  /**
   * A new solver in which the assumed literals are facts. It lacks the clauses that they satisfy, and learns shorter
   * ones, which pays if they would be assumed many times.
   */
  given(assumed: readonly Literal[]): Solver {
    const copy = new Solver(this.#variableCount, this.#tick);
    copy.#refuted = this.implied(assumed) === null;
    for (let at = 0; at < this.#assigned; at++) copy.#assign(this.#trail[at], NO_CLAUSE);
    this.#clauses.forEachGiven((literals) => {
      for (let i = 0; i < literals.length; i++) if (this.#value[literals[i]] === TRUE) return;
      copy.add([...literals]);
    });
    return copy;
  }

  /** Whether the literal is true in the last model found. */
  holds(literal: Literal): boolean {
    return this.#model.holds(literal);
  }

  /** After `solve` gave `false`: assumed literals that cannot all hold, not always a minimal set. */
  core(): Literal[] {
    return [...this.#core];
  }

  /** The next decision on its variable makes this literal true, unless propagation sets the variable first. */
  prefer(literal: Literal): void {
    this.#backtrack(0);
    this.#lastTrue[variableOf(literal)] = ~literal & 1;
    this.#preferred = true;
  }

  #search(deadline: number): boolean | undefined {
    for (;;) {
      const conflict = this.#propagate();
      const level = this.#levelStarts.length;
      if (conflict !== NO_CLAUSE) {
        if (level <= ASSUMED_LEVEL) {
          if (level === 0) this.#refuted = true;
          else this.#blame(this.#clauses.words.subarray(conflict, conflict + this.#clauses.words[conflict + SIZE]));
          return false;
        }
        this.#learn(this.#analyse(conflict));
        this.#conflicts++;
        this.#untilReduction--;
      } else if (level === 0) {
        if (!this.#assume(this.#assumed)) return false;
      } else if (this.#propagations >= deadline && this.#assigned < this.#variableCount) {
        return undefined;
      } else if (this.#untilReduction <= 0) {
        // Deleting clauses moves the others. That is safe at level 0, whose reasons are never read.
        this.#backtrack(0);
        this.#clauses.reduce();
        this.#untilReduction = TUNABLES.sat.reduceConflicts + TUNABLES.sat.reduceGrowth * ++this.#reductions;
      } else if (this.#conflicts >= this.#nextRestart) {
        this.#backtrack(ASSUMED_LEVEL);
        this.#nextRestart = this.#conflicts + RESTART_CONFLICTS * luby(++this.#restarts);
      } else {
        const decision = this.#nextDecision();
        if (decision === NO_LITERAL) {
          this.#model.adopt(this.#trail, this.#assigned, this.#levelStarts[0]);
          this.#preferred = false;
          return true;
        }
        this.#levelStarts.push(this.#assigned);
        this.#assign(decision, NO_CLAUSE);
      }
    }
  }

  #assume(assumed: readonly Literal[]): boolean {
    this.#levelStarts.push(this.#assigned);
    this.#rewind();
    for (let i = 0; i < assumed.length; i++) {
      const literal = assumed[i];
      if (this.#value[literal] === UNSET) this.#assign(literal, NO_CLAUSE);
      else if (this.#value[literal] === FALSE) {
        this.#blame([literal]);
        this.#core.push(literal);
        return false;
      }
    }
    return true;
  }

  /** `NO_LITERAL` if the trail, laid over the last model, is a model. */
  #nextDecision(): Literal {
    if (this.#assigned === this.#variableCount) return NO_LITERAL;
    const value = this.#value;
    if (this.#conflicts < TUNABLES.sat.guidedConflicts) {
      const wished = this.#wished;
      while (this.#nextWish < wished.length) {
        const literal = wished[this.#nextWish++];
        if (value[literal] === UNSET) return literal;
      }
      if (this.#model.exists && !this.#preferred) return this.#model.nextRepair(value, this.#trail, this.#assigned);
    }
    let variable = this.#activity.pop();
    while (value[2 * variable] !== UNSET) variable = this.#activity.pop();
    return 2 * variable + 1 - this.#lastTrue[variable];
  }

  #rewind(): void {
    this.#nextWish = 0;
    this.#model.rewind();
  }

  #assign(literal: Literal, reason: number): void {
    this.#value[literal] = TRUE;
    this.#value[literal ^ 1] = FALSE;
    this.#level[literal >> 1] = this.#levelStarts.length;
    this.#reason[literal >> 1] = reason;
    this.#trail[this.#assigned++] = literal;
  }

  #backtrack(level: number): void {
    if (this.#levelStarts.length <= level) return;
    const kept = this.#levelStarts[level];
    const value = this.#value;
    const trail = this.#trail;
    const lastTrue = this.#lastTrue;
    const activity = this.#activity;
    for (let at = this.#assigned - 1; at >= kept; at--) {
      const literal = trail[at];
      value[literal] = UNSET;
      value[literal ^ 1] = UNSET;
      lastTrue[literal >> 1] = ~literal & 1;
      activity.insert(literal >> 1);
    }
    this.#assigned = this.#propagated = kept;
    while (this.#levelStarts.length > level) this.#levelStarts.pop();
    this.#rewind();
  }

  /** Unit propagation. Returns a false clause, or `NO_CLAUSE`. */
  #propagate(): number {
    for (;;) {
      const conflict = this.#propagateSome(this.#nextTick - this.#propagations);
      if (conflict !== NO_CLAUSE || this.#propagated === this.#assigned) return conflict;
      this.#nextTick += TICK_PROPAGATIONS;
      this.#tick?.();
    }
  }

  #propagateSome(count: number): number {
    const clauses = this.#clauses;
    const { words, start, end } = clauses;
    const value = this.#value;
    const trail = this.#trail;
    const levels = this.#level;
    const reasons = this.#reason;
    const level = this.#levelStarts.length;
    let watches = clauses.watches;
    let conflict = NO_CLAUSE;
    let assigned = this.#assigned;
    let propagated = this.#propagated;
    const limit = propagated + count;
    while (conflict === NO_CLAUSE && propagated < assigned && propagated < limit) {
      const falsified = trail[propagated++] ^ 1;
      const stop = end[falsified];
      let write = start[falsified];
      for (let read = write; read < stop; read += 2) {
        const tagged = watches[read];
        let blocker = watches[read + 1];
        if (value[blocker] !== TRUE && conflict === NO_CLAUSE) {
          const clause = tagged < 0 ? -tagged : tagged;
          if (tagged > 0) blocker = words[clause] ^ words[clause + 1] ^ falsified;
          if (value[blocker] !== TRUE) {
            const at = tagged < 0 ? 0 : this.#nextWatch(words, clause);
            if (at !== 0) {
              words[clause] = blocker;
              words[clause + 1] = words[clause + at];
              words[clause + at] = falsified;
              clauses.watch(words[clause + 1], clause, blocker);
              watches = clauses.watches;
              continue;
            }
            if (value[blocker] === FALSE) conflict = clause;
            else {
              value[blocker] = TRUE;
              value[blocker ^ 1] = FALSE;
              levels[blocker >> 1] = level;
              reasons[blocker >> 1] = clause;
              trail[assigned++] = blocker;
            }
          }
        }
        watches[write++] = tagged;
        watches[write++] = blocker;
      }
      end[falsified] = write;
    }
    this.#propagations += propagated - this.#propagated;
    this.#propagated = propagated;
    this.#assigned = assigned;
    return conflict;
  }

  /** The place of an unwatched literal that is not false, or 0. */
  #nextWatch(words: Int32Array, clause: number): number {
    const size = words[clause + SIZE];
    let at = words[clause + RESUME];
    for (let left = size - 2; left > 0; left--) {
      if (this.#value[words[clause + at]] !== FALSE) {
        words[clause + RESUME] = at;
        return at;
      }
      if (++at === size) at = 2;
    }
    return 0;
  }

  /** Resolves the conflict until one literal of the current level is left. That literal comes first. */
  #analyse(conflict: number): Literal[] {
    const words = this.#clauses.words;
    const mark = this.#mark;
    const learnt: Literal[] = [0];
    let pending = 0;
    let at = this.#assigned;
    let clause = conflict;
    do {
      for (let i = 0; i < words[clause + SIZE]; i++) {
        const variable = words[clause + i] >> 1;
        const level = this.#level[variable];
        if (mark[variable] !== 0 || level === 0) continue;
        this.#setMark(variable, COVERED);
        if (level > ASSUMED_LEVEL) this.#activity.bump(variable);
        if (level === this.#levelStarts.length) pending++;
        else learnt.push(words[clause + i]);
      }
      do at--;
      while (mark[this.#trail[at] >> 1] === 0);
      clause = this.#reason[this.#trail[at] >> 1];
    } while (--pending > 0);
    learnt[0] = negate(this.#trail[at]);

    let levels = 0;
    for (const literal of learnt) levels |= 1 << (this.#level[literal >> 1] & 31);
    const minimised = learnt.filter((literal, i) => i === 0 || !this.#isRedundant(literal >> 1, levels));
    this.#clearMarks();
    return minimised;
  }

  /** Whether every path back from this variable ends in the learnt clause, whose levels are hashed in `levels`. */
  #isRedundant(root: number, levels: number): boolean {
    if (this.#reason[root] === NO_CLAUSE) return false;
    const words = this.#clauses.words;
    // Pairs: a variable, and the place in its reason to go on from.
    const path: number[] = [];
    let variable = root;
    let i = 0;
    for (;;) {
      const clause = this.#reason[variable];
      if (i === words[clause + SIZE]) {
        if (variable === root) return true;
        this.#setMark(variable, COVERED);
        i = path.pop() as number;
        variable = path.pop() as number;
        continue;
      }
      const cause = words[clause + i++] >> 1;
      const level = this.#level[cause];
      if (cause === variable || level === 0 || this.#mark[cause] === COVERED) continue;
      path.push(variable, i);
      if (this.#mark[cause] === UNCOVERED || this.#reason[cause] === NO_CLAUSE || !(levels & (1 << (level & 31)))) {
        for (let k = 2; k < path.length; k += 2) this.#setMark(path[k], UNCOVERED);
        return false;
      }
      variable = cause;
      i = 0;
    }
  }

  /** Jumps back to where the clause is a unit, and asserts it. */
  #learn(learnt: Literal[]): void {
    this.#activity.decay();
    if (learnt.length === 1) {
      this.#backtrack(0);
      this.#assign(learnt[0], NO_CLAUSE);
      return;
    }
    let glue = 0;
    for (let i = 0; i < learnt.length; i++) {
      const literal = learnt[i];
      const level = this.#level[literal >> 1];
      // A level is counted by marking its first variable.
      const first = this.#trail[this.#levelStarts[level - 1]] >> 1;
      if (this.#mark[first] === 0) {
        this.#setMark(first, COVERED);
        glue++;
      }
      if (i > 1 && level > this.#level[learnt[1] >> 1]) {
        learnt[i] = learnt[1];
        learnt[1] = literal;
      }
    }
    this.#clearMarks();
    this.#backtrack(this.#level[learnt[1] >> 1]);
    this.#assign(learnt[0], this.#clauses.add(learnt, learnt.length, glue));
  }

  /** Puts in the core the assumed literals that made these literals false. */
  #blame(falsified: Iterable<Literal>): void {
    const words = this.#clauses.words;
    this.#core = [];
    for (const literal of falsified) this.#setMark(literal >> 1, COVERED);
    for (let at = this.#assigned - 1; at >= this.#levelStarts[0]; at--) {
      const literal = this.#trail[at];
      if (this.#mark[literal >> 1] === 0) continue;
      const clause = this.#reason[literal >> 1];
      if (clause === NO_CLAUSE) this.#core.push(literal);
      else for (let i = 0; i < words[clause + SIZE]; i++) this.#setMark(words[clause + i] >> 1, COVERED);
    }
    this.#core.reverse();
    this.#clearMarks();
  }

  #setMark(variable: number, mark: number): void {
    this.#mark[variable] = mark;
    this.#marked.push(variable);
  }

  #clearMarks(): void {
    while (this.#marked.length > 0) this.#mark[this.#marked.pop() as number] = 0;
  }
}
