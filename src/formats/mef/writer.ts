/** Puts events into the model: assumptions, and propositions with the statements that define them. */
import type { Quantity } from "../../logic/expression/expression.js";
import { type Formula, iff } from "../../logic/formula.js";
import { type Literal, negate, positive, variableOf } from "../../logic/literal.js";
import type { Builder } from "../builder.js";
import { type Element, labelOf } from "./element.js";

/** A definition, or something that the reader derives from an element. */
export interface Named {
  readonly name: string;
  readonly element: Element;
  /** By default, the element's label. */
  readonly description?: string;
}

export class Writer {
  readonly #builder: Builder;
  readonly #literals = new Map<Named, Literal>();
  /** The last number that `unused` put after each name. */
  readonly #suffixes = new Map<string, number>();

  constructor(builder: Builder) {
    this.#builder = builder;
  }

  literal(event: Named): Literal {
    const known = this.#literals.get(event);
    if (known !== undefined) return known;
    const { name, element, description = labelOf(element) } = event;
    const variable = this.#builder.symbol(name, element);
    if (description !== undefined) this.#builder.symbols[variable].description = description;
    this.#literals.set(event, positive(variable));
    return positive(variable);
  }

  has(name: string): boolean {
    return this.#builder.has(name);
  }

  /** The name or, if it is taken alone or with any of these values, the first of `name_2`, `name_3` and so on that is not. */
  unused(name: string, values: readonly string[] = []): string {
    for (let suffix = this.#suffixes.get(name) ?? 1; ; suffix++) {
      const candidate = suffix === 1 ? name : `${name}_${suffix}`;
      if (this.has(candidate) || values.some((value) => this.has(`${candidate}.${value}`))) continue;
      this.#suffixes.set(name, suffix);
      return candidate;
    }
  }

  /** Makes it a basic event. */
  assume(event: Named, quantity: Quantity | null): void {
    const builder = this.#builder;
    const variable = variableOf(this.literal(event));
    builder.symbols[variable].isBasicEvent = true;
    if (quantity !== null) builder.derive(variable, quantity.expression);
    builder.report.attempt(() =>
      builder.assume(variable, { probability: quantity?.value ?? null, place: event.element }),
    );
  }

  /** Makes a new choice, and gives the literals of its values. */
  choose({ name, element, description }: Named, probabilities: ReadonlyMap<string, Quantity>): Literal[] {
    const builder = this.#builder;
    const choice = this.unused(name, [...probabilities.keys()]);
    const values = Array.from(probabilities, ([value, { expression, value: probability }]) => {
      const named = { name: `${choice}.${value}`, element, description: description && `${description}: ${value}` };
      const variable = variableOf(this.literal(named));
      builder.derive(variable, expression);
      return { variable, probability };
    });
    builder.report.attempt(() => builder.choose({ name: choice, place: element, values }));
    return values.map(({ variable }) => positive(variable));
  }

  /** Makes the event a hidden proposition that equals a formula or a truth value. */
  define(event: Named, meaning: Formula | boolean): Literal {
    const literal = this.literal(event);
    const formula = typeof meaning !== "boolean" ? iff(literal, meaning) : meaning ? literal : negate(literal);
    this.#builder.add(formula, event.element);
    this.#builder.hidden.add(literal).add(negate(literal));
    return literal;
  }

  top(event: Named): void {
    this.#builder.top.push(event.name);
    this.#builder.kept.add(this.literal(event));
  }
}
