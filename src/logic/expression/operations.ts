/** The functions of the expression language. Truth is 1 and 0, and a random deviate is its mean. */
import { exponential, glm, renewedAtTests, repairedAfterTests, weibull } from "./laws.js";

interface Argument {
  readonly name: string;
  readonly range: string;
  readonly admits: (value: number, all: readonly number[], place: number) => boolean;
  /** The value within the range that is nearest to one outside it, if there is one. */
  readonly nearest?: (value: number) => number;
  /** The error, where the name and the range do not word it. */
  readonly objection?: (value: number) => string;
}

/** One form of a function. Without `takes`, it has one argument or more. */
export interface Form {
  readonly takes?: readonly Argument[];
  /** The arguments after the first, in turn, where there may be any number. */
  readonly repeats?: readonly Argument[];
  readonly value: (values: readonly number[]) => number;
}

const within =
  (range: string, admits: Argument["admits"], nearest?: Argument["nearest"]) =>
  (name: string): Argument => ({ name, range, admits, nearest });

const real = within("a number", () => true);
const whole = within("a whole number", Number.isInteger);
const positive = within("above 0", (x) => x > 0);
const nonNegative = within(
  "0 or more",
  (x) => x >= 0,
  () => 0,
);
const probability = within(
  "between 0 and 1",
  (x) => x >= 0 && x <= 1,
  (x) => Number(x > 1),
);

const X = real("argument");
const LAMBDA = nonNegative("failure rate");
const MU = nonNegative("repair rate");
const TIME = nonNegative("time");
const TAU = positive("time between tests");
const THETA = nonNegative("time of the first test");
const SIGMA = nonNegative("standard deviation");

const fixed = (takes: readonly Argument[], value: (...values: number[]) => number): Form => ({
  takes,
  value: (values) => value(...values),
});
const fold = (step: (a: number, b: number) => number): Form => ({
  value: (values) => values.reduce((a, b) => step(a, b)),
});
const relation = (holds: (a: number, b: number) => boolean): Form => fixed([X, X], (a, b) => Number(holds(a, b)));

export const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

const UNARY = [
  ...(["abs", "ceil", "floor", "sqrt", "exp", "log", "log10"] as const),
  ...(["sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh"] as const),
];

const PERFECT_TESTS = { lambdaInTest: 0, gamma: 0, duration: 0, availableInTest: true, sigma: 1, omega: 0 };

const PERIODIC_TESTS = [
  fixed([LAMBDA, TAU, THETA, TIME], renewedAtTests),
  fixed([LAMBDA, MU, TAU, THETA, TIME], (lambda, mu, tau, theta, time) =>
    repairedAfterTests({ ...PERFECT_TESTS, lambda, mu, tau, theta }, time),
  ),
  fixed(
    [
      LAMBDA,
      nonNegative("failure rate in a test"),
      MU,
      TAU,
      THETA,
      probability("probability of failure due to a test"),
      within("between 0 and the time between tests", (x, all) => x >= 0 && x <= all[3])("test duration"),
      real("availability in a test"),
      probability("test coverage"),
      probability("probability of a bad restart"),
      TIME,
    ],
    (lambda, lambdaInTest, mu, tau, theta, gamma, duration, available, sigma, omega, time) =>
      repairedAfterTests(
        { lambda, lambdaInTest, mu, tau, theta, gamma, duration, availableInTest: available !== 0, sigma, omega },
        time,
      ),
  ),
];

/** The first bound, and then the end and the weight of each bin. A bin is uniform between its bounds. */
const HISTOGRAM: Form = {
  repeats: [
    {
      ...X,
      admits: (end, all, place) => end > all[Math.max(0, place - 2)],
      objection: () => "the bounds of a <histogram> must rise",
    },
    { ...nonNegative("weight"), objection: (weight) => `the weight of a <bin> must be 0 or more, but is ${weight}` },
  ],
  value(values) {
    const bins = binsOf(values);
    return sum(bins.map(({ from, to, weight }) => (weight * (from + to)) / 2)) / sum(bins.map(({ weight }) => weight));
  },
};

