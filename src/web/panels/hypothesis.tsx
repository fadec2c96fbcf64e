/** The hypothesis, its degrees, and the panels that say why. */
import type { JSX } from "preact";
import { descriptionOf } from "../../questions/descriptions.js";
import type { Summary } from "../../questions/info.js";
import type { AnyAnswer } from "../../questions/query.js";
import { DegreeBar } from "../parts/degree-bar.js";
import { isMistake } from "../parts/failure.js";
import { FormulaField } from "../parts/formula-field.js";
import { Description } from "../parts/literal.js";
import { Panel } from "../parts/panel.js";
import { useAsking } from "../question.js";
import { useDegrees } from "../use-degrees.js";
import { Derivation } from "./derivation.js";
import { ImportanceChart } from "./importance.js";
import { Supports } from "./supports.js";
import { Tops } from "./tops.js";

/** With no assumptions, the degrees are 0 or 1, and words say it better. */
function verdictOf({ support, plausibility }: AnyAnswer): string | undefined {
  if (support === 1) return "It follows from the rules and the evidence.";
  if (plausibility === 0) return "It is ruled out.";
  return support === 0 && plausibility === 1 ? "It is open: it may be true or false." : undefined;
}

export function Hypothesis({ info, isRefused }: { info: Summary; isRefused: boolean }): JSX.Element {
  const { question, change } = useAsking();
  const { hypothesis, support } = question;
  const isAsked = hypothesis !== "" && !isRefused;
  const reply = useDegrees(isAsked);
  const answer = reply.value;
  const isInvalid = reply.failure !== undefined && isMistake(reply.failure);
  const hasTops = info.top.length > 0;
  const back = hasTops && hypothesis !== "" && (
    <button type="button" class="link" onClick={() => change({ hypothesis: "" })}>
      Back to the tops
    </button>
  );
  return (
    <>
      <Panel
        title="Hypothesis"
        hint={
          hypothesis === ""
            ? "Ask how well something is supported, and why. Join names with & (and), | (or) and ! (not)."
            : undefined
        }
        reply={reply}
        actions={back}
      >
        <FormulaField
          label="Hypothesis"
          value={hypothesis}
          isInvalid={isInvalid}
          onSubmit={(hypothesis) => change({ hypothesis })}
        />
        {answer && (
          <>
            <p class="verdict" role="status">
              <Description text={descriptionOf(hypothesis, answer)} /> {info.assumptions === 0 && verdictOf(answer)}{" "}
              {answer.plausibility === 0 && (
                <button type="button" class="link" onClick={() => change({ hypothesis: `!(${hypothesis})` })}>
                  Why not?
                </button>
              )}
            </p>
            <DegreeBar answer={answer} />
          </>
        )}
      </Panel>
      {hasTops && hypothesis === "" && !isRefused && <Tops info={info} />}
      {info.assumptions === 0 && answer?.support === 1 && <Derivation key={hypothesis} support={[]} />}
      {info.assumptions > 0 && (answer || (reply.failure && !isInvalid)) && (
        <>
          <Supports key={hypothesis} info={info} />
          {support && <Derivation key={support.join()} support={support} isChosen />}
          {answer?.support !== 0 && <ImportanceChart key={`=${hypothesis}`} />}
        </>
      )}
    </>
  );
}
