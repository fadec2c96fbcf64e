/** Puts events into the model: assumptions, and propositions with the statements that define them. */
import type { Quantity } from "../../logic/expression/expression.js";
import { type Formula, iff } from "../../logic/formula.js";
import { type Literal, negate, positive, variableOf } from "../../logic/literal.js";
import type { SymbolInfo } from "../../logic/model.js";
import { printFormula } from "../../logic/print.js";
import type { Builder } from "../builder.js";
import { Fault } from "../fault.js";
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
  /** By variable, for printing; only the names count. */
  readonly #symbols: SymbolInfo[] = [];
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
    const variable = this.#builder.symbol(name, element.input, element.offset);
    if (description !== undefined) this.#builder.note(variable, { description });
    this.#symbols[variable] = { name, assumption: false, probability: null, number: null };
    this.#literals.set(event, positive(variable));
    return positive(variable);
  }

  has(name: string): boolean {
    return this.#builder.has(name);
  }

  /** The name or, if it is taken with any of these endings, the first of `name_2`, `name_3` and so on that is not. */
  unused(name: string, endings: readonly string[] = []): string {
    for (let suffix = this.#suffixes.get(name) ?? 1; ; suffix++) {
      const candidate = suffix === 1 ? name : `${name}_${suffix}`;
      if (["", ...endings].some((ending) => this.#builder.has(candidate + ending))) continue;
      this.#suffixes.set(name, suffix);
      return candidate;
    }
  }

  /** Makes it a basic event. */
  assume(event: Named, quantity: Quantity | null): void {
    const probability = quantity?.value ?? null;
    const { input, offset, line } = event.element;
    const variable = variableOf(this.literal(event));
    this.#builder.note(variable, { isBasicEvent: true });
    if (quantity !== null) this.#builder.derive(variable, quantity.expression);
    try {
      this.#builder.assume(variable, { probability, file: input.file, line }, offset);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      this.#builder.report.fault(input, error);
    }
  }

  /** Makes a new choice, and gives the literals of its values. */
  choose({ name, element, description }: Named, probabilities: ReadonlyMap<string, Quantity>): Literal[] {
    const { input, offset, line } = element;
    const choice = this.unused(
      name,
      Array.from(probabilities.keys(), (value) => `.${value}`),
    );
    const values = Array.from(probabilities, ([value, { expression, value: probability }]) => {
      const literal = this.literal({
        name: `${choice}.${value}`,
        element,
        description: description && `${description}: ${value}`,
      });
      this.#builder.derive(variableOf(literal), expression);
      return { variable: variableOf(literal), probability, offset };
    });
    this.#builder.choose(choice, { file: input.file, line, values }, offset);
    return values.map(({ variable }) => positive(variable));
  }

  /** Makes the event a hidden proposition that equals a formula or a truth value. */
  define(event: Named, meaning: Formula | boolean): Literal {
    const literal = this.literal(event);
    const formula = typeof meaning !== "boolean" ? iff(literal, meaning) : meaning ? literal : negate(literal);
    const { input, line } = event.element;
    this.#builder.add({ formula, fact: false, file: input.file, line, text: printFormula(formula, this.#symbols) });
    this.#builder.hide(literal);
    this.#builder.hide(negate(literal));
    return literal;
  }

  top(event: Named): void {
    this.#builder.top.push(event.name);
    this.#builder.keep(this.literal(event));
  }
}
