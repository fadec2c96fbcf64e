import { iff, implies } from "../../logic/formula.js";
import { type Literal, negate, positive, variableOf } from "../../logic/literal.js";
import type { Reader } from "../builder.js";
import { Fault, mention } from "../fault.js";
import { type Word, where } from "../source.js";
import { checkArity, gateKind, tableKind } from "./gates.js";
import { type BenchLine, parseLine, statementsOf } from "./scanner.js";
import { healthOf, Wiring } from "./wiring.js";

const RELIABILITY = 0.99;

/** Reads an ISCAS netlist. The gate that drives `w` becomes `ok_w -> (w <-> body)`; inner wires are hidden. */
export const readBench: Reader = (input, builder, { reliability = RELIABILITY }): void => {
  const { report } = builder;
  const wiring = new Wiring();
  const literalOf = (wire: Word): Literal => positive(builder.symbol(wire.text, wire));
  let hasMultiplexer = false;

  function addPorts(kind: Word, wires: readonly Word[]): void {
    for (const wire of wires) {
      if (kind.text.toUpperCase() === "INPUT") wiring.drive(wire, kind, false);
      else wiring.use(wire);
      const literal = literalOf(wire);
      builder.kept.add(literal).add(negate(literal));
    }
  }

  function addGate(wire: Word, { kind, table, operands, text }: BenchLine): void {
    const driver = wiring.drive(wire, wire, true);
    const name = kind.text.toUpperCase();
    const gate = name === "LUT" ? tableKind(kind, table, operands().length) : gateKind(kind);
    const inputs = operands();
    driver.inputs = inputs;
    for (const each of inputs) wiring.use(each);
    checkArity(gate, kind, inputs.length);
    if (gate.arity === undefined && inputs.length === 1)
      report.warn(kind, "gates", `this ${kind.text} has only one input`);
    if (name === "MUX" && !hasMultiplexer) {
      hasMultiplexer = true;
      report.warn(kind, "gates", "MUX(s, a, b) is read as in ABC: a if s is true, else b; some tools swap a and b");
    }
    const body = gate.body(inputs.map(literalOf));
    const health = literalOf({ ...wire, text: healthOf(wire.text) });
    const output = literalOf(wire);
    const symbol = builder.symbols[variableOf(health)];
    const first = symbol.defaultAssumption;
    if (first)
      throw new Fault(wire, `the wire ${mention(wire.text)} is driven twice: here and at ${where(first.place)}`);
    symbol.defaultAssumption = { probability: reliability, place: wire };
    builder.hidden.add(output).add(negate(output));
    builder.add(implies(health, iff(output, body)), wire, text);
  }

  let allLinesRead = true;
  for (const words of statementsOf(input)) {
    const line = report.attempt(() => parseLine(words));
    const ports = line && !line.wire && report.attempt(() => portsOf(line));
    if (line?.wire) report.attempt(() => addGate(words[0], line));
    else if (ports) report.attempt(() => addPorts(line.kind, ports));
    else allLinesRead = false;
  }
  // A syntax error may hide which wire a line drives.
  if (allLinesRead) wiring.checkDriven(report);
  wiring.checkNames(report);
  wiring.checkLoops(report);
  if (allLinesRead && wiring.empty)
    report.warnings.push({ file: input.file, message: "the file holds no inputs and no gates" });
};

/** The wires of an `INPUT` or an `OUTPUT`. */
function portsOf({ kind, operands }: BenchLine): Word[] {
  if (!["INPUT", "OUTPUT"].includes(kind.text.toUpperCase()))
    throw new Fault(kind, `expected INPUT, OUTPUT or "wire =", but found ${mention(kind.text)}`, "syntax");
  const wires = operands();
  if (wires.length === 0) throw new Fault(kind, `${kind.text} names no wire`, "syntax");
  return wires;
}
