/** The values of expressions and parameters. */
import { mention } from "../fault.js";
import type { Report } from "../report.js";
import { topologicalOrder } from "../topological-order.js";
import { describeCycle } from "./cycle.js";
import {
  attempt,
  checkAttributes,
  childrenOf,
  type Element,
  floatOf,
  integerOf,
  Refusal,
  refuse,
  truthOf,
  unexpected,
} from "./element.js";
import { type Definition, type Namespace, OUTERMOST, type Scope } from "./namespace.js";
import { type Form, OPERATIONS, sum } from "./operations.js";

/** A checked expression. Its value is computed on demand, so a branch that is not taken cannot fail. */
type Value = () => number;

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

export class Expressions {
  readonly #report: Report;
  readonly #parameters: Namespace;
  readonly #missionTime: number;
  /** A parameter with a fault has no value. */
  readonly #values = new Map<Definition | undefined, number>();
  readonly #warned = new Set<string>();

  /** Computes every parameter. */
  constructor(parameters: Namespace, missionTime: number, report: Report) {
    this.#report = report;
    this.#parameters = parameters;
    this.#missionTime = missionTime;
    const needs = new Map<Definition, Definition[]>();
    const pending = new Map<Definition, () => number | undefined>();
    for (const parameter of parameters.all()) {
      const context: Context = { scope: parameter.scope, needs: [] };
      this.#noteUnit(parameter.element);
      pending.set(parameter, this.#prepare(parameter.element, context));
      needs.set(
        parameter,
        context.needs.filter((need) => need !== undefined),
      );
    }
    const order = topologicalOrder(needs, (cycle) =>
      refuse(report, cycle[0].element, `the parameters form a cycle: ${describeCycle(cycle.map(({ name }) => name))}`),
    );
    for (const parameter of order) {
      const value = pending.get(parameter)?.();
      if (value !== undefined) this.#values.set(parameter, value);
    }
  }

  /** The value of the one expression in `holder`, from 0 to 1; `undefined` once a fault is reported. */
  probability(holder: Element, scope: Scope, what: string): number | undefined {
    const value = this.#prepare(holder, { scope, needs: [] })();
    if (value === undefined) return undefined;
    if (value >= 0 && value <= 1) return Math.abs(value);
    refuse(this.#report, holder.children[0], `${what} is ${value}, which is not between 0 and 1`);
    return undefined;
  }

  /** The value of an expression in an instruction of an event tree; `undefined` if a parameter in it has a fault. */
  along(expression: Element, test: Test): number | undefined {
    const context: Context = { scope: OUTERMOST, needs: [], test };
    const value = this.#read(expression, context);
    return context.needs.every((need) => this.#values.has(need)) ? value() : undefined;
  }

  #prepare(holder: Element, context: Context): () => number | undefined {
    const value = attempt(this.#report, () => this.#read(childrenOf(holder, "expression", 1)[0], context));
    return () =>
      value && context.needs.every((need) => this.#values.has(need)) ? attempt(this.#report, value) : undefined;
  }

  #read(element: Element, context: Context): Value {
    const value = this.#meaning(element, context);
    checkAttributes(element);
    return () => {
      const result = value();
      if (Number.isFinite(result)) return result;
      throw new Refusal(element, `<${element.tag}> has no finite value: it comes to ${result}`);
    };
  }

  #readAll(elements: readonly Element[], context: Context): Value[] {
    const values: Value[] = [];
    for (const element of elements) values.push(this.#read(element, context));
    return values;
  }

  #meaning(element: Element, context: Context): Value {
    const { tag, children } = element;
    if (tag === "histogram" || tag.endsWith("-deviate")) {
      this.#warnOnce(element, "deviates", "each random deviate stands for its mean; no uncertainty is propagated");
    }
    const forms = OPERATIONS.get(tag);
    if (forms !== undefined) return apply(element, formOf(element, forms), this.#readAll(children, context));
    if (tag === "ite") {
      const [test, yes, no] = this.#readAll(childrenOf(element, "argument", 3), context);
      return () => (test() !== 0 ? yes() : no());
    }
    if (tag === "switch") {
      const last = childrenOf(element, "argument", 1, Infinity).length - 1;
      if (children[last].tag === "case") throw new Refusal(element, "<switch> needs a default value after its cases");
      const cases = children.slice(0, last).map((child) => this.#pair(child, "case", context));
      const otherwise = this.#read(children[last], context);
      return () => (cases.find(([test]) => test() !== 0)?.[1] ?? otherwise)();
    }
    if (tag === "test-initiating-event" || tag === "test-functional-event") {
      if (context.test === undefined)
        throw new Refusal(element, `<${tag}> is supported only in the instructions of event trees`);
      childrenOf(element, "argument", 0);
      const value = Number(context.test(element));
      return () => value;
    }
    if (tag === "histogram") {
      const reading =
        "the second number of a <bin> is read as its weight, as in SCRAM; the Open-PSA standard takes it as the bin's value";
      this.#warnOnce(element, "histograms", reading);
      const start = this.#read(childrenOf(element, "argument", 2, Infinity)[0], context);
      const bins = children.slice(1).map((child) => this.#pair(child, "bin", context));
      return () =>
        histogramMean(
          element,
          [start(), ...bins.map(([end]) => end())],
          bins.map(([, weight]) => weight()),
        );
    }
    return this.#leaf(element, context);
  }

  #pair(element: Element, tag: string, context: Context): Value[] {
    if (element.tag !== tag) throw unexpected(element, `<${tag}>`);
    checkAttributes(element);
    return this.#readAll(childrenOf(element, "argument", 2), context);
  }

  #leaf(element: Element, { scope, needs }: Context): Value {
    const { tag, attributes } = element;
    const literal = LITERALS.get(tag);
    if (literal === undefined && tag !== "parameter" && tag !== "system-mission-time" && tag !== "mission-time") {
      throw unexpected(element, "an expression");
    }
    childrenOf(element, "argument", 0);
    this.#noteUnit(element);
    if (tag !== "parameter") {
      const value = literal?.(element) ?? this.#missionTime;
      return () => value;
    }
    const parameter = this.#parameters.find(element, scope, "parameter");
    const unit = parameter?.element.attributes.unit;
    if (unit !== undefined && attributes.unit !== undefined && attributes.unit !== unit) {
      throw new Refusal(
        element,
        `the parameter is defined in ${mention(unit)}, but used in ${mention(attributes.unit)}`,
      );
    }
    needs.push(parameter);
    return () => this.#values.get(parameter) ?? Number.NaN;
  }

  #noteUnit(element: Element): void {
    const { unit } = element.attributes;
    if (unit === undefined || !OTHER_TIME_UNITS.has(unit)) return;
    const message = `${mention(unit)} is not converted: rates and the mission time (${this.#missionTime}) must share one unit`;
    this.#warnOnce(element, "units", message);
  }

  #warnOnce({ input, offset }: Element, topic: string, message: string): void {
    if (!this.#warned.has(topic)) this.#report.warn(input, offset, topic, message);
    this.#warned.add(topic);
  }
}

function formOf(element: Element, forms: readonly Form[]): Form {
  const { length } = element.children;
  const form = forms.find(({ takes }) => (takes === undefined ? length > 0 : takes.length === length));
  if (form !== undefined) return form;
  const counts = forms.map(({ takes }) => takes?.length ?? "1 or more").join(" or ");
  throw new Refusal(
    element,
    `<${element.tag}> takes ${counts} argument${counts === "1" ? "" : "s"}, but has ${length}`,
  );
}

function apply({ tag, children }: Element, { takes = [], value }: Form, operands: readonly Value[]): Value {
  return () => {
    const values: number[] = [];
    for (const operand of operands) values.push(operand());
    takes.forEach(({ name, range, admits }, i) => {
      if (admits(values[i], values)) return;
      throw new Refusal(children[i], `the ${name} of <${tag}> must be ${range}, but is ${values[i]}`);
    });
    return value(values);
  };
}

/** Each bin is uniform between two bounds. */
function histogramMean({ children }: Element, bounds: readonly number[], weights: readonly number[]): number {
  const moments = weights.map((weight, i) => {
    if (weight < 0) throw new Refusal(children[i + 1], `the weight of a <bin> must be 0 or more, but is ${weight}`);
    if (bounds[i + 1] <= bounds[i]) throw new Refusal(children[i + 1], "the bounds of a <histogram> must rise");
    return (weight * (bounds[i] + bounds[i + 1])) / 2;
  });
  return sum(moments) / sum(weights);
}
