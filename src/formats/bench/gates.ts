import { and, FALSE, type Formula, not, or, TRUE, xor } from "../../logic/formula.js";
import { Fault, mention } from "../fault.js";
import type { Word } from "./scanner.js";

export interface GateKind {
  /** How many inputs it takes; `undefined` for any number but none. */
  readonly arity?: 0 | 1;
  readonly body: (inputs: readonly Formula[]) => Formula;
}

const INVERTER: GateKind = { arity: 1, body: ([input]) => not(input) };
const BUFFER: GateKind = { arity: 1, body: ([input]) => input };

const KINDS = new Map<string, GateKind>([
  ["AND", { body: and }],
  ["NAND", { body: (inputs) => not(and(inputs)) }],
  ["OR", { body: or }],
  ["NOR", { body: (inputs) => not(or(inputs)) }],
  ["XOR", { body: xor }],
  ["XNOR", { body: (inputs) => not(xor(inputs)) }],
  ["NOT", INVERTER],
  ["INV", INVERTER],
  ["BUF", BUFFER],
  ["BUFF", BUFFER],
  ["VDD", { arity: 0, body: () => TRUE }],
  ["GND", { arity: 0, body: () => FALSE }],
]);

/** The gate that a word names, in any case. */
export function gateKind({ name, offset }: Word): GateKind {
  const kind = KINDS.get(name.toUpperCase());
  if (kind !== undefined) return kind;
  const message = /^(?:S?DFF|D?LATCH)/i.test(name)
    ? `${mention(name)} holds state, and only combinational circuits are supported; make its output an INPUT and its input an OUTPUT`
    : `unknown gate ${mention(name)}; the gates are ${[...KINDS.keys()].join(", ")}`;
  throw new Fault("bad-input", offset, message);
}

export function checkArity({ arity }: GateKind, { name, offset }: Word, inputs: number): void {
  if (arity === undefined ? inputs > 0 : inputs === arity) return;
  const wanted = arity === undefined ? "at least one input" : ["no input", "one input"][arity];
  throw new Fault("bad-input", offset, `${name} takes ${wanted}, but has ${inputs}`);
}
