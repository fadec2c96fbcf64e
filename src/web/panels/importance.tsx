/** A bar chart of one measure of importance. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Measures } from "../../questions/importance.js";
import { counted } from "../../text.js";
import { short } from "../figures.js";
import { Bar } from "../parts/bar.js";
import { Select } from "../parts/controls.js";
import { Name } from "../parts/literal.js";
import { Pager, usePage } from "../parts/pager.js";
import { Panel } from "../parts/panel.js";
import { ProbabilityField } from "../parts/probability-field.js";
import { useAsking } from "../question.js";
import { useReply } from "../use-reply.js";

const MEASURES = {
  criticality: "Criticality",
  birnbaum: "Birnbaum",
  diagnostic: "Diagnostic",
  raw: "Risk achievement",
  rrw: "Risk reduction",
};
const MEANINGS = {
  criticality: "Birnbaum's measure times the assumption's probability, over the support. With evidence it can pass 1.",
  birnbaum: "The support with the assumption true, less that with it false.",
  diagnostic: "The probability of the assumption, given that the hypothesis is proved.",
  raw: "How many times as great the support would be with the assumption true.",
  rrw: "How many times as small the support would be with the assumption false.",
};

type Measure = keyof typeof MEASURES;

export function ImportanceChart(): JSX.Element {
  const { hypothesis, given, premises } = useAsking();
  const [measure, setMeasure] = useState<Measure>("criticality");
  const reply = useReply("importance", { ...premises, hypothesis, all: true });
  const all = reply.value?.importance ?? [];
  // A measure is null where it divides by 0: the risk reduction is then unbounded, and any other has no meaning.
  const sizeOf = (row: Measures): number =>
    Math.abs(row[measure] ?? (measure === "rrw" && row.birnbaum !== null ? Number.MAX_VALUE : 0));
  const rows = all.filter(({ birnbaum }) => birnbaum !== 0).sort((a, b) => sizeOf(b) - sizeOf(a));
  const greatest = rows.reduce((most, row) => Math.max(most, Math.abs(row[measure] ?? 0)), 0);
  const page = usePage(8, [given, measure, rows.length]);
  const hasNegative = rows.some((row) => (row[measure] ?? 0) < 0);
  const choice = <Select<Measure> label="Measure" options={MEASURES} onChange={setMeasure} />;
  const hint = MEANINGS[measure] + (hasNegative ? " Below 0, it works against the hypothesis." : "");
  return (
    <Panel title="Importance" hint={hint} reply={reply} actions={choice}>
      {rows.length > 0 && (
        <div class="row heading small" aria-hidden="true">
          <span class="grow">Assumption</span>
          <span>Probability</span>
        </div>
      )}
      <ol class="rows wide" aria-label="Importance">
        {rows.slice(page.start, page.end).map((row) => (
          <li key={row.assumption} class="row">
            <span class="grow">
              <Name name={row.assumption} from={reply.value} />
            </span>
            <Bar share={row[measure] && row[measure] / greatest} />
            <span class="number">
              {row[measure] === null ? <abbr title="It divides by 0">n/a</abbr> : short(row[measure])}
            </span>
            <ProbabilityField name={row.assumption} probability={row.probability} />
          </li>
        ))}
      </ol>
      <Pager page={page} count={rows.length} of="assumptions" />
      {all.length > rows.length && (
        <p class="hint">Not listed: {counted(all.length - rows.length, "assumption")} with no effect.</p>
      )}
    </Panel>
  );
}
