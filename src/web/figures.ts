/** Numbers for the eye. */

import type { Bounds } from "../questions/reply.js";
import { figure } from "../text.js";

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

/** Three digits, unless that would pass a part off as the whole or as nothing. */
export function shareText(share: number | null | undefined): string {
  if (share === null || share === undefined) return "–";
  if (share !== 0 && Math.abs(share) < 1e-4) return share > 0 ? "<0.01%" : "≈0%";
  return share >= 0.9995 && share < 1 - 1e-12 ? ">99.9%" : `${Number((100 * share).toPrecision(3))}%`;
}
