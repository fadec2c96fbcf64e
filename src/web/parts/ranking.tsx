/** Tables that are also bar charts. */
import type { ComponentChildren, JSX } from "preact";
import type { Family, Item } from "../../query/lists.js";
import type { Described } from "../../questions/descriptions.js";
import type { Importance } from "../../questions/importance.js";
import type { Summary, Top } from "../../questions/info.js";
import { grouped, printable } from "../../text.js";
import { degreeText, shareText, short } from "../figures.js";
import { logScale } from "../log-scale.js";
import { Bar } from "./bar.js";
import { Description, Literal, Name } from "./literal.js";

interface Row {
  /** By heading, the first being the row's label. `false` leaves a column out. */
  readonly cells: Readonly<Record<string, ComponentChildren>>;
  readonly bar: number | null;
}

/** The bars show `measure`: on a log scale, or from 0 to 1 if it `isShare`. */
export function Ranking(props: { rows: readonly Row[]; measure: string; isShare?: boolean }): JSX.Element | null {
  const { rows, measure, isShare } = props;
  if (rows.length === 0) return null;
  const heads = Object.keys(rows[0].cells).filter((head) => rows[0].cells[head] !== false);
  const { place, ticks } = isShare ? { place: Number, ticks: ["0", "0.5", "1"] } : logScale(rows.map(({ bar }) => bar));
  return (
    <table class="ranking">
      <thead>
        <tr>
          {heads.map((head) => (
            <th key={head}>{head}</th>
          ))}
          <th class="scale">
            {isShare ? measure : `${measure}, log scale`}
            <span class="ticks">
              {ticks.map((tick) => (
                <span key={tick}>{tick}</span>
              ))}
            </span>
          </th>
        </tr>
      </thead>
      <tbody>
        {rows.map(({ cells, bar }, row) => (
          <tr key={row}>
            {heads.map((head) => (
              <td key={head}>{cells[head]}</td>
            ))}
            <td class="scale">
              <Bar share={bar && place(bar)} />
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export const Notes = ({ notes = [] }: { notes?: readonly string[] }): JSX.Element => (
  <>
    {notes.map((note) => (
      <p class="note" key={note}>
        Note: {printable(note)}.
      </p>
    ))}
  </>
);

export const ABOUT_TOTALS = "The frequency of each. An initiating event with no frequency counts as 1.";
export const SHARE_OF_SETS = "A share is of the sum over all the cut sets.";

export const shareOfSequences = ({ totals = [] }: Summary): string =>
  totals.length > 0
    ? "Those that count towards a total lead, and a share is of their sum."
    : "The model names no total, so a share is of the sum of all sequences, whether or not they end in harm.";

type OnChoose = (name: string) => void;

/** On the page a name can be chosen, and in the report it cannot. */
const Choice = ({ name, from, onChoose }: { name: string; from?: Described; onChoose?: OnChoose }): JSX.Element =>
  onChoose ? (
    <button type="button" class="choose" onClick={() => onChoose(name)}>
      <Name name={name} from={from} />
    </button>
  ) : (
    <Name name={name} from={from} />
  );

export function Totals({ totals = [], onChoose }: Pick<Summary, "totals"> & { onChoose?: OnChoose }): JSX.Element {
  return (
    <div class="totals">
      {totals.map(({ name, description, frequency, bounds, sequences, notes }) => (
        <div key={name}>
          <Choice name={name} onChoose={onChoose} /> <Description text={description} />
          <strong>{degreeText(frequency, bounds)}</strong>
          <small>Sequences: {grouped(sequences.length)}</small>
          <Notes notes={notes} />
        </div>
      ))}
    </div>
  );
}

function Path({ top: { paths, pathCount = "1", initiatingEvent, unionOf } }: { top: Top }): JSX.Element | null {
  if (unionOf) return <small>The union of {printable(unionOf.join(", "))}</small>;
  if (!paths?.[0]) return null;
  const steps = paths[0].map(({ functionalEvent, state }) => `${functionalEvent}\u00a0${state}`);
  return (
    <small>
      {printable([initiatingEvent, ...steps].join(" › "))}
      {pathCount !== "1" && ` (the first of ${grouped(pathCount)} paths)`}
    </small>
  );
}

export function RankedTops(props: { tops: readonly Top[]; from: Described; onChoose?: OnChoose }): JSX.Element | null {
  const { tops, from, onChoose } = props;
  const hasRates = tops.some(({ frequency }) => typeof frequency === "number");
  const areSequences = tops.some(({ paths }) => paths);
  const rows = tops.map((top) => ({
    cells: {
      [areSequences ? "Sequence and path" : "Top event"]: (
        <>
          <Choice name={top.name} from={from} onChoose={onChoose} />
          <Path top={top} />
          <Notes notes={top.notes} />
        </>
      ),
      Probability: degreeText(top.probability, top.bounds),
      Frequency: hasRates && short(top.frequency),
      Share: areSequences && shareText(top.share),
    },
    bar: (hasRates ? top.frequency : top.probability) ?? null,
  }));
  return <Ranking rows={rows} measure={hasRates ? "Frequency" : "Probability"} />;
}

type Listed = Item & { readonly share?: number | null };

export function RankedSets(props: { head: string; sets: Family<Listed>; from: Described }): JSX.Element {
  const { head, sets, from } = props;
  const member = (literal: string): JSX.Element => (
    <div class="member" key={literal}>
      <Literal literal={literal} from={from} />
    </div>
  );
  const possible = sets.items.filter(({ probability }) => probability !== 0);
  const rows = possible.map(({ literals, probability, share }) => ({
    cells: {
      [head]: literals.length === 0 ? "(the empty set)" : literals.map(member),
      Probability: short(probability),
      Share: share !== undefined && shareText(share),
    },
    bar: probability,
  }));
  return (
    <>
      <Ranking rows={rows} measure="Probability" />
      {rows.length < sets.items.length && (
        <p class="after">Not listed: {sets.items.length - rows.length} of these with probability 0.</p>
      )}
    </>
  );
}

export function ImportanceChart({ reply }: { reply: Importance }): JSX.Element | null {
  const rows = (reply.importance ?? []).map(({ assumption, probability, raw, rrw, criticality }) => ({
    cells: {
      Event: <Name name={assumption} from={reply} />,
      Probability: short(probability),
      RAW: raw === null ? "–" : short(raw),
      RRW: rrw === null ? "–" : short(rrw),
      Criticality: short(criticality),
    },
    bar: criticality,
  }));
  return <Ranking rows={rows} measure="Criticality" isShare />;
}
