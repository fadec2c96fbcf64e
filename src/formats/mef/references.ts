/** Checks what the instructions of event trees refer to, whether or not a path reaches them. */
import { mention } from "../fault.js";
import { topologicalOrder } from "../topological-order.js";
import { describeCycle } from "./cycle.js";
import { descendants, type Element } from "./element.js";
import { type EventTree, ownersOf } from "./event-trees.js";
import type { Definition } from "./namespace.js";
import type { Plant } from "./walk.js";

/** A missing attribute is an error where the element is run. */
const written = ({ attributes }: Element, key: string): string => attributes[key]?.trim().normalize() ?? "";

/** Refuses the branches, rules and links that lead back to themselves, and says whether there are any. */
export function checkCycles({ eventTrees, trees, rules, report }: Plant): boolean {
  const references = new Map<Definition, Map<Definition, Element>>();
  const targetOf = (reference: Element, tree?: EventTree): Definition | undefined => {
    const name = written(reference, "name");
    if (reference.tag === "rule") return rules.get(name);
    if (reference.tag === "event-tree") return eventTrees.trees.get(trees.get(name));
    if (reference.tag === "branch") return tree?.branches.get(name);
    if (reference.tag === "sequence" && tree) return ownersOf(name, tree, eventTrees)[0]?.sequences.get(name);
    return undefined;
  };
  const add = (definition: Definition, body: Element, tree?: EventTree): void => {
    const targets = new Map<Definition, Element>();
    for (const reference of descendants(body.children)) {
      // A link outside a sequence or a rule is an error of its own.
      if (reference.tag === "event-tree" && definition.kind !== "sequence" && definition.kind !== "rule") continue;
      const target = targetOf(reference, tree);
      if (target !== undefined && !targets.has(target)) targets.set(target, reference);
    }
    references.set(definition, targets);
  };
  for (const tree of eventTrees.trees.values()) {
    add(tree, tree.initialState, tree);
    for (const part of [...tree.branches.all(), ...tree.sequences.all()]) add(part, part.element, tree);
  }
  for (const rule of rules.all()) add(rule, rule.element);
  const needs = new Map(Array.from(references, ([definition, targets]) => [definition, [...targets.keys()]]));
  let found = false;
  topologicalOrder(needs, (cycle) => {
    found = true;
    const [first] = cycle;
    const closing = references.get(cycle[cycle.length - 1])?.get(first) ?? first.element;
    report.refuse(closing, `the ${first.kind} leads back to itself: ${describeCycle(cycle.map(({ name }) => name))}`);
  });
  return found;
}

/** Warns of the tests that can never hold. */
export function checkTests({ eventTrees, initiators, report }: Plant): void {
  const { elements, starters } = eventTrees;
  const keyOf = (event: string, holder: Element): string => JSON.stringify([event, written(holder, "state")]);
  const states = new Set(
    elements
      .filter(({ tag }) => tag === "fork")
      .flatMap((fork) => fork.children.map((path) => keyOf(written(fork, "functional-event"), path))),
  );
  for (const test of elements) {
    const name = written(test, "name");
    const warn = (cause: string): void => report.warn(test, "tests", `${cause}, so this test never holds`);
    if (test.tag === "test-functional-event" && !states.has(keyOf(name, test)))
      warn(`no fork on ${mention(name)} has the state ${mention(written(test, "state"))}`);
    const initiator = test.tag === "test-initiating-event" ? initiators.get(name) : undefined;
    if (initiator !== undefined && !starters.get(initiator)?.size) warn(`${mention(name)} starts no event tree`);
  }
}
