/** The expressions that a model's probabilities come from, as plain data that can be stored and evaluated again. */

/** A number, the name of a parameter, or an operation. */
export type Expression = number | string | Operation;

/** An Open-PSA tag and its arguments. The pairs in a `switch` or a `histogram` are written one after the other. */
export type Operation = readonly [tag: string, ...operands: Expression[]];

/** An expression with its value in the model as compiled. */
export interface Quantity {
  readonly expression: Expression;
  readonly value: number;
}

/** Something that the model's statements take for granted. It holds while its expression is not 0. */
export interface Condition {
  readonly expression: Expression;
  /** What depends on it, and where. */
  readonly reason: string;
}

export interface ModelExpressions {
  /** By name, each after those that it uses. The first is the mission time. */
  readonly parameters: ReadonlyMap<string, Expression>;
  /** By variable, for the assumptions whose probabilities are not plain numbers. */
  readonly probabilities: ReadonlyMap<number, Expression>;
  readonly conditions: readonly Condition[];
}

/** The parameters that the reader adds begin with a space, which no name in a model does. */
export const isInternal = (parameter: string): boolean => parameter.startsWith(" ");

export const MISSION_TIME = " mission time";

/** The parameter that an initiating event has if its frequency is no plain number. */
export const frequencyParameter = (initiatingEvent: string): string => ` frequency of ${initiatingEvent}`;

export const operandsOf = (operation: Operation): Expression[] => operation.slice(1);

/** The expression and all that it holds, without following parameters. */
export function partsOf(expression: Expression): Expression[] {
  const parts = [expression];
  for (const part of parts) if (typeof part === "object") for (const operand of operandsOf(part)) parts.push(operand);
  return parts;
}

export const isDeviate = (part: Expression): boolean =>
  typeof part === "object" && (part[0] === "histogram" || part[0].endsWith("-deviate"));

/** Whether no parameter, time or draw can change it. */
export const isConstant = (expression: Expression): boolean =>
  typeof expression === "number" || partsOf(expression).every((part) => typeof part !== "string" && !isDeviate(part));

/** The parameters that the expressions depend on, in the order of `parameters`. */
export function parametersUnder(
  expressions: readonly Expression[],
  parameters: ModelExpressions["parameters"],
): Map<string, Expression> {
  const used = new Set(expressions.flatMap(partsOf));
  for (const [name, expression] of [...parameters].reverse())
    if (used.has(name)) for (const part of partsOf(expression)) used.add(part);
  return new Map([...parameters].filter(([name]) => used.has(name)));
}
