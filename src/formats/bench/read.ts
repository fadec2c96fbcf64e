import { iff, implies } from "../../logic/formula.js";
import { type Literal, negate, positive, variableOf } from "../../logic/literal.js";
import type { Builder, Reader } from "../builder.js";
import { Fault, mention } from "../fault.js";
import type { Input } from "../report.js";
import { checkArity, gateKind, tableKind } from "./gates.js";
import { type BenchLine, scanBench, type Word } from "./scanner.js";
import { healthOf, Wiring } from "./wiring.js";

const RELIABILITY = 0.99;

/** Reads an ISCAS netlist. The gate that drives `w` becomes `ok_w -> (w <-> body)`; inner wires are hidden. */
export const readBench: Reader = (input, builder, { reliability = RELIABILITY }): void => {
  const { report } = builder;
  const netlist = new Netlist(input, builder, reliability);
  let allLinesRead = true;
  for (const line of scanBench(input.text)) {
    try {
      if (line instanceof Fault) throw line;
      if (line.wire === undefined) netlist.port(line);
      else netlist.gate(line.wire, line);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      report.fault(input, error);
      // After a syntax error that hides which wire a line drives, skip the check for undriven wires.
      if (line instanceof Fault || line.wire === undefined) allLinesRead &&= error.code !== "syntax";
    }
  }
  const { wiring } = netlist;
  if (allLinesRead) for (const fault of wiring.undriven()) report.fault(input, fault);
  for (const fault of wiring.collisions()) report.fault(input, fault);
  wiring.findLoops((fault) => report.fault(input, fault));
  if (allLinesRead && wiring.empty)
    report.warnings.push({ file: input.file, message: "the file holds no inputs and no gates" });
};

class Netlist {
  readonly wiring = new Wiring();
  readonly #input: Input;
  readonly #builder: Builder;
  readonly #reliability: number;
  #hasMultiplexer = false;

  constructor(input: Input, builder: Builder, reliability: number) {
    this.#input = input;
    this.#builder = builder;
    this.#reliability = reliability;
  }

  port({ kind, operands, line }: BenchLine): void {
    const direction = kind.name.toUpperCase();
    if (direction !== "INPUT" && direction !== "OUTPUT") {
      throw new Fault("syntax", kind.offset, `expected INPUT, OUTPUT or "wire =", but found ${mention(kind.name)}`);
    }
    const wires = operands();
    if (wires.length === 0) throw new Fault("syntax", kind.offset, `${kind.name} names no wire`);
    for (const wire of wires) {
      if (direction === "INPUT") this.wiring.drive(wire, line, false);
      else this.wiring.use(wire);
      const literal = this.#literal(wire);
      this.#builder.keep(literal);
      this.#builder.keep(negate(literal));
    }
  }

  gate(wire: Word, { kind, table, operands, line, text }: BenchLine): void {
    const builder = this.#builder;
    const { file } = this.#input;
    this.wiring.drive(wire, line, true);
    const name = kind.name.toUpperCase();
    const gate = name === "LUT" ? tableKind(kind, table, operands().length) : gateKind(kind);
    const inputs = operands();
    this.wiring.connect(wire, inputs);
    checkArity(gate, kind, inputs.length);
    if (gate.arity === undefined && inputs.length === 1) {
      builder.report.warn(this.#input, kind.offset, "gates", `this ${kind.name} has only one input`);
    }
    if (name === "MUX" && !this.#hasMultiplexer) {
      this.#hasMultiplexer = true;
      const message = "MUX(s, a, b) is read as in ABC: a if s is true, else b; some tools swap a and b";
      builder.report.warn(this.#input, kind.offset, "gates", message);
    }
    const body = gate.body(inputs.map((input) => this.#literal(input)));
    const health = this.#literal({ name: healthOf(wire.name), offset: wire.offset });
    const output = this.#literal(wire);
    const first = builder.assumeByDefault(variableOf(health), { probability: this.#reliability, file, line });
    if (first !== undefined) {
      const message = `the wire ${mention(wire.name)} is driven twice: here and at ${first.file}:${first.line}`;
      throw new Fault("bad-input", wire.offset, message);
    }
    builder.hide(output);
    builder.hide(negate(output));
    builder.add({ formula: implies(health, iff(output, body)), fact: false, file, line, text });
  }

  #literal({ name, offset }: Word): Literal {
    return positive(this.#builder.symbol(name, this.#input, offset));
  }
}
