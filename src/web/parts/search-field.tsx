/** A field that filters a list as it is typed in. */
import type { JSX } from "preact";

interface Props {
  readonly value: string;
  readonly label: string;
  readonly placeholder?: string;
  readonly onInput: (text: string) => void;
}

export function SearchField({ value, label, placeholder = label, onInput }: Props): JSX.Element {
  return (
    <input
      type="search"
      aria-label={label}
      placeholder={placeholder}
      autocapitalize="off"
      spellcheck={false}
      value={value}
      onInput={(event) => onInput(event.currentTarget.value)}
    />
  );
}
