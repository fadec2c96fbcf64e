/**
 * Puts the solutions of the parts, and what simplification took out, together into one diagram.
 *
 * Two sets that are closed under resolution and share one variable m need only be resolved on m. So wherever a part
 * holds m, the clauses that hold ¬m in the piece hanging there take its place. A literal that stood for a class of
 * equivalent ones gives way to each of them in the same manner. Each piece gets the levels at its joint's place, which
 * makes this a single pass over the nodes.
 */

import { ClauseSets, EMPTY_CLAUSE, fold, NO_CLAUSES } from "../diagram/clause-sets.js";
import { bottomUp, type Diagram, extract, insert } from "../diagram/diagram.js";
import type { ClauseSet, NodeTable } from "../diagram/node-table.js";
import { type Literal, negate, positive, renumber } from "../logic/literal.js";
import { Layout, type Piece } from "./layout.js";
import type { Solution } from "./problem.js";
import type { Removed } from "./simplify/simplify.js";
import { NO_JOINT } from "./split.js";

/** The clauses that take the place of a variable's positive and negative literal. */
type Replacement = readonly [ClauseSet, ClauseSet];

/** Whether a set has a unit clause at one of these levels. Only then can one assembled clause subsume another. */
function hasUnit({ nodes, root }: Diagram, atLevel: (level: number) => boolean): boolean {
  for (let ref = root; ref > 1; ref = nodes[ref + 3]) {
    if ((nodes[ref + 1] === EMPTY_CLAUSE || nodes[ref + 2] === EMPTY_CLAUSE) && atLevel(nodes[ref])) return true;
  }
  return root === EMPTY_CLAUSE;
}

class Assembly {
  readonly layout: Layout;
  readonly #sets: ClauseSets;
  readonly #field: Uint8Array;
  readonly #replacements = new Map<number, Replacement>();
  readonly #mustMinimise: boolean;

  constructor(table: NodeTable, field: Uint8Array, removed: Removed, pieces: readonly Piece[]) {
    this.#sets = new ClauseSets(table);
    this.#field = field;
    this.layout = new Layout(field.length / 2, removed, pieces);
    this.#mustMinimise = pieces.some(({ variables, solution }) =>
      hasUnit(solution.diagram, (level) => this.layout.isReplaced(variables[solution.order[level]])),
    );
  }

  build(units: readonly Literal[], pieces: readonly Piece[]): ClauseSet {
    const settled = new Set(units.map((literal) => literal >> 1));
    const all = [this.#units(this.layout.unitsOf(units))];
    for (const [variable, members] of this.layout.classes) {
      if (settled.has(variable)) continue;
      all.push(this.#equivalences(members));
      this.#replacements.set(variable, [this.#units(members), this.#units(members.map(negate))]);
    }
    for (const piece of pieces.toReversed()) all.push(this.#graft(piece));
    return fold(all, NO_CLAUSES, (f, g) => this.#join(f, g));
  }

  #join(f: ClauseSet, g: ClauseSet): ClauseSet {
    return this.#mustMinimise ? this.#sets.union(f, g) : this.#sets.merge(f, g);
  }

  #units(literals: readonly Literal[]): ClauseSet {
    return this.#sets.units(
      literals.filter((literal) => this.#field[literal]).map((literal) => renumber(literal, this.layout.levelOf)),
    );
  }

  /** l ∨ ¬k for any two members, which lie on consecutive levels. */
  #equivalences(members: readonly Literal[]): ClauseSet {
    const sets = this.#sets;
    const below = [NO_CLAUSES, NO_CLAUSES];
    let pairs = NO_CLAUSES;
    for (const member of members.toReversed()) {
      const literal = positive(member >> 1);
      const partners = (sign: number): ClauseSet =>
        this.#field[literal | sign] ? below[sign ^ (member & 1) ^ 1] : NO_CLAUSES;
      pairs = sets.node(this.layout.levelOf[member >> 1], partners(0), partners(1), pairs);
      for (const sign of [0, 1]) below[sign] = sets.merge(this.#units([member ^ sign]), below[sign]);
    }
    return pairs;
  }

  /** Records what a piece puts in the place of its joint, and gives its clauses that do not hold the joint. */
  #graft(piece: Piece): ClauseSet {
    if (piece.joint === NO_JOINT) return this.#expand(piece, piece.solution.diagram);
    const sets = this.#sets;
    const level = piece.solution.order.findIndex((local) => piece.variables[local] === piece.joint);
    const whole = insert(sets.table, piece.solution.diagram);
    const [pos, neg, rest] = [
      sets.select(whole, 2 * level),
      sets.select(whole, 2 * level + 1),
      sets.without(whole, sets.node(level, 1, 1, 0)),
    ].map((set) => this.#expand(piece, extract(sets.table, set)));
    this.#replacements.set(piece.joint, [neg, pos]);
    return rest;
  }

  #expand({ variables, solution }: Piece, diagram: Diagram): ClauseSet {
    const sets = this.#sets;
    return bottomUp<ClauseSet>(diagram, [NO_CLAUSES, EMPTY_CLAUSE], (level, pos, neg, rest) => {
      const variable = variables[solution.order[level]];
      const replacement = this.#replacements.get(variable);
      if (replacement !== undefined)
        return this.#join(this.#join(sets.extend(replacement[0], pos), sets.extend(replacement[1], neg)), rest);
      if (!this.#mustMinimise) return sets.node(this.layout.levelOf[variable], pos, neg, rest);
      return sets.node(this.layout.levelOf[variable], sets.without(pos, rest), sets.without(neg, rest), rest);
    })(diagram.root);
  }
}

/** `field` is over the symbols, and so is the order of the result. */
export function assemble(table: NodeTable, field: Uint8Array, removed: Removed, pieces: readonly Piece[]): Solution {
  const assembly = new Assembly(table, field, removed, pieces);
  return { diagram: extract(table, assembly.build(removed.units, pieces)), order: assembly.layout.order };
}
