/** The faults that would account for the evidence. */
import type { JSX } from "preact";
import type { Summary } from "../../questions/info.js";
import { ask } from "../api.js";
import { CsvDownload } from "../parts/csv-download.js";
import { usePage } from "../parts/pager.js";
import { Panel } from "../parts/panel.js";
import { SetList } from "../parts/set-list.js";
import { useAsking } from "../question.js";
import { useLoaded } from "../use-reply.js";
import { NextTests } from "./next-tests.js";

export function Diagnoses({ info }: { info: Summary }): JSX.Element {
  const body = { ...useAsking().premises, faults: true, fields: ["diagnoses"] as const };
  const page = usePage(8, body);
  const reply = useLoaded([body, page.end], async (signal) => ({
    ...(await ask("diagnose", { ...body, limit: page.end }, signal)),
    page,
  }));
  const { value } = reply;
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
        hint="Minimal sets of faults that make the evidence possible, with their prior probabilities."
        reply={reply}
        actions={download}
      >
        {value?.diagnoses && (
          <SetList
            family={value.diagnoses}
            from={value}
            page={value.page}
            noun="diagnoses"
            ifEmpty="No fault is needed"
          />
        )}
      </Panel>
      {info.symbols > info.assumptions && <NextTests propositions={info.symbols - info.assumptions} />}
    </div>
  );
}
