/** The faults that would account for the evidence. */
import type { JSX } from "preact";
import { spellLiteral } from "../../logic/names.js";
import type { Item } from "../../query/lists.js";
import type { Summary } from "../../questions/info.js";
import { ask } from "../api.js";
import { degreeText } from "../figures.js";
import { CsvDownload } from "../parts/csv-download.js";
import { usePage } from "../parts/pager.js";
import { Panel } from "../parts/panel.js";
import { SetList } from "../parts/set-list.js";
import { useAsking } from "../question.js";
import { useLoaded } from "../use-reply.js";
import { NextTests } from "./next-tests.js";

const formulaOf = ({ literals }: Item): string => literals.map(spellLiteral).join(" & ") || "true";

export function Diagnoses({ info }: { info: Summary }): JSX.Element {
  const { premises } = useAsking();
  const body = { ...premises, faults: true, fields: ["diagnoses"] as const };
  const page = usePage(8, body);
  const reply = useLoaded([body, page.end], async (signal) => ({
    ...(await ask("diagnose", { ...body, limit: page.end }, signal)),
    page,
  }));
  const { value } = reply;
  // The support of some assumptions is their probability given the evidence.
  const shown = reply.isBusy ? undefined : value?.diagnoses?.items.slice(page.start, page.end).map(formulaOf);
  const posteriors = useLoaded(shown && [premises, shown], async (signal) => {
    const texts = new Map<string, string>();
    for (const hypothesis of shown ?? []) {
      const { support, bounds } = await ask("query", { ...premises, hypothesis, fields: ["support"] }, signal);
      texts.set(hypothesis, degreeText(support, bounds));
    }
    return texts;
  });
  const posteriorOf = (item: Item): string =>
    posteriors.failure ? "unknown" : (!posteriors.isBusy && posteriors.value?.get(formulaOf(item))) || "…";
  const download = value?.diagnoses && value.diagnoses.count !== "0" && (
    <CsvDownload
      file="diagnoses.csv"
      count={value.diagnoses.count}
      load={(limit, signal) => ask("diagnose", { ...body, limit }, signal).then((all) => [all.diagnoses, all])}
    />
  );
  return (
    <div class="pair">
      <Panel
        title="Diagnoses"
        hint="Minimal sets of faults that make the evidence possible. A posterior is the chance, given the evidence, that all of a set have happened."
        reply={reply.failure || !posteriors.failure ? reply : { ...posteriors, value }}
        actions={download}
      >
        {value?.diagnoses && (
          <SetList
            family={value.diagnoses}
            from={value}
            page={value.page}
            head="Prior"
            beside={{ head: "Posterior", of: posteriorOf }}
            noun="diagnoses"
            ifEmpty="No fault is needed"
          />
        )}
      </Panel>
      {info.symbols > info.assumptions && <NextTests propositions={info.symbols - info.assumptions} />}
    </div>
  );
}
