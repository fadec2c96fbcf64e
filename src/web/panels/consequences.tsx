/** What the evidence forces or supports. Literals that hold even without it come last. */
import type { JSX } from "preact";
import { spellLiteral } from "../../logic/names.js";
import type { Consequence, Implied } from "../../questions/implied.js";
import { grouped } from "../../text.js";
import { degreeText } from "../figures.js";
import { Bar } from "../parts/bar.js";
import { Literal } from "../parts/literal.js";
import { Pager, usePage } from "../parts/pager.js";
import { Panel } from "../parts/panel.js";
import { useAsking } from "../question.js";
import { type Reply, useReply } from "../use-reply.js";

export function Consequences({ reply }: { reply: Reply<Implied> }): JSX.Element {
  const { given, premises, change } = useAsking();
  const hasEvidence = given.length > 0;
  const before = useReply("implied", hasEvidence ? { probabilities: premises.probabilities, all: true } : undefined);
  const certain = (hasEvidence ? before : reply).value?.implied.filter(({ support }) => support === 1);
  const always = new Set(certain?.map(({ literal }) => literal));
  const all = reply.value?.implied.filter(({ literal }) => !given.includes(spellLiteral(literal))) ?? [];
  const [fresh, old] = [false, true].map((isOld) => all.filter(({ literal }) => always.has(literal) === isOld));
  const forced = fresh.filter(({ support }) => support === 1).length;
  const page = usePage(8, [premises, all.length]);
  const counts = [
    hasEvidence && `${forced === 0 ? "Nothing" : grouped(forced)} forced${before.value ? " by the evidence" : ""}`,
    fresh.length > forced && `${grouped(fresh.length - forced)} with some support`,
    old.length > 0 && `${grouped(old.length)} true in any case`,
  ];
  const row = ({ literal, support, bounds }: Consequence): JSX.Element => (
    <li key={literal}>
      <button type="button" class="row" title="Ask why" onClick={() => change({ hypothesis: spellLiteral(literal) })}>
        <span class="grow">
          <Literal literal={literal} from={reply.value} />
        </span>
        {support === 1 ? (
          <span class={always.has(literal) ? "description" : "tag"}>{always.has(literal) ? "always" : "forced"}</span>
        ) : (
          <>
            <Bar share={support ?? bounds?.lower ?? null} />
            <span class="number">{degreeText(support, bounds)}</span>
          </>
        )}
      </button>
    </li>
  );
  return (
    <Panel title="What follows" reply={{ ...reply, isBusy: reply.isBusy || before.isBusy }}>
      <p class="hint" role="status">
        {reply.value &&
          (all.length === 0 ? "Nothing more was found to follow." : `${counts.filter(Boolean).join(", ")}.`)}
      </p>
      {reply.value?.complete === false && (
        <p class="note">Incomplete list: the time ran out before every literal was tried.</p>
      )}
      <ul class="rows" aria-label="Consequences">
        {[...fresh, ...old].slice(page.start, page.end).map(row)}
      </ul>
      <Pager page={page} count={all.length} of="consequences" />
    </Panel>
  );
}
