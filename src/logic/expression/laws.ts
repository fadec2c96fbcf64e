/** The probability that a component is down at a time. Each is a sum of positive terms, so small values keep their digits. */

export const exponential = (rate: number, time: number): number => -Math.expm1(-rate * time);

/** A repairable component that fails on demand with probability `gamma`. */
export function glm(gamma: number, lambda: number, mu: number, time: number): number {
  const rate = lambda + mu;
  return rate === 0 ? gamma : Math.min(1, gamma * Math.exp(-rate * time) + (lambda / rate) * exponential(rate, time));
}

export function weibull(scale: number, shape: number, shift: number, time: number): number {
  return time <= shift ? 0 : -Math.expm1(-(((time - shift) / scale) ** shape));
}

/** How many whole periods fit in a time, and what is left. */
function periodsIn(time: number, tau: number): [number, number] {
  const periods = Math.floor(time / tau);
  return [periods, Math.min(tau, Math.max(0, time - periods * tau))];
}

/** Tested first at `theta` and then every `tau`, and renewed at once. At a test's instant it is not yet renewed. */
export function renewedAtTests(lambda: number, tau: number, theta: number, time: number): number {
  return exponential(lambda, time <= theta ? time : periodsIn(time - theta, tau)[1] || tau);
}

export interface TestPlan {
  /** The failure rates between tests and during one. */
  readonly lambda: number;
  readonly lambdaInTest: number;
  /** The repair rate. */
  readonly mu: number;
  /** The time between tests, and that of the first. */
  readonly tau: number;
  readonly theta: number;
  /** The probability that a test breaks the component. */
  readonly gamma: number;
  readonly duration: number;
  readonly availableInTest: boolean;
  /** The probability that a test finds a failure. */
  readonly sigma: number;
  /** The probability that a repair leaves the component failed. */
  readonly omega: number;
}

/** The probabilities of three states: working, failed unnoticed, under repair. */
type States = readonly [number, number, number];
/** Where each of the three states leads. */
type Step = readonly [States, States, States];

/** Scales the result to a sum of 1, so that rounding does not build up over many periods. */
function after([working, failed, repair]: States, step: Step): States {
  const [a, b, c] = [0, 1, 2].map((to) => working * step[0][to] + failed * step[1][to] + repair * step[2][to]);
  return [a / (a + b + c), b / (a + b + c), c / (a + b + c)];
}

const both = (first: Step, second: Step): Step => [
  after(first[0], second),
  after(first[1], second),
  after(first[2], second),
];

function fromRepair({ lambda, mu, omega }: TestPlan, time: number): States {
  const slow = Math.min(lambda, mu);
  const gap = Math.abs(lambda - mu);
  // (exp(-λt) - exp(-μt)) / (μ - λ), in a form that holds as the rates meet.
  const overlap = Math.exp(-slow * time) * (gap === 0 ? time : exponential(gap, time) / gap);
  const failedAgain = Math.max(0, exponential(slow, time) - slow * overlap);
  return [(1 - omega) * mu * overlap, omega * exponential(mu, time) + (1 - omega) * failedAgain, Math.exp(-mu * time)];
}

function testing(plan: TestPlan, time: number): Step {
  const { lambdaInTest, gamma, sigma } = plan;
  const broken = gamma + (1 - gamma) * exponential(lambdaInTest, time);
  const whole = (1 - gamma) * Math.exp(-lambdaInTest * time);
  return [[whole, (1 - sigma) * broken, sigma * broken], [0, 1 - sigma, sigma], fromRepair(plan, time)];
}

function waiting(plan: TestPlan, time: number): Step {
  return [[Math.exp(-plan.lambda * time), exponential(plan.lambda, time), 0], [0, 1, 0], fromRepair(plan, time)];
}

/** A tested component whose repairs take time: a Markov chain, with the whole periods taken by repeated squaring. */
export function repairedAfterTests(plan: TestPlan, time: number): number {
  const { lambda, tau, theta, duration } = plan;
  if (time <= theta) return exponential(lambda, time);
  const [periods, rest] = periodsIn(time - theta, tau);
  if (!Number.isFinite(periods)) return Number.NaN;
  let states = waiting(plan, theta)[0];
  let step = both(testing(plan, duration), waiting(plan, tau - duration));
  for (let left = periods; left > 0; left = Math.floor(left / 2)) {
    if (left % 2 === 1) states = after(states, step);
    step = both(step, step);
  }
  const test = testing(plan, Math.min(rest, duration));
  const [, failed, repair] = after(states, rest > duration ? both(test, waiting(plan, rest - duration)) : test);
  const withdrawn = rest <= duration && !plan.availableInTest ? states[0] * test[0][0] : 0;
  return Math.min(1, failed + repair + withdrawn);
}
