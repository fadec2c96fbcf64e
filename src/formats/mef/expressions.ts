/** Reads expressions and parameters as data, and works out their values. */

import { evaluate, NoValue } from "../../logic/expression/evaluate.js";
import {
  type Condition,
  type Expression,
  isConstant,
  isDeviate,
  MISSION_TIME,
  type Operation,
  partsOf,
  type Quantity,
} from "../../logic/expression/expression.js";
import { formOf, OPERATIONS } from "../../logic/expression/operations.js";
import { cached } from "../../once.js";
import { Fault, mention } from "../fault.js";
import type { Report } from "../report.js";
import { where } from "../source.js";
import { topologicalOrder } from "../topological-order.js";
import { describeCycle } from "./cycle.js";
import {
  checkAttributes,
  checkTag,
  childrenOf,
  type Element,
  floatOf,
  integerOf,
  truthOf,
  unexpected,
} from "./element.js";
import { type Definition, type Namespace, OUTERMOST, type Scope } from "./namespace.js";

/** Decides a `<test-initiating-event>` or a `<test-functional-event>`. */
type Test = (element: Element) => boolean;

/** Where an expression stands, and the parameters it has named so far. */
interface Context {
  readonly scope: Scope;
  readonly needs: (Definition | undefined)[];
  readonly test?: Test;
}

const LITERALS = new Map<string, (element: Element) => number>([
  ["float", floatOf],
  ["int", integerOf],
  ["bool", (element) => Number(truthOf(element))],
  ["true", () => 1],
  ["false", () => 0],
]);

const OTHER_TIME_UNITS: ReadonlySet<string> = new Set(["years", "years-1", "fit"]);

const ON_DEVIATES = 'each random deviate stands for its mean; only the question "uncertainty" draws from it';
const ON_HISTOGRAMS =
  "the second number of a <bin> is read as its weight, as in SCRAM; the Open-PSA standard takes it as the bin's value";

export class Expressions {
  /** By name, each after those that it uses. */
  readonly parameters = new Map<string, Expression>();
  /** By their expressions as JSON. */
  readonly #conditions = new Map<string, Condition>();
  /** The parameters that `shared` has made for each element, by their expressions as JSON. */
  readonly #shared = new Map<Element, Map<string, string>>();
  readonly #elements = new WeakMap<Operation, Element>();
  readonly #report: Report;
  readonly #parameters: Namespace;
  /** A parameter with a fault has no value. */
  readonly #values = new Map<string, number>();
  readonly #warned = new Set<string>();

