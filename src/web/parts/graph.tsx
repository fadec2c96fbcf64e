/** Draws a derivation. One that is wider than its frame is shrunk to fit, or on request scrolls from the hypothesis. */
import type { JSX } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { type Box, type Drawing, LINE_HEIGHT } from "../derivation-layout.js";
import { Link } from "./controls.js";

function Node({ role, rows, x, y, width, height }: Box): JSX.Element {
  return (
    <g class={role} transform={`translate(${x} ${y})`}>
      <rect x={-width / 2} y={-height / 2} width={width} height={height} rx={role === "step" ? 3 : 12} />
      {rows.map(({ text, isLesser }, index) => (
        <text key={index} class={isLesser ? "caption" : undefined} y={(index - (rows.length - 1) / 2) * LINE_HEIGHT}>
          {text}
        </text>
      ))}
    </g>
  );
}

export function GraphView({ drawing, room }: { drawing: Drawing; room: number }): JSX.Element {
  const { width, height, boxes, arrows } = drawing;
  const [isFull, setFull] = useState(false);
  const head = useId();
  const frame = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    const [element, goal] = [frame.current, boxes.find(({ role }) => role === "goal")];
    if (isFull && element && goal)
      element.scrollTo(goal.x - element.clientWidth / 2, goal.y - element.clientHeight / 2);
  }, [boxes, isFull]);
  return (
    <>
      {width > room && <Link onClick={() => setFull(!isFull)}>{isFull ? "Fit the graph" : "Enlarge the graph"}</Link>}
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <figure class={isFull ? "graph full" : "graph"} ref={frame} tabIndex={0} aria-label="Graph of the derivation">
        <svg
          width={width}
          height={height}
          viewBox={`0 0 ${width} ${height}`}
          role="img"
          aria-label="The source lines below, joined by what they use and give"
        >
          <marker id={head} viewBox="0 0 8 8" refX="8" refY="4" markerWidth="6" markerHeight="6" orient="auto">
            <path d="M0 0 8 4 0 8z" />
          </marker>
          {arrows.map((points, index) => (
            <polyline
              key={index}
              points={points.map(({ x, y }) => `${x},${y}`).join(" ")}
              marker-end={`url(#${head})`}
            />
          ))}
          {boxes.map((box, index) => (
            <Node key={index} {...box} />
          ))}
        </svg>
      </figure>
    </>
  );
}
