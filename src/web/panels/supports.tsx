/** The leading supports or cut sets of the hypothesis. */
import type { JSX } from "preact";
import { ask } from "../api.js";
import { shareText } from "../figures.js";
import { Link } from "../parts/controls.js";
import { CsvDownload } from "../parts/csv-download.js";
import { usePage } from "../parts/pager.js";
import { Panel } from "../parts/panel.js";
import { SHARE_OF_SETS } from "../parts/ranking.js";
import { SetList } from "../parts/set-list.js";
import { useAsking } from "../question.js";
import { useLoaded } from "../use-reply.js";

const SUPPORTS = {
  title: "Supports",
  hint: "Minimal sets of assumptions that prove the hypothesis.",
  ifEmpty: "No assumption is needed",
};
const CUT_SETS = {
  title: "Cut sets",
  hint: "Minimal sets of faults that prove the hypothesis, all else being normal.",
  ifEmpty: "No fault is needed",
};

export function Supports({ faults }: { faults: boolean }): JSX.Element {
  const { hypothesis, support, premises, change } = useAsking();
  const body = { ...premises, hypothesis, faults, fields: ["supports"] as const };
  const page = usePage(8, body);
  const reply = useLoaded([body, page.end], async (signal) => ({
    ...(await ask("query", { ...body, cutSets: faults, limit: page.end }, signal)),
    faults,
    page,
  }));
  const answer = reply.value?.faults === faults ? reply.value : undefined;
  const { title, hint, ifEmpty } = faults ? CUT_SETS : SUPPORTS;
  const noun = title.toLowerCase();
  const shares = answer?.cutSets?.items;
  // A total has no one derivation, since its sets lead to different sequences.
  const isOfTotal = answer?.supports?.items.some(({ frequency }) => frequency !== undefined);
  const actions = (
    <>
      <Link onClick={() => change({ faults: !faults })}>Show {faults ? "supports" : "cut sets"}</Link>
      {answer?.supports && answer.supports.count !== "0" && (
        <CsvDownload
          file={`${noun.replace(" ", "-")}.csv`}
          count={answer.supports.count}
          load={(limit, signal) => ask("query", { ...body, limit }, signal).then((all) => [all.supports, all])}
        />
      )}
    </>
  );
  return (
    <Panel title={title} hint={answer?.cutSets ? `${hint} ${SHARE_OF_SETS}` : hint} reply={reply} actions={actions}>
      {answer?.supports && (
        <SetList
          family={answer.supports}
          from={answer}
          page={answer.page}
          noun={noun}
          ifEmpty={ifEmpty}
          chosen={support}
          beside={shares && { head: "Share", of: (_, index) => shareText(shares[index].share) }}
          onChoose={isOfTotal ? undefined : (support) => change({ support })}
        />
      )}
    </Panel>
  );
}
