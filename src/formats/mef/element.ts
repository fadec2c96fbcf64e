/** XML elements, and faults that point at one. */
import type { ErrorCode } from "../../errors.js";
import { Fault, mention } from "../fault.js";
import type { Input, Report } from "../report.js";

export interface Element {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: readonly Element[];
  /** The text of its `<label>`, as written. */
  readonly label?: string;
  readonly input: Input;
  /** Where its `<` stands. */
  readonly offset: number;
  readonly line: number;
}

/** A fault that knows its file, since one definition may draw on several. */
export class Refusal extends Fault {
  readonly input: Input;

  constructor({ input, offset }: Element, message: string, code: ErrorCode = "bad-input") {
    super(code, offset, message);
    this.input = input;
  }
}

export function refuse(report: Report, element: Element, message: string, code?: ErrorCode): void {
  report.fault(element.input, new Refusal(element, message, code));
}

/** Runs `work`. If it throws a fault, reports that and returns `undefined`. */
export function attempt<T>(report: Report, work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    report.fault(error.input, error);
    return undefined;
  }
}

export function attribute(element: Element, key: string): string {
  const value = element.attributes[key]?.trim();
  if (!value) throw new Refusal(element, `<${element.tag}> needs a "${key}" attribute`);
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
  throw new Refusal(element, `the ${key} of <${element.tag}> must be ${what}, not ${mention(value)}`);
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
    throw new Refusal(element, `${mention(text)} is too small to tell from 0`);
  return value;
}

/** The children, which must be from `least` to `most`. */
export function childrenOf(element: Element, noun: string, least: number, most = least): readonly Element[] {
  const { tag, children } = element;
  if (children.length >= least && children.length <= most) return children;
  const bound = least === most ? `${least}` : children.length < least ? `at least ${least}` : `at most ${most}`;
  const plural = (children.length < least ? least : most) === 1 ? "" : "s";
  throw new Refusal(element, `<${tag}> takes ${bound} ${noun}${plural}, but has ${children.length}`);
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
    throw new Refusal(element, `the attribute ${mention(key)} of <${element.tag}> is not supported`);
  }
}

const UNSUPPORTED = new Map([["extern-function", "extern functions"]]);

/** Why an element cannot stand where `expected` should. */
export function unexpected(element: Element, expected: string): Refusal {
  const { tag, attributes } = element;
  const feature = UNSUPPORTED.get(tag);
  if (feature === undefined) return new Refusal(element, `expected ${expected}, but found <${tag}>`);
  const name = attributes.name === undefined ? "" : ` ${mention(attributes.name)}`;
  return new Refusal(element, `<${tag}>${name} cannot be read: ${feature} are not supported`);
}
