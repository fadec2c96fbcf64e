import type { JSX } from "preact";
import type { Curve } from "../../questions/curve.js";
import { short } from "../figures.js";
import { logScale } from "../log-scale.js";

const [LEFT, WIDTH, BOTTOM, HEIGHT] = [70, 640, 190, 175];
const QUARTERS = [0, 0.25, 0.5, 0.75, 1];

/** The scale is logarithmic where the curve spans decades without touching 0. */
export function CurveChart({ curve: { points, missionTime, mean, maximum } }: { curve: Curve }): JSX.Element | null {
  if (!maximum || !missionTime) return null;
  const known = points.flatMap(({ time, support }) => (support === null ? [] : { time, support }));
  const values = known.map(({ support }) => support);
  const isLog = !values.includes(0) && values.some((value) => value < maximum / 100);
  const unit = 10 ** Math.floor(Math.log10(maximum / 4));
  const top = 4 * unit * Math.ceil(maximum / 4 / unit);
  const { place, ticks } = isLog
    ? logScale(values)
    : { place: (value: number) => value / top, ticks: QUARTERS.map((part) => short(part * top)) };
  const y = (value: number): number => BOTTOM - HEIGHT * place(value);
  const line = known.map(
    ({ time, support }) => `${(LEFT + (WIDTH * time) / missionTime).toFixed(1)},${y(support).toFixed(1)}`,
  );
  return (
    <svg class="curve" viewBox="0 0 760 228" role="img" aria-label="The value over time">
      {ticks.map((tick) => (
        <g key={tick} transform={`translate(${LEFT} ${y(Number(tick))})`}>
          <path class="grid" d={`M0 0h${WIDTH}`} />
          <text x="-8" y="4" text-anchor="end">
            {tick}
          </text>
        </g>
      ))}
      {QUARTERS.map((part) => (
        <text key={part} x={LEFT + WIDTH * part} y={BOTTOM + 16} text-anchor="middle">
          {short(part * missionTime)}
        </text>
      ))}
      <text x={LEFT + WIDTH / 2} y={BOTTOM + 34} text-anchor="middle">
        {isLog ? "hours (values on a log scale)" : "hours"}
      </text>
      <polyline points={line.join(" ")} />
      {mean !== null && (
        <g transform={`translate(${LEFT + WIDTH} ${y(mean)})`}>
          <path class="mean" d={`M0 0h-${WIDTH}`} />
          <text x="6" y="4">
            mean
          </text>
        </g>
      )}
    </svg>
  );
}
