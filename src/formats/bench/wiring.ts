import { Fault, mention } from "../fault.js";
import { topologicalOrder } from "../topological-order.js";
import type { Word } from "./scanner.js";

/** The most wires that a message lists of one loop. */
const LISTED = 8;

/** An `INPUT`, or a gate. */
interface Driver {
  readonly wire: Word;
  readonly line: number;
  readonly gate: boolean;
  inputs: readonly Word[];
}

/** The assumption that the gate which drives a wire works. */
export const healthOf = (wire: string): string => `ok_${wire}`;

const keyOf = ({ name }: Word): string => name.normalize();

/** What drives and what reads each wire of a netlist. */
export class Wiring {
  readonly #drivers = new Map<string, Driver>();
  /** The first place where each wire is read. */
  readonly #uses = new Map<string, Word>();

  get empty(): boolean {
    return this.#drivers.size === 0;
  }

  /** Throws a fault if the wire has a driver. An input may be declared again. */
  drive(wire: Word, line: number, gate: boolean): void {
    const first = this.#drivers.get(keyOf(wire));
    if (first === undefined) this.#drivers.set(keyOf(wire), { wire, line, gate, inputs: [] });
    else if (gate || first.gate) {
      const other = `the ${first.gate ? "gate" : "INPUT"} on line ${first.line}`;
      throw new Fault("bad-input", wire.offset, `the wire ${mention(wire.name)} is driven twice: here and by ${other}`);
    }
  }

  use(wire: Word): void {
    if (!this.#uses.has(keyOf(wire))) this.#uses.set(keyOf(wire), wire);
  }

  connect(wire: Word, inputs: readonly Word[]): void {
    for (const input of inputs) this.use(input);
    const driver = this.#drivers.get(keyOf(wire));
    if (driver !== undefined) driver.inputs = inputs;
  }

  *undriven(): Generator<Fault> {
    for (const [name, { offset }] of this.#uses) {
      if (this.#drivers.has(name)) continue;
      yield new Fault(
        "bad-input",
        offset,
        `nothing drives the wire ${mention(name)}: it is no INPUT and no gate's output`,
      );
    }
  }

  *collisions(): Generator<Fault> {
    for (const [name, { gate, line }] of this.#drivers) {
      const twin = gate ? this.#drivers.get(healthOf(name))?.wire : undefined;
      if (twin === undefined) continue;
      const message = `the wire ${mention(twin.name)} has the name of the assumption that the gate on line ${line} works; rename the wire`;
      yield new Fault("bad-input", twin.offset, message);
    }
  }

  /** Reports each loop at the input that closes it. */
  findLoops(report: (fault: Fault) => void): void {
    const needs = new Map<Driver, Driver[]>();
    for (const driver of this.#drivers.values()) {
      needs.set(
        driver,
        driver.inputs.flatMap((input) => this.#drivers.get(keyOf(input)) ?? []),
      );
    }
    topologicalOrder(needs, (loop) => {
      const { wire } = loop[0];
      const closing = loop[loop.length - 1].inputs.find((input) => keyOf(input) === keyOf(wire)) ?? wire;
      const wires = loop.slice(0, LISTED).map((driver) => mention(driver.wire.name));
      if (loop.length > LISTED) wires.push(`${loop.length - LISTED} more wires`);
      report(new Fault("bad-input", closing.offset, `a combinational loop: ${[...wires, wires[0]].join(" <- ")}`));
    });
  }
}
