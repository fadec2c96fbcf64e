import { Fault, mention } from "../fault.js";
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

  /** Depth first, on a stack of its own: a netlist may be deeper than the call stack. */
  *loops(): Generator<Fault> {
    const DONE = -1;
    const depths = new Map<Driver, number>();
    for (const root of this.#drivers.values()) {
      if (depths.has(root)) continue;
      const path = [{ driver: root, next: 0 }];
      depths.set(root, 0);
      while (path.length > 0) {
        const step = path[path.length - 1];
        if (step.next === step.driver.inputs.length) {
          depths.set(step.driver, DONE);
          path.pop();
          continue;
        }
        const input = step.driver.inputs[step.next++];
        const driver = this.#drivers.get(keyOf(input));
        if (driver === undefined) continue;
        const depth = depths.get(driver);
        if (depth === undefined) depths.set(driver, path.push({ driver, next: 0 }) - 1);
        else if (depth !== DONE) {
          const wires = path.slice(depth, depth + LISTED).map((on) => mention(on.driver.wire.name));
          if (path.length - depth > LISTED) wires.push(`${path.length - depth - LISTED} more wires`);
          yield new Fault("bad-input", input.offset, `a combinational loop: ${[...wires, wires[0]].join(" <- ")}`);
        }
      }
    }
  }
}
