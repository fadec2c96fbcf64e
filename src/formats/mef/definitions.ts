/** The first pass: every name of the model, before any reference is followed. */

import { Fault } from "../fault.js";
import type { Report } from "../report.js";
import { checkAttributes, childrenOf, type Element, nameOf, unexpected } from "./element.js";
import { type Definition, isPrivate, type Kind, Namespace, OUTERMOST, type Scope } from "./namespace.js";

export interface Group extends Definition {
  readonly members: readonly Definition[];
}

export interface Definitions {
  /** Gates, basic events and house events. */
  readonly events: Namespace;
  readonly parameters: Namespace;
  readonly groups: readonly Group[];
  readonly trees: Namespace;
  /** Initiating events, and groups of them. */
  readonly initiators: Namespace;
  readonly rules: Namespace;
  readonly substitutions: readonly Element[];
  readonly alignments: readonly Element[];
  /** Each under the tag that refers to it and its name, such as `consequence-group Damage`. */
  readonly consequences: Namespace;
}

const EVENTS = new Map<string, Kind>([
  ["define-gate", "gate"],
  ["define-basic-event", "basic event"],
  ["define-house-event", "house event"],
]);

export const isInitiator = ({ tag }: Element): boolean => /^define-initiating-event(-group)?$/.test(tag);

/** The one child with one of these tags. */
export function partOf(group: Element, ...tags: readonly string[]): Element {
  const [part, second] = group.children.filter(({ tag }) => tags.includes(tag));
  if (part === undefined) throw new Fault(group, `<${group.tag}> needs <${tags[0]}>`);
  if (second !== undefined) throw new Fault(second, `<${group.tag}> takes one <${tags[0]}>`);
  checkAttributes(part);
  return part;
}

/** What a definition stands for: itself or, if it is a group of `tag`s, all that it holds, directly or not. */
export function membersOf(
  definition: Definition,
  tag: string,
  find: (reference: Element) => Definition | undefined,
): Definition[] {
  const isGroup = ({ element }: Definition): boolean => element.tag.endsWith("-group");
  const found = new Set([definition]);
  for (const each of found) {
    for (const child of isGroup(each) ? each.element.children : []) {
      if (child.tag !== tag && child.tag !== `${tag}-group`) throw unexpected(child, `<${tag}>`);
      const member = find(child);
      if (member !== undefined) found.add(member);
    }
  }
  return [...found].filter((each) => !isGroup(each));
}

export function collect(elements: readonly Element[], report: Report): Definitions {
  const events = new Namespace(report);
  const parameters = new Namespace(report);
  const groupNames = new Namespace(report);
  const groups: Group[] = [];
  const trees = new Namespace(report);
  const initiators = new Namespace(report);
  const rules = new Namespace(report);
  const substitutions: Element[] = [];
  const alignments: Element[] = [];
  const consequences = new Namespace(report);

  function readGroup(element: Element, scope: Scope): void {
    const inside = { prefix: scope.prefix, private: isPrivate(element, scope) };
    const members = childrenOf(partOf(element, "members"), "member", 1, Infinity).flatMap(
      (member) =>
        report.attempt(() => {
          if (member.tag !== "basic-event") throw unexpected(member, "<basic-event>");
          childrenOf(member, "element", 0);
          checkAttributes(member);
          return events.define("basic event", member, inside);
        }) ?? [],
    );
    groups.push({ ...groupNames.define("common-cause group", element, scope), members });
  }

  function read(element: Element, scope: Scope): void {
    const { tag, children } = element;
    // An extern function is refused where it is called.
    if (tag === "define-extern-library" || tag === "define-extern-function") return;
    const kind = EVENTS.get(tag);
    if (kind !== undefined) events.define(kind, element, scope);
    else if (tag === "define-parameter") parameters.define("parameter", element, scope);
    else if (tag === "define-CCF-group") readGroup(element, scope);
    else if (tag === "define-event-tree") {
      trees.define("event tree", element, scope);
      readAll(children.filter(isInitiator), scope);
    } else if (isInitiator(element)) initiators.define("initiating event", element, scope);
    else if (tag === "define-rule") rules.define("rule", element, scope);
    else if (tag === "define-substitution") substitutions.push(element);
    else if (tag === "define-alignment") alignments.push(element);
    else if (tag === "define-consequence" || tag === "define-consequence-group")
      consequences.define("consequence", element, OUTERMOST, `${tag.slice("define-".length)} ${nameOf(element)}`);
    else if (tag === "model-data") readAll(children, scope);
    else if (tag === "define-fault-tree" || tag === "define-component") {
      readAll(children, { prefix: `${scope.prefix}${nameOf(element)}.`, private: isPrivate(element, scope) });
    } else throw unexpected(element, "a definition");
    checkAttributes(element);
  }

  function readAll(children: readonly Element[], scope: Scope): void {
    for (const child of children) report.attempt(() => read(child, scope));
  }

  readAll(elements, OUTERMOST);
  return { events, parameters, groups, trees, initiators, rules, substitutions, alignments, consequences };
}
