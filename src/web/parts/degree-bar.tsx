/** One bar from 0 to 1: the support, then the ignorance up to the plausibility, and the conflict beside it. */
import type { JSX } from "preact";
import type { AnyAnswer } from "../../questions/query.js";
import { degreeText, percent, short } from "../figures.js";

/** Two degrees that agree this closely differ by rounding alone. */
const ROUNDING = 1e-14;

function Figure({ name, value, meaning }: { name: string; value: string; meaning: string }): JSX.Element {
  return (
    <div>
      <dt class={name.toLowerCase()}>{name}</dt>
      <dd class={/^\d/.test(value) ? "value" : "value words"}>{value}</dd>
      <dd class="description">{meaning}</dd>
    </div>
  );
}

export function DegreeBar({ answer }: { answer: AnyAnswer }): JSX.Element {
  const { support = null, plausibility = null, conflict = null, bounds } = answer;
  const [lower, upper] = [support ?? bounds?.lower ?? 0, support ?? bounds?.upper ?? 1];
  const gap = support === null || plausibility === null ? null : plausibility - support;
  const ignorance = gap !== null && gap <= ROUNDING * upper ? 0 : gap;
  // Left out, the plausibility is yet to come.
  const isPending = answer.plausibility === undefined;
  const segments = {
    support: lower,
    interval: Math.min(upper, plausibility ?? 1) - lower,
    ignorance: plausibility === null ? 0 : (ignorance ?? plausibility - upper),
    unknown: plausibility === null && !isPending ? 1 - upper : 0,
  };
  return (
    <div class="degrees" aria-live="polite" aria-busy={isPending}>
      <div>
        <div class="span" aria-hidden="true">
          {Object.entries(segments).map(
            ([name, share]) => share > 0 && <span key={name} class={name} style={{ width: percent(share) }} />,
          )}
        </div>
        <dl>
          <Figure name="Support" value={degreeText(support, bounds)} meaning="the chance that it is proved" />
          <Figure name="Ignorance" value={isPending ? "…" : short(ignorance)} meaning="neither proved nor refuted" />
          <Figure
            name="Plausibility"
            value={isPending ? "…" : short(plausibility)}
            meaning="the chance that it is not refuted"
          />
        </dl>
      </div>
      <div>
        <div class="span" aria-hidden="true">
          {conflict !== 0 && (
            <span class={conflict === null ? "unknown" : "conflict"} style={{ width: percent(conflict ?? 1) }} />
          )}
        </div>
        <dl>
          <Figure name="Conflict" value={short(conflict)} meaning="the prior chance of the cases ruled out" />
        </dl>
      </div>
    </div>
  );
}
