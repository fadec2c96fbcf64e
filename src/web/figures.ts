/** Numbers for the eye. */
import { figure } from "../cli/text.js";
import type { Bounds } from "../questions/reply.js";

/** Four digits, unless that would pass a number off as 1. */
export function short(value: number | null | undefined): string {
  const rounded = value && Number(value.toPrecision(4));
  return figure(rounded === 1 ? value : rounded);
}

export type Interval = Pick<Bounds, "lower" | "upper">;

/** A degree, or the interval that holds it where it is out of reach. */
export const degreeText = (value: number | null | undefined, bounds?: Interval): string =>
  value === null && bounds ? `between ${figure(bounds.lower)} and ${figure(bounds.upper)}` : short(value);

export const percent = (share: number): string => `${100 * Math.min(1, Math.max(0, share))}%`;
