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
import { jointLevel, NO_JOINT } from "./split.js";

/** The clauses that take the place of a variable's positive and negative literal. */
type Replacement = readonly [ClauseSet, ClauseSet];

/** Whether a set has a unit clause at one of these levels. Only then can one assembled clause subsume another. */
function hasUnit({ nodes, root }: Diagram, atLevel: (level: number) => boolean): boolean {
  for (let ref = root; ref > 1; ref = nodes[ref + 3]) {
    if ((nodes[ref + 1] === EMPTY_CLAUSE || nodes[ref + 2] === EMPTY_CLAUSE) && atLevel(nodes[ref])) return true;
  }
  return root === EMPTY_CLAUSE;
}

/** `field` is over the symbols, and so is the order of the result. */
export function assemble(table: NodeTable, field: Uint8Array, removed: Removed, pieces: readonly Piece[]): Solution {
  const sets = new ClauseSets(table);
  const layout = new Layout(field.length / 2, removed, pieces);
  const replacements = new Map<number, Replacement>();
  const mustMinimise = pieces.some(({ variables, solution }) =>
    hasUnit(solution.diagram, (level) => layout.isReplaced(variables[solution.order[level]])),
  );
  const join = (f: ClauseSet, g: ClauseSet): ClauseSet => (mustMinimise ? sets.union(f, g) : sets.merge(f, g));
  const units = (literals: readonly Literal[]): ClauseSet =>
    sets.units(literals.filter((literal) => field[literal]).map((literal) => renumber(literal, layout.levelOf)));

  /** l ∨ ¬k for any two members, which lie on consecutive levels. */
  const equivalences = (members: readonly Literal[]): ClauseSet => {
    const below = [NO_CLAUSES, NO_CLAUSES];
    let pairs = NO_CLAUSES;
    for (const member of members.toReversed()) {
      const literal = positive(member >> 1);
      const partners = (sign: number): ClauseSet =>
        field[literal | sign] ? below[sign ^ (member & 1) ^ 1] : NO_CLAUSES;
      pairs = sets.node(layout.levelOf[member >> 1], partners(0), partners(1), pairs);
      for (const sign of [0, 1]) below[sign] = sets.merge(units([member ^ sign]), below[sign]);
    }
    return pairs;
  };

  const expand = ({ variables, solution }: Piece, diagram: Diagram): ClauseSet =>
    bottomUp<ClauseSet>(diagram, [NO_CLAUSES, EMPTY_CLAUSE], (level, pos, neg, rest) => {
      const variable = variables[solution.order[level]];
      const replacement = replacements.get(variable);
      if (replacement !== undefined)
        return join(join(sets.extend(replacement[0], pos), sets.extend(replacement[1], neg)), rest);
      if (!mustMinimise) return sets.node(layout.levelOf[variable], pos, neg, rest);
      return sets.node(layout.levelOf[variable], sets.without(pos, rest), sets.without(neg, rest), rest);
    })(diagram.root);

  /** Records what a piece puts in the place of its joint, and gives its clauses that do not hold the joint. */
  const graft = (piece: Piece): ClauseSet => {
    if (piece.joint === NO_JOINT) return expand(piece, piece.solution.diagram);
    const level = jointLevel(piece, piece.solution.order);
    const whole = insert(table, piece.solution.diagram);
    const [pos, neg, rest] = [
      sets.select(whole, 2 * level),
      sets.select(whole, 2 * level + 1),
      sets.without(whole, sets.node(level, 1, 1, 0)),
    ].map((set) => expand(piece, extract(table, set)));
    replacements.set(piece.joint, [neg, pos]);
    return rest;
  };

  const settled = new Set(removed.units.map((literal) => literal >> 1));
  const all = [units(layout.unitsOf(removed.units))];
  for (const [variable, members] of layout.classes) {
    if (settled.has(variable)) continue;
    all.push(equivalences(members));
    replacements.set(variable, [units(members), units(members.map(negate))]);
  }
  for (const piece of pieces.toReversed()) all.push(graft(piece));
  return { diagram: extract(table, fold(all, NO_CLAUSES, join)), order: layout.order };
}
