/**
 * Autarky pruning, after Van Gelder's Modoc: a failed search marks clauses that later goals need not try.
 *
 * An autarky is a set of literals that, with the ancestors, satisfies every clause it touches. No minimal refutation
 * uses such a clause. A goal outside the field joins the autarky when each of its side clauses holds an ancestor or a
 * member. Without this, linear resolution takes exponential time to fail on the simplest satisfiable clauses.
 *
 * A member counts while its scope is open. The scope is the goal's parent, and moves up when that joins in turn.
 */
import type { Literal } from "../logic/literal.js";
import type { Goal } from "./goal.js";

interface Member {
  readonly literal: Literal;
  scope: Goal;
  /** The same literal's earlier entry, which is restored when this one is removed. */
  readonly shadowed: Member | null;
}

export class Autarky {
  readonly #members: (Member | null)[];
  readonly #stack: Member[] = [];

  constructor(literalCount: number) {
    this.#members = new Array(literalCount).fill(null);
  }

  get size(): number {
    return this.#stack.length;
  }

  has(literal: Literal): boolean {
    const member = this.#members[literal];
    if (member === null) return false;
    let scope = member.scope;
    while (scope.mergedInto !== null) {
      scope.mergedInto = scope.mergedInto.mergedInto ?? scope.mergedInto;
      scope = scope.mergedInto;
    }
    member.scope = scope;
    return scope.open;
  }

  add(goal: Goal, parent: Goal): void {
    const member = { literal: goal.literal, scope: parent, shadowed: this.#members[goal.literal] };
    goal.mergedInto = parent;
    this.#members[goal.literal] = member;
    this.#stack.push(member);
  }

  truncate(size: number): void {
    while (this.#stack.length > size) {
      const { literal, shadowed } = this.#stack.pop() as Member;
      this.#members[literal] = shadowed;
    }
  }
}
