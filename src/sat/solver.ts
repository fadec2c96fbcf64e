/**
 * Satisfiability by conflict-driven clause learning, in the manner of MiniSat.
 *
 * Compiling finds every consequence of a base; this answers one question about it, and says which assumed literals
 * make it unsatisfiable. It shares no code with the diagrams, so it can also check them.
 *
 * Level 0 holds what the clauses alone imply. Unlike MiniSat, all assumed literals share level 1: there may be one for
 * each statement of a base, and this way a restart or a backjump does not assume them all again.
 */

import { type Clause, type Literal, negate, normalise, variableOf } from "../logic/literal.js";
import { TUNABLES } from "../tunables.js";
import { Activity } from "./activity.js";
import { RESUME, SIZE, WatchedClauses } from "./watched-clauses.js";

const NO_CLAUSE = 0;
const ASSUMED_LEVEL = 1;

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
  /** By literal. */
  readonly #value: Int8Array;
  readonly #model: Int8Array;
  /** By variable. */
  readonly #level: Int32Array;
  readonly #reason: Int32Array;
  readonly #lastTrue: Uint8Array;
  readonly #mark: Uint8Array;
  readonly #marked: number[] = [];
  /** The true literals in order, and where each level above 0 starts among them. */
  readonly #trail: Int32Array;
  readonly #levelStarts: number[] = [];
  #assigned = 0;
  #propagated = 0;
  #refuted = false;
  #core: Literal[] = [];
  #propagations = 0;
  #nextTick = TICK_PROPAGATIONS;
  #reductions = 0;
  #untilReduction = TUNABLES.sat.reduceConflicts;

  /** `tick` is called every few thousand propagations. It may throw to cancel, and the solver stays usable. */
  constructor(variableCount: number, tick?: () => void) {
    this.#tick = tick;
    this.#clauses = new WatchedClauses(variableCount);
    this.#activity = new Activity(variableCount);
    this.#value = new Int8Array(2 * variableCount);
    this.#model = new Int8Array(2 * variableCount);
    this.#level = new Int32Array(variableCount);
    this.#reason = new Int32Array(variableCount);
    this.#lastTrue = new Uint8Array(variableCount);
    this.#mark = new Uint8Array(variableCount);
    this.#trail = new Int32Array(variableCount);
  }

  /** The clause may be empty, repeat literals or be a tautology. */
  add(clause: Clause): void {
    const literals = normalise(clause);
    if (literals === null) return;
    let open = 0;
    for (const literal of literals) {
      if (this.#value[literal] === TRUE) return;
      if (this.#value[literal] === UNSET) literals[open++] = literal;
    }
    if (open === 0) this.#refuted = true;
    else if (open === 1) this.#assign(literals[0], NO_CLAUSE);
    else this.#clauses.add(open < literals.length ? literals.slice(0, open) : literals, 0);
  }

  /** Whether the clauses have a model with all the assumed literals; `undefined` if the budget ran out first. */
  solve(assumed: readonly Literal[] = [], maxPropagations = Number.POSITIVE_INFINITY): boolean | undefined {
    this.#core = [];
    try {
      return this.#refuted ? false : this.#search(assumed, this.#propagations + maxPropagations);
    } finally {
      this.#backtrack(0);
    }
  }

  /** Whether the literal is true in the last model found. */
  holds(literal: Literal): boolean {
    return this.#model[literal] === TRUE;
  }

  /** After `solve` gave `false`: assumed literals that cannot all hold, not always a minimal set. */
  core(): Literal[] {
    return [...this.#core];
  }

  /** The next decision on its variable makes this literal true, unless propagation sets the variable first. */
  prefer(literal: Literal): void {
    this.#lastTrue[variableOf(literal)] = ~literal & 1;
  }

  #search(assumed: readonly Literal[], deadline: number): boolean | undefined {
    let restarts = 1;
    let untilRestart = TUNABLES.sat.restartConflicts;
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
        untilRestart--;
        this.#untilReduction--;
      } else if (level === 0) {
        if (!this.#assume(assumed)) return false;
      } else if (this.#assigned === this.#trail.length) {
        this.#model.set(this.#value);
        return true;
      } else if (this.#propagations >= deadline) {
        return undefined;
      } else if (this.#untilReduction <= 0) {
        // Deleting clauses moves the others. That is safe at level 0, whose reasons are never read.
        this.#backtrack(0);
        this.#clauses.reduce();
        this.#untilReduction = TUNABLES.sat.reduceConflicts + TUNABLES.sat.reduceGrowth * ++this.#reductions;
      } else if (untilRestart <= 0) {
        this.#backtrack(ASSUMED_LEVEL);
        untilRestart = TUNABLES.sat.restartConflicts * luby(++restarts);
      } else {
        this.#decide();
      }
    }
  }

  #assume(assumed: readonly Literal[]): boolean {
    this.#levelStarts.push(this.#assigned);
    for (const literal of assumed) {
      if (this.#value[literal] === UNSET) this.#assign(literal, NO_CLAUSE);
      else if (this.#value[literal] === FALSE) {
        this.#blame([literal]);
        this.#core.push(literal);
        return false;
      }
    }
    return true;
  }

  #decide(): void {
    let variable = this.#activity.pop();
    while (this.#value[2 * variable] !== UNSET) variable = this.#activity.pop();
    this.#levelStarts.push(this.#assigned);
    this.#assign(2 * variable + 1 - this.#lastTrue[variable], NO_CLAUSE);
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
    while (this.#assigned > kept) {
      const literal = this.#trail[--this.#assigned];
      this.#value[literal] = UNSET;
      this.#value[literal ^ 1] = UNSET;
      this.prefer(literal);
      this.#activity.insert(literal >> 1);
    }
    this.#propagated = kept;
    this.#levelStarts.length = level;
  }

  /** Unit propagation. Returns a false clause, or `NO_CLAUSE`. A reason holds the literal it implied first. */
  #propagate(): number {
    const clauses = this.#clauses;
    const { words, start, end } = clauses;
    const value = this.#value;
    let watches = clauses.watches;
    let conflict = NO_CLAUSE;
    while (conflict === NO_CLAUSE && this.#propagated < this.#assigned) {
      if (++this.#propagations >= this.#nextTick) {
        this.#nextTick += TICK_PROPAGATIONS;
        this.#tick?.();
      }
      const falsified = this.#trail[this.#propagated++] ^ 1;
      const stop = end[falsified];
      let read = start[falsified];
      let write = read;
      while (read < stop) {
        const clause = watches[read++];
        let blocker = watches[read++];
        if (value[blocker] !== TRUE && conflict === NO_CLAUSE) {
          blocker = words[clause] ^ words[clause + 1] ^ falsified;
          if (value[blocker] !== TRUE) {
            words[clause] = blocker;
            const at = this.#nextWatch(words, clause);
            if (at !== 0) {
              words[clause + 1] = words[clause + at];
              words[clause + at] = falsified;
              clauses.watch(words[clause + 1], clause, blocker);
              watches = clauses.watches;
              continue;
            }
            words[clause + 1] = falsified;
            if (value[blocker] === FALSE) conflict = clause;
            else this.#assign(blocker, clause);
          }
        }
        watches[write++] = clause;
        watches[write++] = blocker;
      }
      end[falsified] = write;
    }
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
      for (let i = clause === conflict ? 0 : 1; i < words[clause + SIZE]; i++) {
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
    let i = 1;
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
      if (level === 0 || this.#mark[cause] === COVERED) continue;
      path.push(variable, i);
      if (this.#mark[cause] === UNCOVERED || this.#reason[cause] === NO_CLAUSE || !(levels & (1 << (level & 31)))) {
        for (let k = 2; k < path.length; k += 2) this.#setMark(path[k], UNCOVERED);
        return false;
      }
      variable = cause;
      i = 1;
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
    this.#assign(learnt[0], this.#clauses.add(learnt, glue));
  }

  /** Puts in the core the assumed literals that made these literals false. */
  #blame(falsified: Iterable<Literal>): void {
    const words = this.#clauses.words;
    for (const literal of falsified) this.#setMark(literal >> 1, COVERED);
    for (let at = this.#assigned - 1; at >= this.#levelStarts[0]; at--) {
      const literal = this.#trail[at];
      if (this.#mark[literal >> 1] === 0) continue;
      const clause = this.#reason[literal >> 1];
      if (clause === NO_CLAUSE) this.#core.push(literal);
      else for (let i = 1; i < words[clause + SIZE]; i++) this.#setMark(words[clause + i] >> 1, COVERED);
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
