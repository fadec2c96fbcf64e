/**
 * Sets of clauses as zero-suppressed decision diagrams, with the set operations that Theorems 6 and 11 need.
 *
 * A node for variable x has three children: the clauses that hold x, those that hold ¬x (both with that literal
 * removed), and the rest. No path holds both literals, so tautologies never arise. The cost of an operation follows
 * the number of nodes, not of clauses. Every set here is minimal: none of its clauses subsumes another.
 * Literals are over levels: level 0 is the top of the diagram.
 */

import { assert, CHECKS_CONTRACTS, isAscending } from "../assert.js";
import { ascending, type Clause, compareClauses, type Literal, normalise } from "../logic/literal.js";
import { type ClauseSet, MISS, type NodeTable, Op } from "./node-table.js";

/** The set with no clause: the formula `true`. */
export const NO_CLAUSES: ClauseSet = 0;
/** The set of the empty clause alone: the formula `false`. */
export const EMPTY_CLAUSE: ClauseSet = 1;

export class ClauseSets {
  readonly table: NodeTable;

  constructor(table: NodeTable) {
    this.table = table;
  }

  node(level: number, pos: ClauseSet, neg: ClauseSet, rest: ClauseSet): ClauseSet {
    return (pos | neg) === 0 ? rest : this.table.node(level, pos, neg, rest);
  }

  /** The set of one clause; of none if it is a tautology. */
  clause(literals: Clause): ClauseSet {
    const clause = normalise(literals);
    if (clause === null) return NO_CLAUSES;
    let f = EMPTY_CLAUSE;
    for (let i = clause.length - 1; i >= 0; i--) f = this.#prefix(clause[i], f);
    return f;
  }

  /** μ of a list of clauses. */
  of(clauses: readonly Clause[]): ClauseSet {
    return this.unionAll(clauses.map((clause) => this.clause(clause)));
  }

  /** The set of a list of sorted clauses, none of which subsumes another. It makes no node but the result's. */
  ofMinimal(clauses: readonly Clause[]): ClauseSet {
    return this.ofSorted(clauses.toSorted(compareClauses));
  }

  /** The same for a list that is in the order of `compareClauses`. */
  ofSorted(sorted: readonly Clause[]): ClauseSet {
    if (CHECKS_CONTRACTS) {
      assert(
        sorted.every((clause) => isAscending(clause)),
        "each clause is sorted",
      );
      assert(
        sorted.every((clause, i) => i === 0 || compareClauses(sorted[i - 1], clause) < 0),
        "the clauses are in order, with none twice",
      );
    }
    return sorted.length === 0 ? NO_CLAUSES : this.#ofSorted(sorted, 0, sorted.length, 0);
  }

