/** The hypothesis, its degrees, and the panels that say why. */
import type { JSX } from "preact";
import { jsonLiteral, nameOfLiteral, spellLiteral } from "../../logic/names.js";
import { descriptionOf } from "../../questions/descriptions.js";
import type { Consequence, Implied } from "../../questions/implied.js";
import type { Summary } from "../../questions/info.js";
import type { AnyAnswer } from "../../questions/query.js";
import { Link } from "../parts/controls.js";
import { DegreeBar } from "../parts/degree-bar.js";
import { isMistake } from "../parts/failure.js";
import { FormulaField } from "../parts/formula-field.js";
import { Description, literalText } from "../parts/literal.js";
import { Panel } from "../parts/panel.js";
import { useAsking } from "../question.js";
import { useDegrees } from "../use-degrees.js";
import { useReply } from "../use-reply.js";
import { Derivation } from "./derivation.js";
import { ImportanceChart } from "./importance.js";
import { Supports } from "./supports.js";
import { Tops } from "./tops.js";

const HINT = "Ask how well something is supported, and why. Join names with & (and), | (or) and ! (not).";

/** With no assumptions, the degrees are 0 or 1, and words say it better. */
function verdictOf({ support, plausibility }: AnyAnswer): [word: string, meaning: string] | undefined {
  if (support === 1) return ["Holds", "It follows from the rules and the evidence."];
  if (plausibility === 0) return ["Fails", "It is ruled out."];
  if (support === 0 && plausibility === 1) return ["Depends", "It may be true or false."];
  if (plausibility === undefined) return undefined;
  return support === 0 ? ["Not proved", "Whether it is ruled out was not found."] : ["Unknown", "It is out of reach."];
}

/** Questions to start with: about what has some support, or else about the first propositions that are open. */
function Offers({ implied }: { implied: readonly Consequence[] }): JSX.Element | null {
  const { change } = useAsking();
  const { value } = useReply("symbols", { kind: "proposition", limit: 50 });
  const listed = new Set(implied.map(({ literal }) => nameOfLiteral(literal)));
  const open = value?.symbols.filter(({ name, kept }) => kept && !listed.has(name)) ?? [];
  const literals = [
    ...implied.filter(({ support }) => support !== 1).map(({ literal }) => literal),
    ...open.map(({ name }) => jsonLiteral(name, false)),
    ...implied.filter(({ support }) => support === 1).map(({ literal }) => literal),
  ].slice(0, 3);
  if (literals.length === 0) return null;
  return (
    <div class="offers">
      <span class="hint">Try:</span>
      {literals.map((literal) => (
        <button key={literal} type="button" onClick={() => change({ hypothesis: spellLiteral(literal) })}>
          Does <code>{literalText(literal)}</code> hold?
        </button>
      ))}
    </div>
  );
}

export function Hypothesis(props: { info: Summary; isRefused: boolean; implied?: Implied }): JSX.Element {
  const { info, isRefused, implied } = props;
  const hasTops = info.top.length > 0;
  const { hypothesis, support, faults = hasTops, change } = useAsking();
  const isAsked = hypothesis !== "" && !isRefused;
  const reply = useDegrees(isAsked);
  const answer = reply.value;
  const [word, meaning] = (info.assumptions === 0 && answer && verdictOf(answer)) || [];
  const isInvalid = reply.failure !== undefined && isMistake(reply.failure);
  const back = hasTops && hypothesis !== "" && <Link onClick={() => change({ hypothesis: "" })}>Back to the tops</Link>;
  return (
    <>
      <Panel title="Hypothesis" hint={hypothesis === "" ? HINT : undefined} reply={reply} actions={back}>
        <FormulaField value={hypothesis} isInvalid={isInvalid} onSubmit={(hypothesis) => change({ hypothesis })} />
        {hypothesis === "" && !hasTops && implied && <Offers implied={implied.implied} />}
        {answer && (
          <>
            <p class="verdict" role="status">
              {word && <strong>{word}</strong>} {meaning} <Description text={descriptionOf(hypothesis, answer)} />{" "}
              {answer.plausibility === 0 && (
                <Link onClick={() => change({ hypothesis: `!(${hypothesis})` })}>Why not?</Link>
              )}
            </p>
            {info.assumptions > 0 && <DegreeBar answer={answer} />}
          </>
        )}
      </Panel>
      {hasTops && hypothesis === "" && !isRefused && <Tops />}
      {info.assumptions === 0 && answer?.support === 1 && <Derivation key={hypothesis} support={[]} />}
      {info.assumptions > 0 && (answer || (reply.failure && !isInvalid)) && (
        <>
          <Supports key={hypothesis} faults={faults} />
          {support && <Derivation key={support.join()} support={support} faults={faults} />}
          {answer?.support !== 0 && <ImportanceChart key={`=${hypothesis}`} />}
        </>
      )}
    </>
  );
}
