/** XML elements, and the checks of their attributes and children. */
import { Fault, mention } from "../fault.js";
import type { Place } from "../source.js";

/** Its place is that of its `<`. */
export interface Element extends Place {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: readonly Element[];
  /** The text of its `<label>`, as written. */
  readonly label?: string;
}

export function attribute(element: Element, key: string): string {
  const value = element.attributes[key]?.trim();
  if (!value) throw new Fault(element, `<${element.tag}> needs a "${key}" attribute`);
  return value;
}

export const nameOf = (element: Element): string => attribute(element, "name").normalize();

export const labelOf = ({ label }: Element): string | undefined => label?.replace(/\s+/g, " ").trim() || undefined;

/** The elements and all that they hold. */
export function descendants(elements: readonly Element[]): Element[] {
  const found = [...elements];
  for (const { children } of found) for (const child of children) found.push(child);
  return found;
}

/** The truth value that is the only child. The standard writes it two ways, and XFTA a third. */
export function constantIn(holder: Element): boolean {
  const [constant] = childrenOf(holder, "constant", 1);
  if (!/^(constant|bool|true|false)$/.test(constant.tag)) throw unexpected(constant, "<constant>");
  checkAttributes(constant);
  childrenOf(constant, "operand", 0);
  return constant.tag === "true" || (constant.tag !== "false" && truthOf(constant));
}

/** Reads an attribute; `what` words the expected value for the error. */
function matching(element: Element, key: string, pattern: RegExp, what: string): string {
  const value = attribute(element, key);
  if (pattern.test(value)) return value;
  throw new Fault(element, `the ${key} of <${element.tag}> must be ${what}, not ${mention(value)}`);
}

export const wholeOf = (element: Element, key: string): number =>
  Number(matching(element, key, /^\+?\d+$/, "a whole number"));

export const truthOf = (element: Element): boolean =>
  /^[t1]/i.test(matching(element, "value", /^(true|false|1|0)$/i, "true or false"));

export const integerOf = (element: Element): number => Number(matching(element, "value", /^[+-]?\d+$/, "an integer"));

export function floatOf(element: Element): number {
  const text = matching(element, "value", /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i, "a number such as 0.95 or 1e-3");
  const value = Number(text);
  if (value === 0 && /^[^e]*[1-9]/i.test(text))
    throw new Fault(element, `${mention(text)} is too small to tell from 0`);
  return value;
}

/** The children, which must be from `least` to `most`. */
export function childrenOf(element: Element, noun: string, least: number, most = least): readonly Element[] {
  const { tag, children } = element;
  if (children.length >= least && children.length <= most) return children;
  const bound = least === most ? `${least}` : children.length < least ? `at least ${least}` : `at most ${most}`;
  const plural = (children.length < least ? least : most) === 1 ? "" : "s";
  throw new Fault(element, `<${tag}> takes ${bound} ${noun}${plural}, but has ${children.length}`);
}

/** The elements that may have each attribute. Any may have a name. */
const BEARERS = new Map<string, RegExp>([
  ["value", /^(float|int|bool|constant)$/],
  ["role", /^define-/],
  ["type", /^(event|define-substitution)$/],
  ["min", /^(atleast|cardinality)$/],
  ["max", /^cardinality$/],
  ["unit", /^(define-parameter|parameter|(system-)?mission-time)$/],
  ["model", /^define-CCF-group$/],
  ["time-fraction", /^define-phase$/],
  ["level", /^factor$/],
  ["event-tree", /^define-initiating-event(-group)?$/],
  ["functional-event", /^fork$/],
  ["state", /^(path|test-functional-event)$/],
  ["direction", /^set-/],
]);

/** Refuses an attribute that the format does not give this element. Those of other namespaces are ignored. */
export function checkAttributes(element: Element): void {
  for (const key in element.attributes) {
    if (key === "name" || BEARERS.get(key)?.test(element.tag) || key === "xmlns" || key.includes(":")) continue;
    throw new Fault(element, `the attribute ${mention(key)} of <${element.tag}> is not supported`);
  }
}

/** Why an element cannot stand where `expected` should. */
export function unexpected(element: Element, expected: string): Fault {
  const { tag, attributes } = element;
  if (tag !== "extern-function") return new Fault(element, `expected ${expected}, but found <${tag}>`);
  const name = attributes.name === undefined ? "" : ` ${mention(attributes.name)}`;
  return new Fault(element, `<${tag}>${name} cannot be read: extern functions are not supported`);
}

/** Refuses any element but one of this tag, with attributes that the format gives it. */
export function checkTag(element: Element, tag: string): void {
  if (element.tag !== tag) throw unexpected(element, `<${tag}>`);
  checkAttributes(element);
}
