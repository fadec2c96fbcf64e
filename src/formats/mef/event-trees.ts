/** The parts of each event tree, and where walks through the trees start. */
import { Fault, mention } from "../fault.js";
import type { Report } from "../report.js";
import { type Definitions, isInitiator, membersOf, partOf } from "./definitions.js";
import { attribute, checkAttributes, descendants, type Element, nameOf, unexpected } from "./element.js";
import { type Definition, type Kind, Namespace, OUTERMOST } from "./namespace.js";

export interface EventTree extends Definition {
  readonly functionalEvents: Namespace;
  readonly sequences: Namespace;
  readonly branches: Namespace;
  readonly initialState: Element;
}

/** An initiating event, or a tree that has none and that no link leads to. */
export interface Start extends Definition {
  readonly tree: EventTree;
}

export interface EventTrees {
  readonly trees: ReadonlyMap<Definition | undefined, EventTree>;
  readonly starts: readonly Start[];
  /** For each initiating event or group, the elements of the starts that it stands for. */
  readonly starters: ReadonlyMap<Definition, ReadonlySet<Element>>;
  /** All that the trees, rules and initiating events hold. */
  readonly elements: readonly Element[];
  /** The names of the functional events whose state some instruction tests. */
  readonly tested: ReadonlySet<string>;
}

function readTree(tree: Definition, report: Report): EventTree {
  const [functionalEvents, sequences, branches] = [new Namespace(report), new Namespace(report), new Namespace(report)];
  const parts = new Map<string, [Namespace, Kind]>([
    ["define-functional-event", [functionalEvents, "functional event"]],
    ["define-sequence", [sequences, "sequence"]],
    ["define-branch", [branches, "branch"]],
  ]);
  for (const child of tree.element.children) {
    if (child.tag === "initial-state" || isInitiator(child)) continue;
    const part = parts.get(child.tag);
    if (part === undefined) throw unexpected(child, "a functional event, a sequence, a branch or <initial-state>");
    checkAttributes(child);
    part[0].define(part[1], child, OUTERMOST);
  }
  return { ...tree, functionalEvents, sequences, branches, initialState: partOf(tree.element, "initial-state") };
}

/** The trees whose sequence a reference in `tree` may mean: that tree if it defines the name, or else any that does. */
export const ownersOf = (name: string, tree: EventTree, { trees }: EventTrees): EventTree[] =>
  tree.sequences.get(name) ? [tree] : [...trees.values()].filter(({ sequences }) => sequences.get(name));

export function readEventTrees(definitions: Definitions, report: Report): EventTrees {
  const { initiators, rules } = definitions;
  const trees = new Map<Definition | undefined, EventTree>();
  for (const tree of definitions.trees.all()) report.attempt(() => trees.set(tree, readTree(tree, report)));
  const starts = new Map<Definition, Start>();
  const members = new Map<Definition, Definition[]>();
  const find = (member: Element): Definition | undefined => initiators.find(member, OUTERMOST, "initiating event");
  for (const initiator of initiators.all())
    members.set(initiator, report.attempt(() => membersOf(initiator, "initiating-event", find)) ?? []);
  for (const [initiator, own] of members) {
    const { element } = initiator;
    if (element.attributes["event-tree"] === undefined) continue;
    report.attempt(() => {
      const name = attribute(element, "event-tree").normalize();
      const tree = trees.get(definitions.trees.find(element, OUTERMOST, "event tree", name));
      if (tree === undefined) return;
      for (const member of own) {
        const other: EventTree = starts.get(member)?.tree ?? tree;
        if (other !== tree)
          throw new Fault(element, `${mention(member.name)} already starts the event tree ${mention(other.name)}`);
        starts.set(member, { ...member, tree });
      }
    });
  }
  // An initiating event that is given no tree starts the one in which it is defined.
  for (const [{ element }, own] of members) {
    const tree = [...trees.values()].find((each) => each.element.children.includes(element));
    for (const member of own) if (tree && !starts.has(member)) starts.set(member, { ...member, tree });
  }
  const starters = new Map<Definition, Set<Element>>();
  for (const [initiator, own] of members)
    starters.set(initiator, new Set(own.filter((member) => starts.has(member)).map(({ element }) => element)));
  const all = descendants([...trees.values(), ...rules.all(), ...initiators.all()].map(({ element }) => element));
  const namesIn = (tag: string): string[] =>
    all.filter((each) => each.tag === tag && each.attributes.name?.trim()).map(nameOf);
  const entered = new Set([...namesIn("event-tree"), ...Array.from(starts.values(), ({ tree }) => tree.name)]);
  for (const tree of trees.values()) if (!entered.has(tree.name)) starts.set(tree, { ...tree, tree });
  const tested = new Set(namesIn("test-functional-event"));
  return { trees, starts: [...starts.values()], starters, elements: all, tested };
}
