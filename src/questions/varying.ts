/** What `uncertainty` and `curve` share: from a hypothesis or a total to a circuit, and the expressions that feed it. */
import { usage } from "../check.js";
import type { Goal } from "../engines/engine.js";
import { OutOfMemory } from "../errors.js";
import { frequencyParameter, type ModelExpressions, parametersUnder } from "../logic/expression/expression.js";
import { sum } from "../logic/expression/operations.js";
import { quote } from "../logic/names.js";
import type { Inquiry, InquiryOptions } from "../plan/inquiry.js";
import { bytesOf, MassRecorder, type MassSlots } from "../probability/mass-circuit.js";
import type { Varying } from "../query/varying.js";
import { ifExact } from "../schedule/scheduler.js";
import { partGoals, weightedHypotheses } from "./totals.js";

type Input = InquiryOptions & { readonly hypothesis: string };

export const varyingGoals = ({ base }: Inquiry, { hypothesis }: Input): Record<string, Goal<"masses">> =>
  partGoals("support", base, hypothesis);

/** `undefined` if the exact masses are out of reach. */
export function varyingOf(inquiry: Inquiry, input: Input, expressions: ModelExpressions): Varying | undefined {
  const { base, weights } = inquiry;
  const { symbols, names } = base.stored;
  const goals = varyingGoals(inquiry, input);
  const reached = inquiry.reach(goals);
  const recorder = new MassRecorder(symbols.length);
  const slots: MassSlots[] = [];
  for (const name in goals) {
    const masses = ifExact(reached[name]);
    if (masses === undefined) return undefined;
    slots.push(masses.record(recorder));
    base.budget.tick();
  }
  const { circuit } = recorder;
  if (bytesOf(circuit) > base.budget.maxBytes) throw new OutOfMemory();
  const unknown = circuit.variables.find((variable) => weights.probabilities[variable] === null);
  if (unknown !== undefined)
    throw usage(`the result needs a probability for ${quote(symbols[unknown].name)}, which has none`);

  const terms = weightedHypotheses(base, input.hypothesis, input).map(({ weight, parts, initiatingEvent }) => {
    const parameter = frequencyParameter(initiatingEvent?.name ?? "");
    return {
      frequency: expressions.parameters.has(parameter) ? parameter : weight,
      parts: slots.splice(0, parts.length),
    };
  });
  const fixed = Float64Array.from(weights.probabilities, (probability) => probability ?? 0);
  const set = new Set(Object.keys(input.probabilities ?? {}).map((name) => names.require(name, "probabilities")));
  const groups = new Set(circuit.variables.map((variable) => weights.choiceOf(variable) ?? [variable]));
  // In the order of the symbols, so that the draws do not depend on the order of a diagram.
  const free = [...groups]
    .flat()
    .filter((variable) => !set.has(variable))
    .sort((a, b) => a - b);
  const choices = [...groups]
    .filter((values) => weights.isValue(values[0]))
    .map((values) => ({
      values: values.filter((value) => !set.has(value)),
      share: Math.max(0, 1 - sum(values.filter((value) => set.has(value)).map((value) => fixed[value]))),
    }));
  const events = free.flatMap((variable) => {
    const { name, probability } = symbols[variable];
    // The values of a choice are scaled each time, so even the plain ones start again from their stored numbers.
    const expression = expressions.probabilities.get(variable) ?? (weights.isValue(variable) ? probability : null);
    return expression === null ? [] : { variable, name: quote(name), expression };
  });
  const { conditions } = expressions;
  const used = [
    ...[...events, ...conditions].map(({ expression }) => expression),
    ...terms.map(({ frequency }) => frequency),
  ];
  return {
    parameters: parametersUnder(used, expressions.parameters),
    conditions,
    fixed,
    events,
    choices,
    circuit,
    terms,
  };
}
