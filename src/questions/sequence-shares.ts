/** What follows from the probabilities of a plant's sequences. The page uses this too, so it imports no question's work. */
import type { Risk } from "../logic/risk.js";
import type { Top } from "./info.js";

/** Gives each its `frequency` and its `share`. One unknown part makes the whole, and so every share, unknown. */
export function withFrequencies(tops: readonly Top[], risk: Partial<Risk>): Top[] {
  const { initiatingEvents = [], totals = [] } = risk;
  const rates = new Map(initiatingEvents.map(({ name, frequency }) => [name, frequency]));
  const rateOf = ({ initiatingEvent = "" }: Top): number | null => rates.get(initiatingEvent) ?? null;
  const sizeOf = (top: Top): number => (rateOf(top) ?? 1) * (top.probability ?? Number.NaN);
  const inTotals = new Set(totals.flatMap(({ sequences }) => sequences));
  const isCounted = ({ name, initiatingEvent, unionOf }: Top): boolean =>
    totals.length > 0 ? inTotals.has(name) : initiatingEvent !== undefined && !unionOf;
  const whole = tops.filter(isCounted).reduce((sum, top) => sum + sizeOf(top), 0);
  return tops.map((top) => ({
    ...top,
    frequency: rateOf(top) === null || top.probability === null ? null : sizeOf(top),
    share: whole && isCounted(top) ? sizeOf(top) / whole : null,
  }));
}
