/** How the distributions of a model's parameters spread the degree of a hypothesis, by Monte Carlo trials. */
import * as Type from "@sinclair/typebox";
import { LIMITS } from "../limits.js";
import { isDeviate, partsOf } from "../logic/expression/expression.js";
import { whole, withDefault } from "../options.js";
import { Inquiry } from "../plan/inquiry.js";
import type { OpenBase } from "../query/open-base.js";
import { expressionsUnder } from "../query/parameters.js";
import { runTrials } from "../query/trials.js";
import { counted } from "../text.js";
import { EVIDENCE_OPTIONS } from "./options.js";
import type { HypothesisInput, HypothesisQuestion } from "./question.js";
import { NUMBER, REMARKS, TEXT, type TypeOf, WHOLE } from "./reply.js";
import { varyingGoals, varyingOf } from "./varying.js";

const OPTIONS = {
  trials: withDefault(whole("How many times to draw the parameters", { minimum: 2, maximum: LIMITS.trials }), 10_000),
  /** A seed gives the same result on any number of workers. */
  seed: withDefault(whole("The seed of the random numbers"), 1),
  ...EVIDENCE_OPTIONS,
};

const REPLY = Type.Object({
  hypothesis: TEXT,
  /** The figures come from a sample, and are not exact. */
  estimate: Type.Unsafe<true>(Type.Boolean()),
  trials: WHOLE,
  seed: WHOLE,
  mean: NUMBER,
  /** Of the mean. */
  standardError: NUMBER,
  standardDeviation: NUMBER,
  quantiles: Type.Object({ "0.05": NUMBER, "0.5": NUMBER, "0.95": NUMBER }),
  /** The trials in which a draw was outside its range, such as 0 to 1. The nearest value within it was used. */
  outOfRange: WHOLE,
  ...REMARKS,
});

/** The distribution of a degree of support, or of a total's frequency. */
export interface Uncertainty extends TypeOf<typeof REPLY> {}

export const uncertainty: HypothesisQuestion<typeof OPTIONS, Uncertainty> = {
  summary: "Estimate how the model's distributions spread a probability",
  examples: [["plant.db CoreDamage --trials 100000", "Its mean, spread and quantiles"]],
  hypothesis: "A formula, such as a top gate, or the name of a total",
  options: OPTIONS,
  reply: REPLY,
  hasAssistants: true,
  goals: varyingGoals,
  answer,
  mentions: (reply) => [reply.hypothesis.trim()],
};

/** Rough costs in nanoseconds: of a draw, of a step of the circuit, and of work that repays starting other threads. */
const COST = { draw: 60, step: 2, long: 1e9 };
const MANY_TRIALS = 50_000;

type Statistics = Pick<Uncertainty, "mean" | "standardError" | "standardDeviation" | "quantiles">;

function statisticsOf(sorted: Float64Array): Statistics {
  const { length } = sorted;
  const quantile = (level: number): number | null => {
    if (length < 2) return null;
    const place = level * (length - 1);
    const below = Math.floor(place);
    return sorted[below] + (place - below) * (sorted[below + 1] - sorted[below]);
  };
  const quantiles = { "0.05": quantile(0.05), "0.5": quantile(0.5), "0.95": quantile(0.95) };
  if (length < 2) return { mean: null, standardError: null, standardDeviation: null, quantiles };
  // Summing the excess over the least keeps a constant exact.
  const mean = sorted[0] + sorted.reduce((sum, value) => sum + (value - sorted[0]), 0) / length;
  const standardDeviation = Math.sqrt(sorted.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (length - 1));
  return { mean, standardError: standardDeviation / Math.sqrt(length), standardDeviation, quantiles };
}

function answer(base: OpenBase, options: HypothesisInput<typeof OPTIONS>): Uncertainty {
  const { hypothesis, trials, seed } = options;
  const expressions = expressionsUnder(base, options, "uncertainty");
  // Moving to a worker later would mean finding the masses twice.
  if (trials >= MANY_TRIALS) base.budget.forSharing();
  const inquiry = new Inquiry(base, options);
  const { notes } = inquiry;
  const varying = notes.orNull(varyingOf(inquiry, options, expressions));
  let [sorted, outOfRange] = [new Float64Array(), 0];
  if (varying !== null) {
    const used = [...varying.parameters.values(), ...varying.events.map(({ expression }) => expression)];
    if (!used.flatMap(partsOf).some(isDeviate)) notes.add("it depends on no distribution, so all trials are alike");
    const cost = trials * (COST.draw * used.length + (COST.step * varying.circuit.steps.length) / 4);
    const run = runTrials({ varying, trials, seed }, base.budget, cost > COST.long);
    [sorted, outOfRange] = [run.results.filter((result) => !Number.isNaN(result)).sort(), run.outOfRange];
    if (outOfRange > 0)
      notes.add(
        `in ${counted(outOfRange, "trial")} a draw was outside its range, such as 0 to 1, and the nearest value within it was used`,
      );
    if (sorted.length < trials)
      notes.add(
        `the figures leave out ${counted(trials - sorted.length, "trial")} in which the evidence has probability 0`,
      );
  }
  return {
    hypothesis,
    estimate: true,
    trials,
    seed,
    ...statisticsOf(sorted),
    outOfRange,
    ...inquiry.remarks,
  };
}
