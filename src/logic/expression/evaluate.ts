/**
 * The one evaluator of expressions, for compiling, for other parameters and for random trials.
 *
 * An expression is first turned into a function, since trials evaluate it many times. A branch that is not taken is
 * not evaluated, so it cannot fail.
 */
import { type Expression, isDeviate, type Operation, operandsOf } from "./expression.js";
import { argumentOf, formOf } from "./operations.js";

export type Value = () => number;

export interface Sampling {
  /** A function that draws from the deviate with these arguments. */
  sampler(tag: string, values: readonly number[]): Value;
  /** Told when a draw took an argument out of its range, and the nearest value within it was used. */
  outOfRange(): void;
}

export interface Environment {
  parameter(name: string): Value;
  /** Without this, a deviate stands for its mean. */
  readonly sampling?: Sampling;
}

/** An operation has no value. `operand` is the place of the argument at fault, if one is. */
export class NoValue extends Error {
  readonly operation: Operation;
  readonly operand: number | undefined;

  constructor(operation: Operation, message: string, operand?: number) {
    super(message);
    this.operation = operation;
    this.operand = operand;
  }
}

export function prepare(expression: Expression, environment: Environment): Value {
  if (typeof expression === "number") return () => expression;
  if (typeof expression === "string") return environment.parameter(expression);
  const [tag] = expression;
  const operands: Value[] = [];
  for (const operand of operandsOf(expression)) operands.push(prepare(operand, environment));
  if (tag === "ite" || tag === "switch") {
    return () => {
      let at = 0;
      while (at < operands.length - 1 && operands[at]() === 0) at += 2;
      return operands[Math.min(at + 1, operands.length - 1)]();
    };
  }
  const form = formOf(tag, operands.length);
  if (form === undefined) throw new NoValue(expression, `<${tag}> with ${operands.length} arguments is not known`);
  const { sampling } = environment;
  const values = operands.map(() => Number.NaN);
  let current: Value | undefined;
  const update = (): Value => {
    for (let i = 0; i < values.length; i++) {
      const argument = argumentOf(form, i);
      if (argument === undefined || argument.admits(values[i], values, i)) continue;
      if (sampling === undefined || argument.nearest === undefined) {
        const message = `the ${argument.name} of <${tag}> must be ${argument.range}, but is ${values[i]}`;
        throw new NoValue(expression, argument.objection?.(values[i]) ?? message, i);
      }
      values[i] = argument.nearest(values[i]);
      sampling.outOfRange();
    }
    if (sampling !== undefined && isDeviate(expression)) return sampling.sampler(tag, values);
    const value = form.value(values);
    return () => value;
  };
  const isFixed = operandsOf(expression).every((operand) => typeof operand === "number");
  return () => {
    for (let i = 0; i < operands.length && !(isFixed && current); i++) {
      const value = operands[i]();
      if (!Object.is(value, values[i])) current = undefined;
      values[i] = value;
    }
    current ??= update();
    const result = current();
    if (Number.isFinite(result)) return result;
    throw new NoValue(expression, `<${tag}> has no finite value: it comes to ${result}`);
  };
}

/** The value under these values of the parameters, with each deviate at its mean. */
export const evaluate = (expression: Expression, parameters: ReadonlyMap<string, number>): number =>
  prepare(expression, { parameter: (name) => () => parameters.get(name) ?? Number.NaN })();
