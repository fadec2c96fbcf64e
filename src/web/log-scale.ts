/** A scale of whole decades that holds all the positive values. */
export interface LogScale {
  /** From 0 to 1. */
  place(value: number): number;
  /** At most five powers of ten, as text that is also their number. */
  readonly ticks: readonly string[];
}

export function logScale(values: readonly (number | null | undefined)[]): LogScale {
  const logs = values.flatMap((value) => (value ? Math.log10(value) : []));
  const high = logs.length > 0 ? Math.ceil(logs.reduce((a, b) => Math.max(a, b))) : 0;
  const span = high - Math.ceil(logs.reduce((a, b) => Math.min(a, b), high)) + 1;
  const step = Math.ceil(span / 4);
  const steps = Math.ceil(span / step);
  const low = high - step * steps;
  return {
    place: (value) => Math.max(0, (Math.log10(value) - low) / (high - low)),
    ticks: Array.from({ length: steps + 1 }, (_, index) => `1e${low + index * step}`.replace("1e0", "1")),
  };
}
