/** The top gates of a fault tree, or a plant's totals, sequences and event trees. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { toFailure } from "../../errors.js";
import { quoteName } from "../../logic/names.js";
import type { Summary } from "../../questions/info.js";
import type { AnyAnswer } from "../../questions/query.js";
import { withFrequencies } from "../../questions/sequence-shares.js";
import { rankTops } from "../../report/rank-tops.js";
import { printable } from "../../text.js";
import { ask } from "../api.js";
import { Select } from "../parts/controls.js";
import { EventTree } from "../parts/event-tree.js";
import { Pager, usePage } from "../parts/pager.js";
import { Panel } from "../parts/panel.js";
import { ABOUT_TOTALS, RankedTops, shareOfSequences, Totals } from "../parts/ranking.js";
import { type Asking, useAsking } from "../question.js";
import { useLoaded, useReply } from "../use-reply.js";

/** `/info` has the figures as compiled. Under other premises, each is a query. */
async function under(premises: Asking["premises"], info: Summary, signal: AbortSignal): Promise<Summary> {
  if (premises.given?.length === 0 && premises.probabilities === undefined) return info;
  const measure = (name: string): Promise<Partial<AnyAnswer>> => {
    signal.throwIfAborted();
    return ask("query", { ...premises, hypothesis: quoteName(name), fields: ["support"] }, signal).catch((error) => ({
      notes: [toFailure(error).message],
    }));
  };
  const [tops, totals] = [[...(info.tops ?? [])], [...(info.totals ?? [])]];
  for (const [index, top] of tops.entries()) {
    const { support: probability = null, bounds, notes } = await measure(top.name);
    tops[index] = { ...top, probability, bounds, notes };
  }
  for (const [index, total] of totals.entries()) {
    const { frequency = null, notes } = await measure(total.name);
    totals[index] = { ...total, frequency, bounds: undefined, notes: frequency === null ? notes : undefined };
  }
  return { ...info, totals, tops: withFrequencies(tops, info) };
}

export function Tops(): JSX.Element {
  const { premises, change } = useAsking();
  const page = usePage(10, premises);
  const [tree, setTree] = useState(0);
  const compiled = useReply("info", { tops: true });
  const changed = useLoaded(compiled.value && premises, (signal) => under(premises, compiled.value as Summary, signal));
  const reply = compiled.value ? changed : compiled;
  const info = reply.value;
  const { totals = [], initiatingEvents: events = [] } = info ?? {};
  const ranked = rankTops(info ?? {});
  const onChoose = (name: string): void => change({ hypothesis: quoteName(name) });
  const names = Object.fromEntries(events.map(({ name }, index) => [index, printable(name)]));
  const trees = events.length > 1 && (
    <Select label="Initiating event" options={names} onChange={(index) => setTree(Number(index))} />
  );
  return (
    <>
      {totals.length > 0 && (
        <Panel title="Totals" hint={ABOUT_TOTALS} reply={reply}>
          <Totals totals={totals} onChoose={onChoose} />
        </Panel>
      )}
      <Panel
        title={events.length > 0 ? "Sequences" : "Top events"}
        hint={`Choose one to see its cut sets. ${info && events.length > 0 ? shareOfSequences(info) : ""}`}
        reply={reply}
      >
        {info && <RankedTops tops={ranked.slice(page.start, page.end)} from={info} onChoose={onChoose} />}
        <Pager page={page} count={ranked.length} of="tops" />
      </Panel>
      {events.length > 0 && (
        <Panel title={`Event tree of ${printable(events[tree].name)}`} reply={reply} actions={trees}>
          <EventTree event={events[tree]} ranked={ranked} trees={info?.eventTrees} />
        </Panel>
      )}
    </>
  );
}
