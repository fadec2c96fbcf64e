import { and, FALSE, type Formula, not, or, TRUE, xor } from "../../logic/formula.js";
import { Fault, mention } from "../fault.js";
import type { Word } from "../source.js";

interface GateKind {
  /** How many inputs it takes; `undefined` for any number but none. */
  readonly arity?: number;
  readonly body: (inputs: readonly Formula[]) => Formula;
}

/** The most inputs of a lookup table, as in ABC. */
const TABLE_INPUTS = 15;

const INVERTER: GateKind = { arity: 1, body: ([input]) => not(input) };
const BUFFER: GateKind = { arity: 1, body: ([input]) => input };

const KINDS = new Map<string, GateKind>([
  ["AND", { body: and }],
  ["NAND", { body: (inputs) => not(and(inputs)) }],
  ["OR", { body: or }],
  ["NOR", { body: (inputs) => not(or(inputs)) }],
  ["XOR", { body: xor }],
  ["XNOR", { body: (inputs) => not(xor(inputs)) }],
  ["NXOR", { body: (inputs) => not(xor(inputs)) }],
  ["MUX", { arity: 3, body: ([select, high, low]) => choose(select, high, low) }],
  ["NOT", INVERTER],
  ["INV", INVERTER],
  ["BUF", BUFFER],
  ["BUFF", BUFFER],
  ["VDD", { arity: 0, body: () => TRUE }],
  ["GND", { arity: 0, body: () => FALSE }],
]);

/** The gate that a word names, in any case. */
export function gateKind(word: Word): GateKind {
  const kind = KINDS.get(word.text.toUpperCase());
  if (kind !== undefined) return kind;
  const message = /^(?:S?DFF|D?LATCH)/i.test(word.text)
    ? `${mention(word.text)} holds state, and only combinational circuits are supported; make its output an INPUT and its input an OUTPUT`
    : `unknown gate ${mention(word.text)}; the gates are ${[...KINDS.keys()].join(", ")} and LUT`;
  throw new Fault(word, message);
}

/** ABC's `LUT 0x8`: bit i of the table is the output when the inputs spell i, the first being the lowest digit. */
export function tableKind(kind: Word, table: Word | undefined, arity: number): GateKind {
  if (table === undefined || !/^0x[\da-f]+$/i.test(table.text))
    throw new Fault(table ?? kind, 'expected a hexadecimal truth table, as in "LUT 0x8 (a, b)"', "syntax");
  if (arity > TABLE_INPUTS)
    throw new Fault(kind, `a LUT may have at most ${TABLE_INPUTS} inputs, not ${arity}`, "limit");
  const bits = BigInt(table.text)
    .toString(2)
    .padStart(2 ** arity, "0");
  if (bits.length > 2 ** arity)
    throw new Fault(table, `the table has ${bits.length} bits, but its inputs select among ${2 ** arity}`);
  return { arity, body: (inputs) => expand(bits, inputs) };
}

/** Shannon's expansion on the last input. `bits` starts with the highest. */
function expand(bits: string, inputs: readonly Formula[]): Formula {
  if (inputs.length === 0) return bits === "1" ? TRUE : FALSE;
  const [high, low] = [bits.slice(0, bits.length / 2), bits.slice(bits.length / 2)];
  const rest = inputs.slice(0, -1);
  return high === low ? expand(low, rest) : choose(inputs[rest.length], expand(high, rest), expand(low, rest));
}

function choose(select: Formula, high: Formula, low: Formula): Formula {
  if (high === TRUE) return low === FALSE ? select : or([low, select]);
  if (high === FALSE) return low === TRUE ? not(select) : and([low, not(select)]);
  if (low === TRUE) return or([high, not(select)]);
  if (low === FALSE) return and([high, select]);
  return or([and([select, high]), and([not(select), low])]);
}

export function checkArity({ arity }: GateKind, word: Word, inputs: number): void {
  if (arity === undefined ? inputs > 0 : inputs === arity) return;
  const wanted = arity === undefined ? "at least one input" : (["no input", "one input"][arity] ?? `${arity} inputs`);
  throw new Fault(word, `${word.text} takes ${wanted}, but has ${inputs}`);
}
