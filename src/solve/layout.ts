/** Where the symbols go when solved parts are put together: each piece, and each class of equals, at its variable's place. */

import type { ClauseSet, Ref } from "../diagram/node-table.js";
import type { Ordered } from "../diagram/ordered.js";
import { type Literal, positive } from "../logic/literal.js";
import { invert } from "../logic/permutation.js";
import type { Removed } from "./simplify/simplify.js";
import { NO_JOINT, type Part } from "./split.js";

export interface Piece<Kind extends Ref = ClauseSet> extends Pick<Part, "variables" | "joint"> {
  readonly solution: Ordered<Kind>;
}

/** By variable: the literals of symbols that are equivalent to it. Helpers have no place in the result. */
export function classesOf({ aliases }: Removed, symbolCount: number): Map<number, Literal[]> {
  const classes = new Map<number, Literal[]>();
  for (const variable of aliases.keys()) {
    if (variable >= symbolCount) continue;
    let literal = positive(variable);
    for (let alias = aliases.get(variable); alias !== undefined; alias = aliases.get(literal >> 1))
      literal = alias ^ (literal & 1);
    const members = classes.get(literal >> 1) ?? [positive(literal >> 1)];
    members.push(positive(variable) ^ (literal & 1));
    classes.set(literal >> 1, members);
  }
  return classes;
}

export class Layout {
  /** Over the symbols. */
  readonly order: Int32Array;
  readonly levelOf: Int32Array;
  readonly classes: ReadonlyMap<number, readonly Literal[]>;
  readonly #symbolCount: number;
  readonly #hanging = new Map<number, Piece<Ref>>();

  constructor(symbolCount: number, removed: Removed, pieces: readonly Piece<Ref>[]) {
    this.#symbolCount = symbolCount;
    this.classes = classesOf(removed, symbolCount);
    for (const piece of pieces) if (piece.joint !== NO_JOINT) this.#hanging.set(piece.joint, piece);
    const order = new Set<number>();
    const placeClass = (variable: number): void => {
      for (const member of this.membersOf(variable)) order.add(member >> 1);
    };
    const place = ({ variables, solution, joint }: Piece<Ref>): void => {
      for (const local of solution.order) {
        if (variables[local] === joint) continue;
        placeClass(variables[local]);
        const piece = this.#hanging.get(variables[local]);
        if (piece !== undefined) place(piece);
      }
    };
    for (const piece of pieces) if (piece.joint === NO_JOINT) place(piece);
    for (let variable = 0; variable < symbolCount; variable++) placeClass(variable);
    this.order = Int32Array.from(order);
    this.levelOf = invert(this.order);
  }

  /** Whether the variable stands for a piece or a class. */
  isReplaced(variable: number): boolean {
    return this.#hanging.has(variable) || this.classes.has(variable);
  }

  /** The literals of symbols that are equivalent to the variable. */
  membersOf(variable: number): readonly Literal[] {
    return this.classes.get(variable) ?? (variable < this.#symbolCount ? [positive(variable)] : []);
  }

  /** The literals of symbols that hold if these do. */
  unitsOf(units: readonly Literal[]): Literal[] {
    return units.flatMap((unit) => this.membersOf(unit >> 1).map((member) => member ^ (unit & 1)));
  }
}