  /** Computes every parameter. */
  constructor(parameters: Namespace, missionTime: number, report: Report) {
    this.#report = report;
    this.#parameters = parameters;
    this.define(MISSION_TIME, { expression: missionTime, value: missionTime });
    const needs = new Map<Definition, Definition[]>();
    const pending = new Map<Definition, () => Quantity | undefined>();
    for (const parameter of parameters.all()) {
      const context: Context = { scope: parameter.scope, needs: [] };
      this.#noteUnit(parameter.element);
      pending.set(parameter, this.#prepare(parameter.element, context));
      const found = context.needs.filter((need) => need !== undefined);
      needs.set(parameter, found);
    }
    const order = topologicalOrder(needs, (cycle) =>
      report.refuse(cycle[0].element, `the parameters form a cycle: ${describeCycle(cycle.map(({ name }) => name))}`),
    );
    for (const parameter of order) {
      const quantity = pending.get(parameter)?.();
      if (quantity !== undefined) this.define(parameter.name, quantity);
    }
  }

  get conditions(): Condition[] {
    return [...this.#conditions.values()];
  }

  /** The one expression in `holder`, with a value from 0 to 1; `undefined` once a fault is reported. */
  probability(holder: Element, scope: Scope, what: string): Quantity | undefined {
    const quantity = this.#prepare(holder, { scope, needs: [] })();
    if (quantity === undefined) return undefined;
    const { expression, value } = quantity;
    if (value >= 0 && value <= 1) return { expression, value: Math.abs(value) };
    return this.#report.refuse(holder.children[0], `${what} is ${value}, which is not between 0 and 1`);
  }

  /**
   * An expression that stands by itself, as in an instruction of an event tree; `undefined` if a parameter in it has a
   * fault. However often it is read, a trial draws it once.
   */
  along(element: Element, test?: Test): Quantity | undefined {
    const context: Context = { scope: OUTERMOST, needs: [], test };
    const expression = this.#read(element, context);
    if (!this.#hasValues(context)) return undefined;
    const quantity = this.of(expression);
    return partsOf(quantity.expression).some(isDeviate) ? this.shared(expression, element) : quantity;
  }

  /** Evaluates an expression. One that nothing can change becomes its number. */
  of(expression: Expression): Quantity {
    if (typeof expression === "number") return { expression, value: expression };
    try {
      const value = evaluate(expression, this.#values);
      return { expression: isConstant(expression) ? value : expression, value };
    } catch (error) {
      const element = error instanceof NoValue && this.#elements.get(error.operation);
      if (!element) throw error;
      const { operand = -1, message } = error;
      const child = element.tag === "histogram" && operand > 0 ? (operand + 1) >> 1 : operand;
      throw new Fault(element.children[child] ?? element, message);
    }
  }

  /** Makes a parameter of an expression that `owner` puts into several others, so that a trial draws it once. */
  shared(expression: Expression, owner: Element): Quantity {
    const quantity = this.of(expression);
    if (typeof quantity.expression !== "object") return quantity;
    const known = cached(this.#shared, owner, () => new Map<string, string>());
    const name = cached(known, JSON.stringify(expression), () => ` ${this.parameters.size}`);
    this.define(name, quantity);
    return { expression: name, value: quantity.value };
  }

  /** Records that the statements are right only while the expression is not 0. `what` says what would change. */
  require(expression: Expression, element: Element, what: string): void {
    if (isConstant(expression)) return;
    cached(this.#conditions, JSON.stringify(expression), () => ({
      expression,
      reason: `${what} at ${where(element)}`,
    }));
  }

  define(name: string, { expression, value }: Quantity): void {
    this.parameters.set(name, expression);
    this.#values.set(name, value);
  }

  #hasValues({ needs }: Context): boolean {
    return needs.every((need) => need !== undefined && this.#values.has(need.name));
  }

  #prepare(holder: Element, context: Context): () => Quantity | undefined {
    const expression = this.#report.attempt(() => this.#read(childrenOf(holder, "expression", 1)[0], context));
    return () =>
      expression !== undefined && this.#hasValues(context)
        ? this.#report.attempt(() => this.of(expression))
        : undefined;
  }

  #read(element: Element, context: Context): Expression {
    const expression = this.#meaning(element, context);
    checkAttributes(element);
    if (typeof expression === "object") this.#elements.set(expression, element);
    if (typeof expression === "number" && !Number.isFinite(expression))
      throw new Fault(element, `<${element.tag}> has no finite value: it comes to ${expression}`);
    return expression;
  }

  #readAll(elements: readonly Element[], context: Context): Expression[] {
    const expressions: Expression[] = [];
    for (const element of elements) expressions.push(this.#read(element, context));
    return expressions;
  }

  #meaning(element: Element, context: Context): Expression {
    const { tag, children } = element;
    if (isDeviate([tag])) this.#warnOnce(element, "deviates", ON_DEVIATES);
    if (OPERATIONS.has(tag)) {
      checkCount(element);
      return [tag, ...this.#readAll(children, context)];
    }
    if (tag === "ite") return [tag, ...this.#readAll(childrenOf(element, "argument", 3), context)];
    if (tag === "switch") {
      const last = childrenOf(element, "argument", 1, Infinity).length - 1;
      if (children[last].tag === "case") throw new Fault(element, "<switch> needs a default value after its cases");
      const cases = children.slice(0, last).flatMap((child) => this.#pair(child, "case", context));
      return [tag, ...cases, this.#read(children[last], context)];
    }
    if (tag === "test-initiating-event" || tag === "test-functional-event") {
      if (context.test === undefined)
        throw new Fault(element, `<${tag}> is supported only in the instructions of event trees`);
      childrenOf(element, "argument", 0);
      return Number(context.test(element));
    }
    if (tag === "histogram") {
      this.#warnOnce(element, "histograms", ON_HISTOGRAMS);
      const start = this.#read(childrenOf(element, "argument", 2, Infinity)[0], context);
      return [tag, start, ...children.slice(1).flatMap((child) => this.#pair(child, "bin", context))];
    }
    return this.#leaf(element, context);
  }

  #pair(element: Element, tag: string, context: Context): Expression[] {
    checkTag(element, tag);
    return this.#readAll(childrenOf(element, "argument", 2), context);
  }

  #leaf(element: Element, { scope, needs }: Context): Expression {
    const { tag, attributes } = element;
    const literal = LITERALS.get(tag);
    if (literal === undefined && tag !== "parameter" && tag !== "system-mission-time" && tag !== "mission-time") {
      throw unexpected(element, "an expression");
    }
    childrenOf(element, "argument", 0);
    this.#noteUnit(element);
    if (tag !== "parameter") return literal?.(element) ?? MISSION_TIME;
    const parameter = this.#parameters.find(element, scope, "parameter");
    const unit = parameter?.element.attributes.unit;
    if (unit !== undefined && attributes.unit !== undefined && attributes.unit !== unit) {
      throw new Fault(element, `the parameter is defined in ${mention(unit)}, but used in ${mention(attributes.unit)}`);
    }
    needs.push(parameter);
    return parameter?.name ?? 0;
  }

  #noteUnit(element: Element): void {
    const { unit } = element.attributes;
    if (unit === undefined || !OTHER_TIME_UNITS.has(unit)) return;
    const message = `${mention(unit)} is not converted: rates and the mission time (${this.#values.get(MISSION_TIME)}) must share one unit`;
    this.#warnOnce(element, "units", message);
  }

  #warnOnce(element: Element, topic: string, message: string): void {
    if (!this.#warned.has(topic)) this.#report.warn(element, topic, message);
    this.#warned.add(topic);
  }
}

function checkCount(element: Element): void {
  const { length } = element.children;
  if (formOf(element.tag, length) !== undefined) return;
  const forms = OPERATIONS.get(element.tag) ?? [];
  const counts = forms.map(({ takes }) => takes?.length ?? "1 or more").join(" or ");
  throw new Fault(element, `<${element.tag}> takes ${counts} argument${counts === "1" ? "" : "s"}, but has ${length}`);
}
