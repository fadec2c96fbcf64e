/** Sets a symbol true, false or unknown in the evidence. */
import type { JSX } from "preact";
import { useId } from "preact/hooks";
import { quoteName } from "../../logic/names.js";
import { useAsking } from "../question.js";

export function TruthSwitch({ name }: { name: string }): JSX.Element {
  const { given, change } = useAsking();
  const group = useId();
  const formula = quoteName(name);
  const literals = [formula, `!${formula}`];
  const current = given.find((each) => literals.includes(each));
  const others = given.filter((each) => !literals.includes(each));
  const states = [
    { label: "true", text: "true", literal: literals[0] },
    { label: "unknown", text: "?", literal: undefined },
    { label: "false", text: "false", literal: literals[1] },
  ];
  return (
    <span class="switch small" role="radiogroup" aria-label={formula}>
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
