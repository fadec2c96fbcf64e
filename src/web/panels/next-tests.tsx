/** What to observe next. Each row can be answered on the spot. */
import type { JSX } from "preact";
import { grouped } from "../../text.js";
import { short } from "../figures.js";
import { Name } from "../parts/literal.js";
import { Pager, usePage } from "../parts/pager.js";
import { Panel } from "../parts/panel.js";
import { TextField } from "../parts/text-field.js";
import { TruthSwitch } from "../parts/truth-switch.js";
import { useAsking } from "../question.js";
import { useReply } from "../use-reply.js";

/** Each proposition may take two searches, so beyond this many the user says which to rank. */
const RANKED_UNASKED = 200;

export function NextTests({ propositions }: { propositions: number }): JSX.Element {
  const { tests: named, premises, change } = useAsking();
  const tests = named ?? (propositions <= RANKED_UNASKED ? "*" : undefined);
  const reply = useReply("diagnose", tests === undefined ? undefined : { ...premises, tests, fields: ["conflict"] });
  const telling = reply.value?.tests?.filter(({ information }) => information !== 0);
  const page = usePage(6, [premises, tests]);
  const among = (
    <TextField
      class="pattern"
      label="Propositions that can be observed"
      placeholder="Only: name*"
      value={named ?? ""}
      onCommit={(tests) => change({ tests })}
    />
  );
  return (
    <Panel
      title="Best next test"
      hint="What to observe, by how much it is expected to tell about the assumptions."
      reply={reply}
      actions={among}
    >
      {tests === undefined && (
        <p class="empty">
          There are {grouped(propositions)} propositions. Name those that you can observe, with * for any text.
        </p>
      )}
      {telling?.length === 0 && <p class="empty">None of these would tell anything more.</p>}
      <ol class="rows" aria-label="Tests">
        {telling?.slice(page.start, page.end).map(({ proposition, information }) => (
          <li key={proposition} class="row">
            <span class="grow">
              <Name name={proposition} from={reply.value} />
            </span>
            <span class="number">
              {information === null ? "unknown" : `${short(Number(information.toPrecision(2)))} bit`}
            </span>
            <TruthSwitch name={proposition} />
          </li>
        ))}
      </ol>
      {telling && <Pager page={page} count={telling.length} of="tests" />}
    </Panel>
  );
}