export const binsOf = (values: readonly number[]): { from: number; to: number; weight: number }[] =>
  Array.from({ length: values.length >> 1 }, (_, i) => ({
    from: values[Math.max(0, 2 * i - 1)],
    to: values[2 * i + 1],
    weight: values[2 * i + 2],
  }));

/** Elements that hold an expression and limit its value. No model can use them as functions. */
const HOLDERS = new Map<string, readonly Form[]>([
  ["distribution", [fixed([probability("value")], Math.abs)]],
  ["factor", [fixed([probability("value")], Math.abs)]],
  // A draw below 0 is counted but left, so that a fork's numbers keep their sum until they are made probabilities.
  ["collect-expression", [fixed([{ ...nonNegative("value"), nearest: (x) => x }], (x) => x)]],
]);

export function formOf(tag: string, count: number): Form | undefined {
  const forms = tag === "histogram" ? [HISTOGRAM] : (OPERATIONS.get(tag) ?? HOLDERS.get(tag));
  return forms?.find(({ takes }) => (takes === undefined ? count > 0 : takes.length === count));
}

export const argumentOf = ({ takes, repeats }: Form, place: number): Argument | undefined =>
  repeats && place > 0 ? repeats[(place - 1) % repeats.length] : takes?.[place];

export const OPERATIONS: ReadonlyMap<string, readonly Form[]> = new Map<string, readonly Form[]>([
  ...UNARY.map((name): [string, Form[]] => [name, [fixed([X], Math[name])]]),
  ["pi", [fixed([], () => Math.PI)]],
  ["neg", [fixed([X], (x) => -x)]],
  ["add", [{ value: sum }]],
  ["sub", [fold((a, b) => a - b)]],
  ["mul", [fold((a, b) => a * b)]],
  ["div", [fold((a, b) => a / b)]],
  ["mod", [fixed([whole("dividend"), whole("divisor")], (a, b) => a % b)]],
  ["pow", [fixed([X, X], Math.pow)]],
  ["min", [fold(Math.min)]],
  ["max", [fold(Math.max)]],
  ["mean", [{ value: (values) => sum(values) / values.length }]],

  ["not", [fixed([X], (x) => Number(x === 0))]],
  ["and", [{ value: (values) => Number(values.every((x) => x !== 0)) }]],
  ["or", [{ value: (values) => Number(values.some((x) => x !== 0)) }]],
  ["eq", [relation((a, b) => a === b)]],
  ["df", [relation((a, b) => a !== b)]],
  ["lt", [relation((a, b) => a < b)]],
  ["gt", [relation((a, b) => a > b)]],
  ["leq", [relation((a, b) => a <= b)]],
  ["geq", [relation((a, b) => a >= b)]],

  ["exponential", [fixed([LAMBDA, TIME], exponential)]],
  ["GLM", [fixed([probability("probability of failure on demand"), LAMBDA, MU, TIME], glm)]],
  ["Weibull", [fixed([positive("scale"), positive("shape"), nonNegative("time shift"), TIME], weibull)]],
  ["periodic-test", PERIODIC_TESTS],

  [
    "uniform-deviate",
    [fixed([X, within("the lower bound or more", (x, [low]) => x >= low)("upper bound")], (a, b) => (a + b) / 2)],
  ],
  ["normal-deviate", [fixed([X, SIGMA], (mean) => mean)]],
  [
    "lognormal-deviate",
    [
      fixed([X, SIGMA], (mu, sigma) => Math.exp(mu + sigma ** 2 / 2)),
      fixed(
        [positive("mean"), within("1 or more", (x) => x >= 1)("error factor"), probability("confidence level")],
        (mean) => mean,
      ),
    ],
  ],
  ["gamma-deviate", [fixed([positive("shape"), positive("scale")], (shape, scale) => shape * scale)]],
  ["beta-deviate", [fixed([positive("first shape"), positive("second shape")], (a, b) => a / (a + b))]],
]);