  /** The clauses from `from` to `to`, without the first `depth` literals, in which they agree. */
  #ofSorted(sorted: readonly Clause[], from: number, to: number, depth: number): ClauseSet {
    if (to - from === 1) {
      let only = EMPTY_CLAUSE;
      for (let i = sorted[from].length - 1; i >= depth; i--) only = this.#prefix(sorted[from][i], only);
      return only;
    }
    let f = NO_CLAUSES;
    let neg = NO_CLAUSES;
    for (let end = to, start = to; end > from; end = start) {
      const literal = sorted[end - 1][depth];
      while (start > from && sorted[start - 1][depth] === literal) start--;
      const child = this.#ofSorted(sorted, start, end, depth + 1);
      if (literal & 1 && start > from && sorted[start - 1][depth] === literal - 1) neg = child;
      else {
        f = literal & 1 ? this.node(literal >> 1, NO_CLAUSES, child, f) : this.node(literal >> 1, child, neg, f);
        neg = NO_CLAUSES;
      }
    }
    return f;
  }

  /** A unit clause for each literal. `without(f, units(…))` drops every clause that holds one of them. */
  units(literals: readonly Literal[]): ClauseSet {
    const sorted = literals.toSorted(ascending);
    let f = NO_CLAUSES;
    for (let i = sorted.length - 1; i >= 0; ) {
      const level = sorted[i] >> 1;
      let signs = 0;
      for (; i >= 0 && sorted[i] >> 1 === level; i--) signs |= 1 << (sorted[i] & 1);
      f = this.table.node(level, signs & 1, signs >> 1, f);
    }
    return f;
  }

  /** ¬v ∨ ¬w for any two levels of one group, in two nodes for each level. No level is in two groups. */
  exclusions(groups: readonly (readonly number[])[]): ClauseSet {
    const pairsOf = (levels: readonly number[]): ClauseSet => {
      let [pairs, singles] = [NO_CLAUSES, NO_CLAUSES];
      for (const level of levels.toSorted(ascending).reverse()) {
        pairs = this.node(level, NO_CLAUSES, singles, pairs);
        singles = this.node(level, NO_CLAUSES, EMPTY_CLAUSE, singles);
      }
      return pairs;
    };
    return fold(groups.map(pairsOf), NO_CLAUSES, (f, g) => this.merge(f, g));
  }

  /** μ(f ∪ g). */
  union(f: ClauseSet, g: ClauseSet): ClauseSet {
    if (f === 0 || f === g) return g;
    if (g === 0) return f;
    if (f === 1 || g === 1) return 1;
    const table = this.table;
    const nodes = table.nodes;
    if (nodes[f] > nodes[g] || (nodes[f] === nodes[g] && f > g)) return this.union(g, f);
    const known = table.recall(Op.union, f, g);
    if (known !== MISS) return known;
    const level = nodes[f];
    const rest = nodes[f + 3];
    let result: ClauseSet;
    if (level < nodes[g]) {
      result = this.node(level, this.without(nodes[f + 1], g), this.without(nodes[f + 2], g), this.union(rest, g));
    } else {
      const other = nodes[g + 3];
      const pos = this.union(this.without(nodes[f + 1], other), this.without(nodes[g + 1], rest));
      const neg = this.union(this.without(nodes[f + 2], other), this.without(nodes[g + 2], rest));
      result = this.node(level, pos, neg, this.union(rest, other));
    }
    return table.remember(Op.union, f, g, result);
  }

  /** f ∪ g, for sets in which no clause of one properly subsumes a clause of the other. */
  merge(f: ClauseSet, g: ClauseSet): ClauseSet {
    if (f === 0 || f === g) return g;
    if (g === 0) return f;
    const table = this.table;
    const nodes = table.nodes;
    if (nodes[f] > nodes[g] || (nodes[f] === nodes[g] && f > g)) return this.merge(g, f);
    const known = table.recall(Op.merge, f, g);
    if (known !== MISS) return known;
    const result =
      nodes[f] < nodes[g]
        ? table.node(nodes[f], nodes[f + 1], nodes[f + 2], this.merge(nodes[f + 3], g))
        : table.node(
            nodes[f],
            this.merge(nodes[f + 1], nodes[g + 1]),
            this.merge(nodes[f + 2], nodes[g + 2]),
            this.merge(nodes[f + 3], nodes[g + 3]),
          );
    return table.remember(Op.merge, f, g, result);
  }

  /** The clauses of f that no clause of g subsumes. */
  without(f: ClauseSet, g: ClauseSet): ClauseSet {
    if (f === 0 || g === 1) return 0;
    if (f === 1 || g === 0) return f;
    const table = this.table;
    const nodes = table.nodes;
    const level = nodes[f];
    while (nodes[g] < level) g = nodes[g + 3];
    if (g === 0) return f;
    if (f === g) return 0;
    const known = table.recall(Op.without, f, g);
    if (known !== MISS) return known;
    let pos = nodes[f + 1];
    let neg = nodes[f + 2];
    let rest = g;
    if (level === nodes[g]) {
      pos = this.without(pos, nodes[g + 1]);
      neg = this.without(neg, nodes[g + 2]);
      rest = nodes[g + 3];
    }
    pos = this.without(pos, rest);
    neg = this.without(neg, rest);
    rest = this.without(nodes[f + 3], rest);
    const same = pos === nodes[f + 1] && neg === nodes[f + 2] && rest === nodes[f + 3];
    return table.remember(Op.without, f, g, same ? f : this.node(level, pos, neg, rest));
  }

  /** The clauses of f that are not in g. */
  difference(f: ClauseSet, g: ClauseSet): ClauseSet {
    if (f === 0 || f === g) return 0;
    if (f === 1 || g <= 1) return f;
    const table = this.table;
    const nodes = table.nodes;
    const level = nodes[f];
    while (nodes[g] < level) g = nodes[g + 3];
    if (g === 0) return f;
    if (f === g) return 0;
    const known = table.recall(Op.difference, f, g);
    if (known !== MISS) return known;
    const result =
      level < nodes[g]
        ? this.node(level, nodes[f + 1], nodes[f + 2], this.difference(nodes[f + 3], g))
        : this.node(
            level,
            this.difference(nodes[f + 1], nodes[g + 1]),
            this.difference(nodes[f + 2], nodes[g + 2]),
            this.difference(nodes[f + 3], nodes[g + 3]),
          );
    return table.remember(Op.difference, f, g, result);
  }

  /** μ{c ∪ d : c ∈ f, d ∈ g}, tautologies left out: the clauses of f ∨ g. */
  product(f: ClauseSet, g: ClauseSet): ClauseSet {
    if (f === 0 || g === 0) return 0;
    if (f === 1 || f === g) return g;
    if (g === 1) return f;
    const table = this.table;
    const nodes = table.nodes;
    if (nodes[f] > nodes[g] || (nodes[f] === nodes[g] && f > g)) return this.product(g, f);
    const known = table.recall(Op.product, f, g);
    if (known !== MISS) return known;
    const shared = nodes[f] === nodes[g];
    const fRest = nodes[f + 3];
    const gRest = shared ? nodes[g + 3] : g;
    const rest = this.product(fRest, gRest);
    const pos = this.without(this.#cross(nodes[f + 1], fRest, shared ? nodes[g + 1] : 0, gRest), rest);
    const neg = this.without(this.#cross(nodes[f + 2], fRest, shared ? nodes[g + 2] : 0, gRest), rest);
    return table.remember(Op.product, f, g, this.node(nodes[f], pos, neg, rest));
  }

  /** The pairs in which at least one side holds the top literal. */
  #cross(f: ClauseSet, fRest: ClauseSet, g: ClauseSet, gRest: ClauseSet): ClauseSet {
    if (f === 0) return this.product(fRest, g);
    return this.union(this.product(f, this.union(g, gRest)), this.product(fRest, g));
  }

  /** The product, when every variable of f lies above every variable of g. */
  extend(f: ClauseSet, g: ClauseSet): ClauseSet {
    if (f === 0 || g === 0) return 0;
    if (f === 1 || g === 1) return f === 1 ? g : f;
    const table = this.table;
    const known = table.recall(Op.extend, f, g);
    if (known !== MISS) return known;
    const nodes = table.nodes;
    const pos = this.extend(nodes[f + 1], g);
    const neg = this.extend(nodes[f + 2], g);
    return table.remember(Op.extend, f, g, table.node(nodes[f], pos, neg, this.extend(nodes[f + 3], g)));
  }

  /** {c − literal : c ∈ f, literal ∈ c}. */
  select(f: ClauseSet, literal: Literal): ClauseSet {
    const table = this.table;
    const nodes = table.nodes;
    const level = nodes[f];
    if (level > literal >> 1) return 0;
    if (level === literal >> 1) return nodes[f + 1 + (literal & 1)];
    const known = table.recall(Op.select, f, literal);
    if (known !== MISS) return known;
    const pos = this.select(nodes[f + 1], literal);
    const neg = this.select(nodes[f + 2], literal);
    return table.remember(Op.select, f, literal, this.node(level, pos, neg, this.select(nodes[f + 3], literal)));
  }

  /** The clauses of at most `size` literals. */
  upTo(f: ClauseSet, size: number): ClauseSet {
    if (f <= 1) return f;
    if (size === 0) return 0;
    const table = this.table;
    const known = table.recall(Op.upTo, f, size);
    if (known !== MISS) return known;
    const nodes = table.nodes;
    const pos = this.upTo(nodes[f + 1], size - 1);
    const neg = this.upTo(nodes[f + 2], size - 1);
    return table.remember(Op.upTo, f, size, this.node(nodes[f], pos, neg, this.upTo(nodes[f + 3], size)));
  }

  unionAll(sets: readonly ClauseSet[]): ClauseSet {
    return fold(sets, NO_CLAUSES, (f, g) => this.union(f, g));
  }

  productAll(sets: readonly ClauseSet[]): ClauseSet {
    return fold(sets, EMPTY_CLAUSE, (f, g) => this.product(f, g));
  }

  #prefix(literal: Literal, f: ClauseSet): ClauseSet {
    return literal & 1 ? this.table.node(literal >> 1, 0, f, 0) : this.table.node(literal >> 1, f, 0, 0);
  }
}

/** Combines in a balanced tree: a running total would copy the growing diagram once per item. */
export function fold<Kind>(items: readonly Kind[], unit: Kind, combine: (f: Kind, g: Kind) => Kind): Kind {
  const range = (from: number, to: number): Kind => {
    if (to - from === 1) return items[from];
    const middle = (from + to) >> 1;
    return combine(range(from, middle), range(middle, to));
  };
  return items.length === 0 ? unit : range(0, items.length);
}
