import { Fault, mention } from "./fault.js";
import { Input, type Place } from "./source.js";

const NUMBER = String.raw`([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:e([+-]?\d{1,9}))?`;
const DECIMAL = /^\+?(\d*)(?:[.,](\d*))?(?:e([+-]?\d+))?\s*(%)?$/i;
const PROBABILITY = new RegExp(String.raw`^${NUMBER}(?:\s*(%)|\s*/\s*${NUMBER})?$`, "i");

/** `0.95`, `0,95`, `95%`, `1e-3` or `1/3`. Anything else is a fault. A weight may be more than 1. */
export function parseProbability(text: string, noun: "probability" | "weight", place = new Input(text).at(0)): number {
  const refuse = (why: string): Fault => new Fault(place, `the ${noun} ${mention(text)} ${why}`);
  const match = PROBABILITY.exec(text.replace(/(?<=\d),(?=\d)/g, "."));
  if (match === null)
    throw new Fault(place, `expected a ${noun} such as 0.95, 95%, 1e-3 or 1/3, but found ${mention(text)}`, "syntax");
  if (text.includes("/") && text.includes(",")) {
    throw refuse("is ambiguous: in a fraction a comma may mark decimals or thousands; write it without");
  }
  const [, digits, exponent = "0", percent, divisorDigits, divisorExponent = "0"] = match;
  const divisor = divisorDigits === undefined ? 1 : Number(`${divisorDigits}e${divisorExponent}`);
  if (divisor === 0) throw refuse("divides by zero");
  // A percentage moves the decimal point; dividing by 100 would round a second time.
  const shift = Number(exponent) - (percent ? 2 : 0);
  const value = Number(shift === 0 ? digits : `${digits}e${shift}`) / divisor;
  if (noun === "probability" && !(value >= 0 && value <= 1)) throw refuse("is not between 0 and 1");
  if (!(value >= 0 && Number.isFinite(value))) throw refuse(value < 0 ? "is negative" : "is too large");
  if (value === 0 && /[1-9]/.test(digits)) throw refuse("is too small to tell from 0");
  return Math.abs(value);
}

/** One minus a probability, as in decimals: 0.05 for 0.95, not 0.050000000000000044. */
export function complement(probability: number): number {
  const short = Number(probability.toFixed(15)) === probability;
  return short ? Number((1 - probability).toFixed(15)) : 1 - probability;
}

/** C prints 1 - 1e-7 as `1`, so probabilities may always miss a sum of 1 by this much. */
export const LEAST_SLACK = 5e-7;

/** A number, and how it was printed. */
export interface Written {
  readonly value: number;
  readonly text: string;
}

/** The unit of the last digit, and how far rounding may have moved the number. `0.3` and `1/3` are meant exactly. */
export function precisionOf(text: string): { unit: number; slack: number } {
  const match = DECIMAL.exec(text);
  if (match === null) return { unit: 0, slack: 0 };
  const [, whole, decimals = "", exponent = "0", percent] = match;
  const unit = 10 ** (Number(exponent) - decimals.length - (percent ? 2 : 0));
  const digits = (whole + decimals).replace(/^0+/, "").length;
  return { unit, slack: digits < 3 ? 0 : Math.min(unit, 1e-3) / 2 };
}

/** The probabilities of a choice's values, scaled to a sum of 1. A fault if rounding cannot explain theirs. */
export function distributionOf(choice: string, written: readonly Written[], place: Place): number[] {
  const total = written.reduce((sum, { value }) => sum + value, 0);
  const miss = Math.abs(total - 1) - 2 * written.length * Number.EPSILON;
  if (miss <= 0) return written.map(({ value }) => value);
  const slack = written.reduce((sum, each) => sum + precisionOf(each.text).slack, 0);
  if (miss <= Math.max(LEAST_SLACK, slack)) return written.map(({ value }) => value / total);
  throw new Fault(place, `the probabilities of ${mention(choice)} sum to ${Number(total.toPrecision(12))}, not 1`);
}
