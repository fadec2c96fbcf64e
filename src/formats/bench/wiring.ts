import { Fault, mention } from "../fault.js";
import type { Report } from "../report.js";
import { lineOf, type Place, type Word } from "../source.js";
import { topologicalOrder } from "../topological-order.js";

/** The most wires that a message lists of one loop. */
const LISTED = 8;

/** An `INPUT`, or a gate. */
interface Driver {
  readonly wire: Word;
  readonly statement: Place;
  readonly gate: boolean;
  inputs: readonly Word[];
}

/** The assumption that the gate which drives a wire works. */
export const healthOf = (wire: string): string => `ok_${wire}`;

const keyOf = ({ text }: Word): string => text.normalize();

/** What drives and what reads each wire of a netlist. */
export class Wiring {
  readonly #drivers = new Map<string, Driver>();
  /** The first place where each wire is read. */
  readonly #uses = new Map<string, Word>();

  get empty(): boolean {
    return this.#drivers.size === 0;
  }

  /** Throws a fault if the wire has a driver. An input may be declared again. */
  drive(wire: Word, statement: Place, gate: boolean): Driver {
    const first = this.#drivers.get(keyOf(wire));
    if (first !== undefined && (gate || first.gate)) {
      const other = `the ${first.gate ? "gate" : "INPUT"} on line ${lineOf(first.statement)}`;
      throw new Fault(wire, `the wire ${mention(wire.text)} is driven twice: here and by ${other}`);
    }
    const driver = first ?? { wire, statement, gate, inputs: [] };
    this.#drivers.set(keyOf(wire), driver);
    return driver;
  }

  use(wire: Word): void {
    if (!this.#uses.has(keyOf(wire))) this.#uses.set(keyOf(wire), wire);
  }

  checkDriven(report: Report): void {
    for (const [name, wire] of this.#uses) {
      if (this.#drivers.has(name)) continue;
      report.refuse(wire, `nothing drives the wire ${mention(name)}: it is no INPUT and no gate's output`);
    }
  }

  checkNames(report: Report): void {
    for (const [name, { gate, statement }] of this.#drivers) {
      const twin = gate ? this.#drivers.get(healthOf(name))?.wire : undefined;
      if (twin === undefined) continue;
      const message = `the wire ${mention(twin.text)} has the name of the assumption that the gate on line ${lineOf(statement)} works; rename the wire`;
      report.refuse(twin, message);
    }
  }

  /** Reports each loop at the input that closes it. */
  checkLoops(report: Report): void {
    const below = ({ inputs }: Driver): Driver[] => inputs.flatMap((input) => this.#drivers.get(keyOf(input)) ?? []);
    const needs = new Map(Array.from(this.#drivers.values(), (driver) => [driver, below(driver)]));
    topologicalOrder(needs, (loop) => {
      const { wire } = loop[0];
      const closing = loop[loop.length - 1].inputs.find((input) => keyOf(input) === keyOf(wire)) ?? wire;
      const wires = loop.slice(0, LISTED).map((driver) => mention(driver.wire.text));
      if (loop.length > LISTED) wires.push(`${loop.length - LISTED} more wires`);
      report.refuse(closing, `a combinational loop: ${[...wires, wires[0]].join(" <- ")}`);
    });
  }
}
