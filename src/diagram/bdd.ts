/**
 * Binary decision diagrams with complement edges, in the same table as clause sets.
 *
 * A BDD splits a function into disjoint cases, which is what a probability needs. A node is (level, high, low);
 * the low bit of a ref negates it, and a stored `low` is never negated, so each function has one ref.
 */

import type { Literal } from "../logic/literal.js";
import { fold } from "./clause-sets.js";
import { type Bdd, type ClauseSet, MISS, type NodeTable, Op } from "./node-table.js";

export const ZERO: Bdd = 0;
export const ONE: Bdd = 1;

export const complement = (f: Bdd): Bdd => f ^ 1;

export class Bdds {
  readonly table: NodeTable;

  constructor(table: NodeTable) {
    this.table = table;
  }

  node(level: number, high: Bdd, low: Bdd): Bdd {
    if (high === low) return low;
    const sign = low & 1;
    return this.table.node(level, high ^ sign, low ^ sign, 0) | sign;
  }

  literal(literal: Literal): Bdd {
    return this.node(literal >> 1, ONE, ZERO) ^ (literal & 1);
  }

  /** The top level of f. */
  level(f: Bdd): number {
    return this.table.nodes[f & ~1];
  }

  and(f: Bdd, g: Bdd): Bdd {
    if (f > g) return this.and(g, f);
    if (f === 0 || (f ^ g) === 1) return 0;
    if (f === 1 || f === g) return g;
    const table = this.table;
    const known = table.recall(Op.and, f, g);
    if (known !== MISS) return known;
    const nodes = table.nodes;
    const a = f & ~1;
    const b = g & ~1;
    const level = Math.min(nodes[a], nodes[b]);
    const splitF = nodes[a] === level;
    const splitG = nodes[b] === level;
    const high = this.and(splitF ? nodes[a + 1] ^ (f & 1) : f, splitG ? nodes[b + 1] ^ (g & 1) : g);
    const low = this.and(splitF ? nodes[a + 2] ^ (f & 1) : f, splitG ? nodes[b + 2] ^ (g & 1) : g);
    return table.remember(Op.and, f, g, this.node(level, high, low));
  }

  or(f: Bdd, g: Bdd): Bdd {
    return this.and(f ^ 1, g ^ 1) ^ 1;
  }

  /** Operands that start at nearby levels are joined first, which keeps the partial results small. */
  andAll(operands: readonly Bdd[]): Bdd {
    const sorted = operands.toSorted((f, g) => this.level(f) - this.level(g));
    return fold(sorted, ONE, (f, g) => this.and(f, g));
  }

  orAll(operands: readonly Bdd[]): Bdd {
    return complement(this.andAll(operands.map(complement)));
  }

  /** f with the variable at `level` quantified existentially. */
  exists(f: Bdd, level: number): Bdd {
    const table = this.table;
    const nodes = table.nodes;
    const at = f & ~1;
    if (nodes[at] > level) return f;
    const high = nodes[at + 1] ^ (f & 1);
    const low = nodes[at + 2] ^ (f & 1);
    if (nodes[at] === level) return this.or(high, low);
    const known = table.recall(Op.exists, f, level);
    if (known !== MISS) return known;
    return table.remember(Op.exists, f, level, this.node(nodes[at], this.exists(high, level), this.exists(low, level)));
  }

  /** f ∧ g with the variable at `level` quantified. Where that is the top variable, the conjunction is never built. */
  andExists(f: Bdd, g: Bdd, level: number): Bdd {
    const nodes = this.table.nodes;
    const a = f & ~1;
    const b = g & ~1;
    if (Math.min(nodes[a], nodes[b]) !== level) return this.exists(this.and(f, g), level);
    const splitF = nodes[a] === level;
    const splitG = nodes[b] === level;
    const high = this.and(splitF ? nodes[a + 1] ^ (f & 1) : f, splitG ? nodes[b + 1] ^ (g & 1) : g);
    return this.or(high, this.and(splitF ? nodes[a + 2] ^ (f & 1) : f, splitG ? nodes[b + 2] ^ (g & 1) : g));
  }

  /** At least `min` and at most `max` of the operands hold. */
  between(min: number, max: number, operands: readonly Bdd[]): Bdd {
    const last = max < operands.length ? max + 1 : Math.min(min, operands.length + 1);
    const atLeast: Bdd[] = Array.from({ length: last + 1 }, (_, count) => (count === 0 ? ONE : ZERO));
    for (const operand of operands.toSorted((f, g) => this.level(g) - this.level(f)))
      for (let count = last; count > 0; count--)
        atLeast[count] = this.or(atLeast[count], this.and(operand, atLeast[count - 1]));
    return this.and(atLeast[min] ?? ZERO, complement(atLeast[max + 1] ?? ZERO));
  }

  /** Exactly one variable of each group holds. The groups list levels. */
  oneOfEach(groups: readonly (readonly number[])[]): Bdd {
    const literalsOf = (levels: readonly number[]): Bdd[] => levels.map((level) => this.literal(2 * level));
    const each = groups.map((levels) => this.between(1, 1, literalsOf(levels)));
    return each.sort((f, g) => this.level(g) - this.level(f)).reduce((below, f) => this.and(f, below), ONE);
  }

  /** f with the literal true. */
  restrict(f: Bdd, literal: Literal): Bdd {
    return this.exists(this.and(f, this.literal(literal)), literal >> 1);
  }

  /** The conjunction of a clause set, built from its diagram without listing it. */
  ofClauses(set: ClauseSet): Bdd {
    if (set <= 1) return set ^ 1;
    const table = this.table;
    const known = table.recall(Op.ofClauses, set, 0);
    if (known !== MISS) return known;
    const nodes = table.nodes;
    const rest = this.ofClauses(nodes[set + 3]);
    const high = this.and(this.ofClauses(nodes[set + 2]), rest);
    const low = this.and(this.ofClauses(nodes[set + 1]), rest);
    return table.remember(Op.ofClauses, set, 0, this.node(nodes[set], high, low));
  }
}
