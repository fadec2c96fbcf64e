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
import { Fault, mention } from "../fault.js";
import type { Input } from "../report.js";

export interface Place {
  readonly input: Input;
  readonly offset: number;
  readonly line: number;
}

export interface Node extends Place {
  readonly name: string;
  readonly abstract: boolean;
  readonly description?: string;
  readonly groups: readonly Group[];
}

export interface Group extends Place {
  readonly kind: GroupKind;
  /** For the kind `cardinality`. */
  readonly bounds?: { readonly min: number; readonly max: number };
  readonly members: readonly Node[];
}

const ROLES: Readonly<Record<GroupKind, string>> = {
  mandatory: "a mandatory feature",
  optional: "an optional feature",
  or: "in an or-group",
  alternative: "an alternative",
  cardinality: "in a group",
};

/** Writes one model: first its tree, then its constraints. */
export class TreeWriter {
  readonly #builder: Builder;
  readonly #declared = new Map<string, Node>();

  constructor(builder: Builder) {
    this.#builder = builder;
  }

  tree(root: Node): void {
    const pending: { node: Node; parent?: Node; groupIndex: number }[] = [{ node: root, groupIndex: 0 }];
    const parents: Node[] = [];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      const { node, parent, groupIndex } = next;
      this.#declare(node, parent, groupIndex);
      parents.push(node);
      const below = node.groups.flatMap(({ members }, groupIndex) =>
        members.map((member) => ({ node: member, parent: node, groupIndex })),
      );
      for (const child of below.reverse()) pending.push(child);
    }
    for (const parent of parents) for (const group of parent.groups) this.#group(parent, group);
  }

  /** The feature that a constraint names. */
  feature(name: string, place: Place): Formula {
    if (this.#declared.has(name.normalize())) return this.#literal({ ...place, name });
    this.#refuse(place, `the constraint names ${mention(name)}, which is no feature of the tree`);
    return FALSE;
  }

  state(formula: Formula, { input, line }: Place, text: string): void {
    this.#builder.add({ formula, fact: false, file: input.file, line, text });
  }

  #refuse({ input, offset }: Place, message: string): void {
    this.#builder.report.fault(input, new Fault("bad-input", offset, message));
  }

  #literal({ name, input, offset }: Place & { readonly name: string }): Literal {
    return positive(this.#builder.symbol(name, input, offset));
  }

  #declare(node: Node, parent: Node | undefined, groupIndex: number): void {
    const { features, report } = this.#builder;
    const name = node.name.normalize();
    const first = this.#declared.get(name);
    if (first !== undefined)
      this.#refuse(node, `the feature ${mention(name)} is already declared at ${first.input.file}:${first.line}`);
    else this.#declared.set(name, node);
    const literal = this.#literal(node);
    const description = node.description?.replace(/\s+/g, " ").trim();
    if (description) this.#builder.note(literal >> 1, { description });
    const group = parent?.groups[groupIndex];
    if (features.has(name)) {
      const message = `${mention(name)} is in two trees; the rules of both hold, and its place is that in the first`;
      report.warn(node.input, node.offset, "shared features", message);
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
    if (parent === undefined || group === undefined) this.state(literal, node, `${quoteName(name)} is the root`);
    else {
      const formula = (group.kind === "mandatory" ? iff : implies)(literal, this.#literal(parent));
      this.state(formula, node, `${quoteName(name)} is ${ROLES[group.kind]} of ${quoteName(parent.name)}`);
    }
  }

  #group(parent: Node, group: Group): void {
    const { kind, members, bounds = { min: 1, max: kind === "or" ? members.length : 1 } } = group;
    if (kind === "mandatory" || kind === "optional" || members.length === 0) return;
    const { min, max } = bounds;
    const literals = members.map((member) => this.#literal(member));
    const [owner, names] = [quoteName(parent.name), someOf(members.map(({ name }) => quoteName(name)))];
    const some = min === 1 ? or(literals) : min > members.length ? FALSE : count(min, members.length, literals);
    const words = (n: number): string => (n === 1 ? "one" : String(n));
    if (min > 0)
      this.state(implies(this.#literal(parent), some), group, `${owner} needs at least ${words(min)} of ${names}`);
    // Without the parent there is no member, so the upper bound needs no condition.
    if (max < members.length)
      this.state(count(0, max, literals), group, `${owner} takes at most ${words(max)} of ${names}`);
  }
}
