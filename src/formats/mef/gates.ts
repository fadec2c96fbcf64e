/**
 * The gates of a model, and what they become when an event tree sets house events.
 *
 * A gate is copied only if a house event below it has changed, and the copy is named after those changes alone. So
 * paths that differ in other house events share it.
 */

import { and, FALSE, type Formula, literalsOf, substitute, TRUE } from "../../logic/formula.js";
import { type Literal, variableOf } from "../../logic/literal.js";
import { cached } from "../../once.js";
import type { Report } from "../report.js";
import { topologicalOrder } from "../topological-order.js";
import { describeCycle } from "./cycle.js";
import type { Definition } from "./namespace.js";
import type { Named, Writer } from "./writer.js";

/** The house events that do not have their first value, with the one they have. */
export type Settings = ReadonlyMap<Definition, boolean>;

export const describeSettings = (settings: Iterable<readonly [Definition, boolean]>): string =>
  Array.from(settings, ([{ name }, value]) => `${name}=${value}`)
    .sort()
    .join(" ");

export class Gates {
  readonly #writer: Writer;
  readonly #isConstrained: boolean;
  /** By variable. */
  readonly #gates = new Map<number, { readonly gate: Definition; readonly body: Formula }>();
  /** By variable, the gates that refer to it. */
  readonly #users = new Map<number, number[]>();
  readonly #above = new Map<Definition, Set<number>>();
  readonly #copies = new Map<string, Named>();

  /** With `isConstrained`, the gates' statements wait for `constrain`. */
  constructor(writer: Writer, isConstrained: boolean) {
    this.#isConstrained = isConstrained;
    this.#writer = writer;
  }

  get size(): number {
    return this.#gates.size;
  }

  define(gate: Definition, body: Formula): void {
    const variable = variableOf(this.#isConstrained ? this.#writer.literal(gate) : this.#writer.define(gate, body));
    this.#gates.set(variable, { gate, body });
    for (const operand of literalsOf(body).map(variableOf)) cached(this.#users, operand, () => []).push(variable);
  }

  /** Writes the statements, in which each top gate also requires these formulas. */
  constrain(constraints: readonly Formula[]): void {
    for (const [variable, { gate, body }] of this.#isConstrained ? this.#gates : [])
      this.#writer.define(gate, this.#users.has(variable) ? body : and([body, ...constraints]));
  }

  checkCycles(report: Report): void {
    const below = (body: Formula): Definition[] =>
      literalsOf(body).flatMap((literal) => this.#gates.get(variableOf(literal))?.gate ?? []);
    topologicalOrder(new Map(Array.from(this.#gates.values(), ({ gate, body }) => [gate, below(body)])), (cycle) =>
      report.refuse(cycle[0].element, `the gates form a cycle: ${describeCycle(cycle.map(({ name }) => name))}`),
    );
  }

  /** The gates that no other refers to. */
  tops(): Definition[] {
    return [...this.#gates].flatMap(([variable, { gate }]) => (this.#users.has(variable) ? [] : gate));
  }

  dependsOn(formula: Formula, event: Definition): boolean {
    const above = cached(this.#above, event, () => {
      const found = new Set([variableOf(this.#writer.literal(event))]);
      for (const variable of found) for (const user of this.#users.get(variable) ?? []) found.add(user);
      return found;
    });
    return literalsOf(formula).some((literal) => above.has(variableOf(literal)));
  }

  /** The formula as it reads under the settings. */
  under(settings: Settings, formula: Formula): Formula {
    if (settings.size === 0) return formula;
    const pending: [Named, Formula][] = [];
    const replace = (literal: Literal): Formula => {
      const changes = [...settings].filter(([house]) => this.dependsOn(literal, house));
      if (changes.length === 0) return literal;
      const original = this.#gates.get(variableOf(literal));
      if (original === undefined) return changes[0][1] ? TRUE : FALSE;
      const name = `${original.gate.name}[${describeSettings(changes)}]`;
      let copy = this.#copies.get(name);
      if (copy === undefined) {
        copy = { name: this.#writer.unused(name), element: original.gate.element };
        this.#copies.set(name, copy);
        pending.push([copy, original.body]);
      }
      return this.#writer.literal(copy);
    };
    const result = substitute(formula, replace);
    for (const [copy, body] of pending) this.#writer.define(copy, substitute(body, replace));
    return result;
  }
}
