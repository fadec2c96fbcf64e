/**
 * A degree over time: its jumps, its mean and its maximum.
 *
 * An operation that can jump has a piece number, such as the count of tests so far. Bisection finds each time at which
 * one changes, however close together they are. Between those the curve is smooth, and Simpson's rule, halving where it
 * must, gives its area. So neither the mean nor the maximum depends on the step of the points that are shown.
 */
import { ImplicateError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { NoValue, prepare } from "../logic/expression/evaluate.js";
import { type Expression, MISSION_TIME, operandsOf, parametersUnder, partsOf } from "../logic/expression/expression.js";
import { Evaluation, ParameterValues, type Varying } from "./varying.js";

/** The share of the mission time within which two times count as one. */
const INSTANT = 1e-12;
/** The mission is first cut into this many parts. */
const PARTS = 64;
const TOLERANCE = 1e-10;

const STEPPED = new Set(["floor", "ceil", "eq", "df", "lt", "gt", "leq", "geq"]);

/** Expressions that keep their value for as long as this one is smooth. */
function piecesOf(part: Expression): Expression[] {
  if (typeof part !== "object") return [];
  const [tag, operands] = [part[0], operandsOf(part)];
  if (STEPPED.has(tag)) return [part];
  if (tag === "Weibull") return [["gt", operands[3], operands[2]]];
  if (tag !== "periodic-test") return [];
  const [tau, theta] = operands.slice(Math.min(operands.length - 3, 3));
  const since: Expression = ["sub", operands[operands.length - 1], theta];
  const durations = operands.length > 5 ? [0, operands[6]] : [0];
  return durations.map((duration) => ["max", 0, ["ceil", ["div", ["sub", since, duration], tau]]]);
}

/** The times between 0 and `end` at which the curve may jump, in order. */
function jumpsOf({ parameters, events, terms, conditions }: Varying, end: number, tick: () => void): number[] {
  const all = [
    ...parameters.values(),
    ...[...events, ...conditions].map(({ expression }) => expression),
    ...terms.map(({ frequency }) => frequency),
  ];
  // An inner piece comes first, since an outer one may come back to its value when the inner one changes.
  const pieces = all.flatMap((expression) => partsOf(expression).reverse().flatMap(piecesOf));
  const instant = INSTANT * end;
  const jumps = new Set<number>();
  for (const piece of new Map(pieces.map((each) => [JSON.stringify(each), each])).values()) {
    const used = parametersUnder([piece], parameters);
    if (!used.has(MISSION_TIME)) continue;
    const values = new ParameterValues(used);
    const value = prepare(piece, values);
    const pieceAt = (time: number): number | undefined => {
      try {
        values.next(time);
        return value();
      } catch (error) {
        // It may lie in a branch that is not taken. If it does not, the curve itself will fail.
        if (error instanceof NoValue) return undefined;
        throw error;
      }
    };
    const search = (from: number, before: number | undefined, to: number, after: number | undefined): void => {
      if (before === after) return;
      const middle = (from + to) / 2;
      if (to - from < instant / 1024 || middle === from || middle === to) {
        tick();
        if (jumps.add(Number(from.toPrecision(14))).size <= LIMITS.curvePoints) return;
        throw new ImplicateError(
          "limit",
          `the curve has more than ${LIMITS.curvePoints} jumps; shorten the mission time`,
        );
      }
      const between = pieceAt(middle);
      search(from, before, middle, between);
      search(middle, between, to, after);
    };
    const sides = [...jumps]
      .flatMap((time) => [time - instant, time + instant])
      .filter((time) => time > 0 && time < end);
    const times = Float64Array.from([
      ...sides,
      ...Array.from({ length: PARTS + 1 }, (_, i) => (end * i) / PARTS),
    ]).sort();
    const found = Array.from(times, pieceAt);
    for (let i = 1; i < times.length; i++) search(times[i - 1], found[i - 1], times[i], found[i]);
  }
  return [...Float64Array.from(jumps).sort()].filter(
    (time, i, sorted) => time - (sorted[i - 1] ?? 0) > 4 * instant && end - time > 4 * instant,
  );
}

function areaOf(at: (time: number) => number, start: number, end: number): number {
  const [first, centre, last] = [at(start), at((start + end) / 2), at(end)];
  const tolerance = TOLERANCE * (end - start) * Math.max(first, centre, last);
  const refine = (from: number, to: number, a: number, c: number, e: number, depth: number): number => {
    const [width, middle] = [to - from, (from + to) / 2];
    const [b, d] = [at(from + width / 4), at(to - width / 4)];
    const [coarse, fine] = [(width * (a + 4 * c + e)) / 6, (width * (a + 4 * b + 2 * c + 4 * d + e)) / 12];
    if (depth > 40 || !(Math.abs(fine - coarse) > Math.max(tolerance, TOLERANCE * fine)))
      return fine + (fine - coarse) / 15;
    return refine(from, middle, a, b, c, depth + 1) + refine(middle, to, c, d, e, depth + 1);
  };
  return refine(start, end, first, centre, last, 0);
}

export interface Point {
  readonly time: number;
  /** `NaN` where the evidence has probability 0. */
  readonly support: number;
}

/** A jump has two points with one time: the value just before it, and the value just after. */
export function overTime(
  varying: Varying,
  end: number,
  step: number,
  tick: () => void,
): { points: Point[]; mean: number; maximum: number } {
  const evaluation = new Evaluation(varying);
  const instant = INSTANT * end;
  let peak = { time: 0, support: Number.NEGATIVE_INFINITY };
  const at = (time: number): number => {
    tick();
    const support = evaluation.at(time);
    if (support > peak.support) peak = { time, support };
    return support;
  };
  const points: Point[] = [{ time: 0, support: at(0) }];
  if (end === 0) return { points, mean: points[0].support, maximum: points[0].support };
  /** A point takes the place of the one before it, if that has the same time and there is no jump between them. */
  const add = (time: number, support: number): void => {
    const last = points[points.length - 1];
    if (last.time === time && Math.abs(last.support - support) <= 1e-6 * support) points.pop();
    points.push({ time, support });
  };
  const cuts = [0, ...jumpsOf(varying, end, tick), end];
  let area = 0;
  for (let i = 1; i < cuts.length; i++) {
    const [from, to] = [cuts[i - 1] + instant, cuts[i] - instant];
    // What still falls as the jump is approached starts from 0.
    const start = at(from) < 0.75 * at(from + instant) ? 0 : at(from);
    if (i > 1 || Math.abs(start - points[0].support) > 1e-6 * start) add(cuts[i - 1], start);
    for (let k = Math.floor(from / step) + 1; k * step < to; k++) add(Number((k * step).toPrecision(14)), at(k * step));
    add(cuts[i], at(to));
    const parts = Math.ceil((PARTS * (to - from)) / end);
    const bound = (k: number): number => from + ((to - from) * k) / parts;
    for (let k = 0; k < parts; k++) area += areaOf(at, bound(k), bound(k + 1));
  }
  add(end, at(end));
  // A smooth peak lies near the highest value that was seen.
  for (let reach = end / PARTS; reach > instant; reach /= 2)
    for (const time of [peak.time - reach, peak.time + reach]) if (time > 0 && time < end) at(time);
  const maximum = peak.support < 0 ? Number.NaN : peak.support;
  return { points, mean: Math.min(maximum, area / (end - 2 * instant * (cuts.length - 1))), maximum };
}
