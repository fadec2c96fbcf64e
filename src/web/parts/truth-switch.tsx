/** Sets a symbol true, false or unknown in the evidence. */
import type { JSX } from "preact";
import { useId } from "preact/hooks";
import { quoteName } from "../../logic/names.js";
import { useAsking } from "../question.js";

export function TruthSwitch({ name }: { name: string }): JSX.Element {
  const { question, change } = useAsking();
  const group = useId();
  const formula = quoteName(name);
  const literals = [formula, `!${formula}`];
  const current = question.given.find((given) => literals.includes(given));
  const others = question.given.filter((given) => !literals.includes(given));
  const states = [
    { label: "true", text: "true", literal: literals[0] },
    { label: "unknown", text: "?", literal: undefined },
    { label: "false", text: "false", literal: literals[1] },
  ];
  return (
    <span class="switch" role="radiogroup" aria-label={formula}>
      {states.map(({ label, text, literal }) => (
        <label key={label} class={label} title={label}>
          <input
            type="radio"
            name={group}
            aria-label={label}
            checked={current === literal}
            onChange={() => change({ given: literal === undefined ? others : [...others, literal] })}
          />
          {text}
        </label>
      ))}
    </span>
  );
}
