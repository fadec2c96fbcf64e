/** The Boolean formula of a gate. */
import { LIMITS } from "../../limits.js";
import { and, count, FALSE, type Formula, iff, implies, not, or, TRUE, xor } from "../../logic/formula.js";
import { Fault, mention } from "../fault.js";
import { checkAttributes, childrenOf, type Element, truthOf, unexpected, wholeOf } from "./element.js";
import type { Kind } from "./namespace.js";

export type Resolve = (reference: Element, kind: Kind | "event") => Formula;

interface Connective {
  /** The number of operands, if it is fixed. */
  readonly arity?: number;
  readonly build: (operands: readonly Formula[], element: Element) => Formula;
}

const CONNECTIVES = new Map<string, Connective>([
  ["and", { build: and }],
  ["or", { build: or }],
  ["xor", { build: xor }],
  ["nand", { build: (operands) => not(and(operands)) }],
  ["nor", { build: (operands) => not(or(operands)) }],
  ["not", { arity: 1, build: ([operand]) => not(operand) }],
  ["iff", { arity: 2, build: ([left, right]) => iff(left, right) }],
  ["imply", { arity: 2, build: ([premise, conclusion]) => implies(premise, conclusion) }],
  ["atleast", { build: (operands, element) => vote(element, operands.length, operands) }],
  ["cardinality", { build: (operands, element) => vote(element, wholeOf(element, "max"), operands) }],
  ["constant", { arity: 0, build: (_, element) => (truthOf(element) ? TRUE : FALSE) }],
  ["true", { arity: 0, build: () => TRUE }],
  ["false", { arity: 0, build: () => FALSE }],
]);

const REFERENCES = new Map<string, Kind | "event">([
  ["gate", "gate"],
  ["basic-event", "basic event"],
  ["house-event", "house event"],
  ["event", "event"],
]);

function vote(element: Element, max: number, operands: readonly Formula[]): Formula {
  const min = wholeOf(element, "min");
  const { length } = operands;
  if (min > length) throw new Fault(element, `<${element.tag}> asks for ${min} operands, but has only ${length}`);
  if (min > max) throw new Fault(element, `<${element.tag}> has a min of ${min}, above its max of ${max}`);
  return count(min, Math.min(max, length), operands);
}

function kindOf(reference: Element): Kind | "event" | undefined {
  const { tag, attributes } = reference;
  if (tag !== "event" || attributes.type === undefined) return REFERENCES.get(tag);
  const kind = REFERENCES.get(attributes.type.trim());
  if (kind !== undefined) return kind;
  throw new Fault(reference, `the type must be gate, basic-event or house-event, not ${mention(attributes.type)}`);
}

export function readFormula(element: Element, resolve: Resolve, cardinalities = 0): Formula {
  const kind = kindOf(element);
  if (kind !== undefined) {
    checkAttributes(element);
    childrenOf(element, "operand", 0);
    return resolve(element, kind);
  }
  const connective = CONNECTIVES.get(element.tag);
  if (connective === undefined) throw unexpected(element, "a formula");
  checkAttributes(element);
  const nested = cardinalities + Number(element.tag === "cardinality");
  if (nested > LIMITS.nestedCardinalities) {
    const message = `<cardinality> is nested more than ${LIMITS.nestedCardinalities} deep; give this one a gate of its own`;
    throw new Fault(element, message, "limit");
  }
  const operands: Formula[] = [];
  for (const child of childrenOf(element, "operand", connective.arity ?? 1, connective.arity ?? Infinity)) {
    operands.push(readFormula(child, resolve, nested));
  }
  return connective.build(operands, element);
}
