/** The top gates of a fault tree, or the sequences of a plant model, the most probable first. */
import type { JSX } from "preact";
import { toFailure } from "../../errors.js";
import { quoteName } from "../../logic/names.js";
import type { Summary, Top } from "../../questions/info.js";
import { ask, askInfo } from "../api.js";
import { degreeText } from "../figures.js";
import { Bar } from "../parts/bar.js";
import { Name } from "../parts/literal.js";
import { Pager, usePage } from "../parts/pager.js";
import { Panel } from "../parts/panel.js";
import { type Asking, useAsking } from "../question.js";
import { useLoaded } from "../use-reply.js";

/** `/info` has them as compiled. Under other premises, each is a query. */
async function loadTops(
  names: readonly string[],
  premises: Asking["premises"],
  signal: AbortSignal,
): Promise<readonly Top[]> {
  if (premises.given?.length === 0 && premises.probabilities === undefined)
    return (await askInfo(true, signal)).tops ?? [];
  const tops: Top[] = [];
  for (const name of names) {
    signal.throwIfAborted();
    tops.push(
      await ask("query", { ...premises, hypothesis: quoteName(name), fields: ["support"] }, signal).then(
        ({ support = null, bounds, notes }) => ({ name, probability: support, bounds, notes }),
        (error) => ({ name, probability: null, notes: [toFailure(error).message] }),
      ),
    );
  }
  return tops;
}

/** A top that is out of reach ranks by the most that it could be. */
const sizeOf = ({ probability, bounds }: Top): number => probability ?? bounds?.upper ?? 1;

export function Tops({ info }: { info: Summary }): JSX.Element {
  const { premises, change } = useAsking();
  const page = usePage(12, premises);
  const reply = useLoaded(premises, async (signal) => {
    const tops = (await loadTops(info.top, premises, signal)).toSorted((a, b) => sizeOf(b) - sizeOf(a));
    return { tops, notes: [...new Set(tops.flatMap(({ notes = [] }) => notes))] };
  });
  const tops = reply.value?.tops ?? info.top.map((name): Top => ({ name, probability: null }));
  const greatest = tops.reduce((most, { probability }) => Math.max(most, probability ?? 0), 0);
  return (
    <Panel
      title="Top events and sequences"
      hint="The most probable first. Choose one to see its cut sets."
      reply={reply}
    >
      <ol class="rows wide" aria-label="Tops">
        {tops.slice(page.start, page.end).map(({ name, probability, bounds }) => (
          <li key={name}>
            <button type="button" class="row" onClick={() => change({ hypothesis: quoteName(name) })}>
              <span class="grow">
                <Name name={name} from={info} />
              </span>
              {tops.length > 1 && <Bar share={probability && probability / greatest} />}
              <span class="number">{reply.value && degreeText(probability, bounds)}</span>
            </button>
          </li>
        ))}
      </ol>
      <Pager page={page} count={tops.length} of="tops" />
    </Panel>
  );
}
