/**
 * From a feature tree to statements, for both formats of feature models.
 *
 * The root holds, a feature needs its parent, and a parent needs as many of each group as the group's kind says. A
 * group is a vote, so its size is linear in its members. Each statement's text says in words what the tree says.
 */
import type { GroupKind } from "../../logic/feature-tree.js";
import { count, FALSE, type Formula, iff, implies, or } from "../../logic/formula.js";
import { type Literal, positive } from "../../logic/literal.js";
import { quoteName } from "../../logic/names.js";
import { someOf } from "../../text.js";
import type { Builder } from "../builder.js";
import { mention } from "../fault.js";
import { type Place, where } from "../source.js";

export interface Node {
  readonly place: Place;
  readonly name: string;
  readonly abstract: boolean;
  readonly description?: string;
  readonly groups: readonly Group[];
}

export interface Group {
  readonly place: Place;
  readonly kind: GroupKind;
  /** For the kind `cardinality`. */
  readonly bounds?: { readonly min: number; readonly max: number };
  readonly members: readonly Node[];
}

export type FindFeature = (name: string, place: Place) => Formula;

const ROLES: Readonly<Record<GroupKind, string>> = {
  mandatory: "a mandatory feature",
  optional: "an optional feature",
  or: "in an or-group",
  alternative: "an alternative",
  cardinality: "in a group",
};

/** Writes a tree, and gives what the names in its constraints then mean. */
export function writeTree(root: Node, builder: Builder): FindFeature {
  const { features, report } = builder;
  const declared = new Map<string, Node>();
  const literalOf = ({ name, place }: Node): Literal => positive(builder.symbol(name, place));

  function declare(node: Node, parent: Node | undefined, groupIndex: number): void {
    const { place } = node;
    const name = node.name.normalize();
    const first = declared.get(name);
    if (first === undefined) declared.set(name, node);
    else report.refuse(place, `the feature ${mention(name)} is already declared at ${where(first.place)}`);
    const literal = literalOf(node);
    const description = node.description?.replace(/\s+/g, " ").trim();
    if (description) builder.symbols[literal >> 1].description = description;
    const group = parent?.groups[groupIndex];
    if (features.has(name)) {
      const message = `${mention(name)} is in two trees; the rules of both hold, and its place is that in the first`;
      report.warn(place, "shared features", message);
    } else
      features.set(name, {
        name,
        parent: parent?.name.normalize() ?? null,
        group: group?.kind ?? null,
        groupIndex,
        optional: group?.kind === "optional",
        abstract: node.abstract,
        ...(group?.bounds && { min: group.bounds.min, max: Math.min(group.bounds.max, group.members.length) }),
      });
    if (parent === undefined || group === undefined) builder.add(literal, place, `${quoteName(name)} is the root`);
    else {
      const formula = (group.kind === "mandatory" ? iff : implies)(literal, literalOf(parent));
      builder.add(formula, place, `${quoteName(name)} is ${ROLES[group.kind]} of ${quoteName(parent.name)}`);
    }
  }

  function bound(parent: Node, { kind, members, bounds, place }: Group): void {
    if (kind === "mandatory" || kind === "optional" || members.length === 0) return;
    const { min, max } = bounds ?? { min: 1, max: kind === "or" ? members.length : 1 };
    const literals = members.map(literalOf);
    const [owner, names] = [quoteName(parent.name), someOf(members.map(({ name }) => quoteName(name)))];
    const some = min === 1 ? or(literals) : min > members.length ? FALSE : count(min, members.length, literals);
    const words = (n: number): string => (n === 1 ? "one" : String(n));
    if (min > 0)
      builder.add(implies(literalOf(parent), some), place, `${owner} needs at least ${words(min)} of ${names}`);
    // Without the parent there is no member, so the upper bound needs no condition.
    if (max < members.length)
      builder.add(count(0, max, literals), place, `${owner} takes at most ${words(max)} of ${names}`);
  }

  const nodes: Node[] = [];
  function visit(node: Node, parent?: Node, groupIndex = 0): void {
    declare(node, parent, groupIndex);
    nodes.push(node);
    for (const [index, { members }] of node.groups.entries()) for (const member of members) visit(member, node, index);
  }
  visit(root);
  for (const node of nodes) for (const group of node.groups) bound(node, group);

  return (name, place) => {
    if (declared.has(name.normalize())) return positive(builder.symbol(name, place));
    report.refuse(place, `the constraint names ${mention(name)}, which is no feature of the tree`);
    return FALSE;
  };
}
