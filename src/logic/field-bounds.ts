/**
 * Bounds on a production field. An implicate's head is its proposition literals, and its tail its assumption literals.
 * Each bound holds for every part of a clause that it holds for, so the field stays stable (Theorem 7).
 */
import { option } from "../option-names.js";

export interface FieldBounds {
  /** Keep the implicates with at most this many proposition literals. */
  readonly maxHead?: number;
  /** Keep those with at most this many assumption literals: a fault tree's cut sets up to this order. */
  readonly maxOrder?: number;
  /** Keep those whose assumptions have at least this probability. One with no probability counts as certain. */
  readonly cutOff?: number;
}

export const boundsTail = ({ maxOrder, cutOff }: FieldBounds): boolean =>
  maxOrder !== undefined || cutOff !== undefined;

export const isBounded = (bounds: FieldBounds): boolean => bounds.maxHead !== undefined || boundsTail(bounds);

/** As the options that give them. */
export function describeBounds(bounds: Partial<Record<keyof FieldBounds, number | null>>): string {
  return (["maxHead", "maxOrder", "cutOff"] as const)
    .flatMap((name) => (typeof bounds[name] === "number" ? option(name, bounds[name]) : []))
    .join(" ");
}
