/** The options `parameters` and `missionTime`: the stored expressions, evaluated again for one question. */
import { usage } from "../check.js";
import { ImplicateError } from "../errors.js";
import { Fault } from "../formats/fault.js";
import { parseProbability } from "../formats/probability.js";
import { evaluate, NoValue } from "../logic/expression/evaluate.js";
import {
  type Condition,
  frequencyParameter,
  isInternal,
  MISSION_TIME,
  type ModelExpressions,
} from "../logic/expression/expression.js";
import { quote } from "../logic/names.js";
import type { Risk } from "../logic/risk.js";
import { option } from "../option-names.js";
import type { OpenBase } from "./open-base.js";

export interface ParameterChanges {
  /** By name: a number, or text such as `1e-3`. */
  readonly parameters?: Readonly<Record<string, number | string>>;
  readonly missionTime?: number;
}

/** How far the arithmetic of doubles may take a probability past 0 or 1. */
export const SLACK = 1e-12;

/** Says in any error of the work under what circumstances it arose. */
export function withReason<Result>(circumstances: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const isMistake = error instanceof NoValue || (error instanceof ImplicateError && error.code === "usage");
    throw isMistake ? usage(`${circumstances}, ${error.message}`) : error;
  }
}

export function checkCondition({ reason }: Condition, value: number): void {
  if (value === 0)
    throw usage(`the model's structure would change, which needs a new compile: it depends on ${reason}`);
}

function numberOf(name: string, value: number | string): number {
  const text = String(value).trim();
  try {
    // A parameter may be negative, as the logarithm of a median is.
    return /^-[\d.]/.test(text) ? -parseProbability(text.slice(1), "weight") : parseProbability(text, "weight");
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    throw usage(`${option("parameters")}: ${quote(name)} must be a number such as 24 or 1e-3, not ${quote(text)}`);
  }
}

/** The stored expressions with the changes made. `asker` is what needs them, for the error if there are none. */
export function expressionsUnder({ stored }: OpenBase, changes: ParameterChanges, asker: string): ModelExpressions {
  const expressions = stored.expressions();
  if (expressions === undefined) {
    const advice = stored.info().format < 3 ? "; if an earlier release compiled it from one, compile it again" : "";
    throw usage(`${asker} needs the expressions of an Open-PSA model, and ${stored.path} keeps none${advice}`);
  }
  const parameters = new Map(expressions.parameters);
  for (const [written, value] of Object.entries(changes.parameters ?? {})) {
    const name = written.normalize();
    if (isInternal(name) || !parameters.has(name)) {
      const known = [...parameters.keys()].filter((each) => !isInternal(each));
      const listed = `it has ${known.slice(0, 5).map(quote).join(", ") || "none"}${known.length > 5 ? " and others" : ""}`;
      throw new ImplicateError(
        "unknown-name",
        `${option("parameters")}: the model has no parameter ${quote(name)}; ${listed}`,
      );
    }
    parameters.set(name, numberOf(name, value));
  }
  if (changes.missionTime !== undefined) parameters.set(MISSION_TIME, changes.missionTime);
  return { ...expressions, parameters };
}

interface Evaluated {
  readonly parameters: ReadonlyMap<string, number>;
  /** By variable, for those that have an expression. */
  readonly probabilities: ReadonlyMap<number, number>;
}

/** `undefined` if nothing is changed. It refuses what a new compile would refuse, or would give other statements for. */
export function evaluatedUnder(base: OpenBase, changes: ParameterChanges): Evaluated | undefined {
  const { parameters = {}, missionTime } = changes;
  if (missionTime === undefined && Object.keys(parameters).length === 0) return undefined;
  return base.keepLatest("expressions", [parameters, missionTime], () => evaluateAll(base, changes));
}

function evaluateAll(base: OpenBase, changes: ParameterChanges): Evaluated {
  const asker = option(changes.parameters === undefined ? "missionTime" : "parameters");
  const expressions = expressionsUnder(base, changes, asker);
  const [parameters, probabilities] = [new Map<string, number>(), new Map<number, number>()];
  withReason(`with this ${asker}`, () => {
    for (const [name, expression] of expressions.parameters) parameters.set(name, evaluate(expression, parameters));
    for (const condition of expressions.conditions)
      checkCondition(condition, evaluate(condition.expression, parameters));
    for (const { name } of base.stored.risk?.initiatingEvents ?? []) {
      const value = parameters.get(frequencyParameter(name)) ?? 0;
      if (value < 0) throw usage(`the frequency of ${quote(name)} is ${value}, which is below 0`);
    }
    for (const [variable, expression] of expressions.probabilities) {
      const value = evaluate(expression, parameters);
      if (value < -SLACK || value > 1 + SLACK)
        throw usage(
          `the probability of ${quote(base.stored.symbols[variable].name)} is ${value}, which is not between 0 and 1`,
        );
      probabilities.set(variable, Math.min(1, Math.max(0, value)));
    }
  });
  return { parameters, probabilities };
}

/** What the event trees say, with the frequencies that the changes give. */
export function riskUnder(base: OpenBase, changes: ParameterChanges): Risk | undefined {
  const [{ risk }, evaluated] = [base.stored, evaluatedUnder(base, changes)];
  if (risk === undefined || evaluated === undefined) return risk;
  const initiatingEvents = risk.initiatingEvents.map((each) => ({
    ...each,
    frequency: evaluated.parameters.get(frequencyParameter(each.name)) ?? each.frequency,
  }));
  return { ...risk, initiatingEvents };
}
