/** The degrees that say something: one number, or a bar of the support and the ignorance up to the plausibility. */
import type { JSX } from "preact";
import type { AnyAnswer } from "../../questions/query.js";
import { degreeText, percent, short } from "../figures.js";
import type { Degrees } from "../use-degrees.js";

/** Two degrees that agree this closely differ by rounding alone. */
const ROUNDING = 1e-14;

function Figure(props: { name: string; value: string; meaning: string; isInBar?: boolean }): JSX.Element {
  const { name, value, meaning, isInBar } = props;
  return (
    <div>
      <dt class={isInBar ? name.toLowerCase() : undefined}>{name}</dt>
      <dd class={/^\d/.test(value) ? "value" : "value words"}>{value}</dd>
      <dd class="description small">{meaning}</dd>
    </div>
  );
}

const PROVED = "the chance that it is proved";

function Range({ answer: { support = null, plausibility = null, bounds } }: { answer: AnyAnswer }): JSX.Element {
  const [lower, upper] = [support ?? bounds?.lower ?? 0, support ?? bounds?.upper ?? 1];
  const segments = {
    support: lower,
    interval: Math.min(upper, plausibility ?? 1) - lower,
    ignorance: (plausibility ?? 0) - upper,
  };
  return (
    <>
      <div class="span" aria-hidden="true">
        {Object.entries(segments).map(
          ([name, share]) => share > 0 && <span key={name} class={name} style={{ width: percent(share) }} />,
        )}
      </div>
      <dl>
        <Figure name="Support" value={degreeText(support, bounds)} meaning={PROVED} isInBar />
        {support !== null && (
          <Figure name="Ignorance" value={short(segments.ignorance)} meaning="neither proved nor refuted" isInBar />
        )}
        {plausibility !== null && (
          <Figure name="Plausibility" value={short(plausibility)} meaning="the chance that it is not refuted" isInBar />
        )}
      </dl>
    </>
  );
}

/** The one figure that says it all, if there is one. An exact support needs no plausibility beside it. */
function soleFigure({ support = null, plausibility = null, frequency }: AnyAnswer): JSX.Element | undefined {
  if (frequency !== undefined)
    return <Figure name="Frequency" value={short(frequency)} meaning="over all the sequences of this total" />;
  if (support === null) return undefined;
  if (plausibility === null) return <Figure name="Support" value={short(support)} meaning={PROVED} />;
  if (plausibility - support > ROUNDING * support) return undefined;
  return <Figure name="Probability" value={short(support)} meaning="its support and its plausibility are equal" />;
}

export function DegreeBar({ answer }: { answer: Degrees }): JSX.Element {
  const { conflict, plausibility, whyNoPlausibility, frequency } = answer;
  const sole = soleFigure(answer);
  // Left out, the plausibility is yet to come.
  return (
    <div class="degrees" aria-live="polite" aria-busy={plausibility === undefined}>
      {sole ? <dl>{sole}</dl> : <Range answer={answer} />}
      {conflict !== 0 && (
        <p class="hint">
          The conflict, the prior chance of the cases ruled out, is <strong>{short(conflict)}</strong>.
        </p>
      )}
      {plausibility === null && frequency === undefined && (
        <details class="hint">
          <summary>The plausibility was not found</summary>
          {whyNoPlausibility?.join("; ")}
        </details>
      )}
    </div>
  );
}
