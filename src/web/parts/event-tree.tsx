/** Draws paths as an event tree: a column for each functional event, and a row for each path. */
import type { JSX } from "preact";
import type { Step } from "../../logic/risk.js";
import type { Summary, Top } from "../../questions/info.js";
import { grouped, printable } from "../../text.js";
import { degreeText, short } from "../figures.js";

interface Branch {
  readonly top: Top;
  readonly path: readonly Step[];
}

/** As many as a printed page holds. */
const PATHS_DRAWN = 40;
const ROW = 19;
/** The width of a character, roughly. */
const LETTER = 6.2;

const isSameFork = (a?: Step, b?: Step): boolean =>
  a?.eventTree === b?.eventTree && a?.functionalEvent === b?.functionalEvent;

/** Columns that every path passes from left to right. An event gets a second one if paths disagree on the order. */
function columnsOf(paths: readonly (readonly Step[])[]): { columns: Step[]; places: number[][] } {
  const columns: Step[] = [];
  const places = paths.map((): number[] => []);
  for (;;) {
    const rests = paths.map((path, row) => path.slice(places[row].length));
    const heads = rests.flatMap((rest) => rest.slice(0, 1));
    if (heads.length === 0) return { columns, places };
    const next =
      heads.find((head) => rests.every((rest) => rest.findIndex((step) => isSameFork(step, head)) < 1)) ?? heads[0];
    for (const [row, [head]] of rests.entries()) if (isSameFork(head, next)) places[row].push(columns.length);
    columns.push(next);
  }
}

const sharedSteps = (a: readonly Step[], b: readonly Step[]): number => {
  const first = a.findIndex((step, depth) => !isSameFork(step, b[depth]) || step.state !== b[depth].state);
  return first < 0 ? a.length : first;
};

function Paths({ branches, trees = [] }: { branches: readonly Branch[]; trees: Summary["eventTrees"] }): JSX.Element {
  const stateIndex = (step?: Step): number =>
    trees
      .find(({ name }) => name === step?.eventTree)
      ?.functionalEvents.find(({ name }) => name === step?.functionalEvent)
      ?.states.indexOf(step?.state ?? "") ?? -1;
  const rows = branches.toSorted((a, b) => {
    const depth = sharedSteps(a.path, b.path);
    return stateIndex(a.path[depth]) - stateIndex(b.path[depth]);
  });
  const { columns, places } = columnsOf(rows.map(({ path }) => path));
  const widthOf = (texts: readonly string[]): number =>
    LETTER * texts.reduce((most, text) => Math.max(most, text.length), 0);
  // A wide tree stays legible with the states' initials, if they differ.
  const states = [...new Set(rows.flatMap(({ path }) => path.map(({ state }) => state)))];
  const isBrief =
    columns.length * widthOf(states) > 600 && new Set(states.map(([initial]) => initial)).size === states.length;
  const label = (state: string): string => (isBrief ? [...state][0] : state);
  const column = Math.max(widthOf(states.map(label)) + 12, Math.min(110, 540 / (columns.length || 1)));
  const x = (place: number): number => 14 + place * column;
  const header = 20 + 0.95 * widthOf(columns.map(({ functionalEvent }) => functionalEvent));
  const y = (row: number): number => header + ROW * (row + 1);
  const end = x(columns.length);
  const figures = rows.map(({ top }) => degreeText(top.probability, top.bounds));
  const legend = isBrief ? states.map((state) => `${label(state)}: ${state}`).join(", ") : "";
  const width = Math.max(
    end + widthOf(rows.map(({ top }) => top.name)) + widthOf(figures) + 50,
    end + 0.6 * header,
    widthOf([legend]),
  );
  return (
    <svg
      class="event-tree"
      style={{ "--width": `${width}px` }}
      viewBox={`0 0 ${width} ${y(rows.length + Number(isBrief))}`}
      role="img"
      aria-label="The event tree"
    >
      {columns.map(({ functionalEvent }, place) => (
        <g key={place} transform={`translate(${x(place)} ${header})`}>
          <path class="grid" d={`M0 0v${ROW * rows.length + 6}`} />
          <text class="head" transform="translate(6 -2) rotate(-55)">
            {printable(functionalEvent)}
          </text>
        </g>
      ))}
      <text class="head" x={width} y={header} text-anchor="end">
        Probability
      </text>
      {rows.map(({ top, path }, row) => {
        const shared = rows.slice(0, row).map((above) => sharedSteps(path, above.path));
        const depth = Math.max(0, ...shared);
        const start =
          row === 0
            ? `M0 ${y(0)}`
            : `M${x(places[row][depth] ?? columns.length)} ${y(shared.indexOf(depth))}V${y(row)}`;
        return (
          <g key={row}>
            <path d={`${start}H${end}`} />
            {path.map(
              ({ state }, step) =>
                step >= depth && (
                  <text key={step} x={x(places[row][step]) + 3} y={y(row) - 4}>
                    {printable(label(state))}
                  </text>
                ),
            )}
            <text class="head" x={end + 6} y={y(row) + 4}>
              {printable(top.name)}
            </text>
            <text x={width} y={y(row) + 4} text-anchor="end">
              {figures[row]}
            </text>
          </g>
        );
      })}
      {isBrief && <text y={y(rows.length) + 8}>{printable(legend)}</text>}
    </svg>
  );
}

/** The paths from an initiating event to the leading tops. */
export function EventTree(props: {
  event: NonNullable<Summary["initiatingEvents"]>[number];
  ranked: readonly Top[];
  trees: Summary["eventTrees"];
}): JSX.Element {
  const { name, frequency } = props.event;
  const tops = props.ranked.filter(({ initiatingEvent, unionOf }) => initiatingEvent === name && !unionOf);
  const all = tops.reduce((sum, { pathCount = 0 }) => sum + BigInt(pathCount), 0n);
  // Every sequence gets its first path before any gets a second.
  const branches = tops
    .flatMap((top) => (top.paths ?? []).map((path, index) => ({ top, path, index })))
    .sort((a, b) => a.index - b.index)
    .slice(0, PATHS_DRAWN);
  return (
    <>
      <p class="hint">
        {frequency === null ? "It has no frequency." : `Its frequency is ${short(frequency)}.`} A probability is that of
        the whole sequence, given this event.
        {all > branches.length &&
          ` Only ${branches.length} of ${grouped(String(all))} paths are drawn, to the leading sequences.`}
      </p>
      <div class="drawing">
        <Paths branches={branches} trees={props.trees} />
      </div>
    </>
  );
}
