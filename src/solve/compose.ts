/**
 * Puts the BDDs of the parts, and what simplification took out, together into one BDD over the field's symbols.
 *
 * A joint is quantified away as it is met: a node for it becomes the piece with the joint true and the node's high
 * child, or the piece with the joint false and its low child. A class of equivalent literals is treated alike. The
 * piece's levels lie at the joint's place, so this is a single pass over the nodes.
 */
import { Bdds } from "../diagram/bdd.js";
import { type Diagram, extract, insert } from "../diagram/diagram.js";
import { type Bdd, type NodeTable, slotOf } from "../diagram/node-table.js";
import type { Ordered } from "../diagram/ordered.js";
import { type Literal, negate, renumber } from "../logic/literal.js";
import { Layout, type Piece } from "./layout.js";
import type { Removed } from "./simplify/simplify.js";
import { jointLevel, NO_JOINT } from "./split.js";

/** `field` is over the symbols, and so is the order of the result. */
export function compose(
  table: NodeTable,
  field: Uint8Array,
  removed: Removed,
  pieces: readonly Piece<Bdd>[],
): Ordered<Bdd> {
  const bdds = new Bdds(table);
  const layout = new Layout(field.length / 2, removed, pieces);
  const conjunction = (literals: readonly Literal[]): Bdd =>
    bdds.andAll(
      literals
        .filter((literal) => field[literal] || field[negate(literal)])
        .map((literal) => bdds.literal(renumber(literal, layout.levelOf))),
    );

  const constraints = [conjunction(layout.unitsOf(removed.units))];
  /** By variable: what must hold for it to be true, and for it to be false. */
  const replacements = new Map<number, readonly [Bdd, Bdd]>();
  const replace = (variable: number, ifTrue: Bdd, ifFalse: Bdd): void => {
    replacements.set(variable, [ifTrue, ifFalse]);
    constraints.push(bdds.or(ifTrue, ifFalse));
  };
  const expand = ({ variables, solution }: Piece<Bdd>, { nodes, root }: Diagram<Bdd>): Bdd => {
    const made = new Int32Array(nodes.length >> 1);
    // A replaced variable is quantified, and that does not commute with negation: each sign is made on its own.
    const visit = (f: Bdd): Bdd => {
      if (f <= 1) return f;
      if (made[slotOf(f)] !== 0) return made[slotOf(f)] - 1;
      const at = f & ~1;
      const variable = variables[solution.order[nodes[at]]];
      const high = visit(nodes[at + 1] ^ (f & 1));
      const low = visit(nodes[at + 2] ^ (f & 1));
      const replacement = replacements.get(variable);
      const result =
        replacement === undefined
          ? bdds.node(layout.levelOf[variable], high, low)
          : bdds.or(bdds.and(replacement[0], high), bdds.and(replacement[1], low));
      made[slotOf(f)] = result + 1;
      return result;
    };
    return visit(root);
  };

  for (const [variable, members] of layout.classes)
    replace(variable, conjunction(members), conjunction(members.map(negate)));
  for (const piece of pieces.toReversed()) {
    const { solution, joint } = piece;
    if (joint === NO_JOINT) {
      constraints.push(expand(piece, solution.diagram));
      continue;
    }
    const level = jointLevel(piece, solution.order);
    const whole = insert(table, solution.diagram);
    const [ifTrue, ifFalse] = [2 * level, 2 * level + 1].map((literal) =>
      expand(piece, extract(table, bdds.restrict(whole, literal))),
    );
    replace(joint, ifTrue, ifFalse);
  }
  return { diagram: extract(table, bdds.andAll(constraints)), order: layout.order };
}
