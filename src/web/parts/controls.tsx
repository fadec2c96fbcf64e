/** The plain controls that several panels use. */
import type { ComponentChildren, JSX } from "preact";

/** A button that looks like a link. */
export const Link = (props: { onClick: () => void; children: ComponentChildren }): JSX.Element => (
  <button type="button" class="link" {...props} />
);

/** `options` gives the text for each value. */
export function Select<Value extends string>(props: {
  label: string;
  options: Readonly<Record<Value, string>>;
  onChange: (value: Value) => void;
}): JSX.Element {
  return (
    <select aria-label={props.label} onChange={(event) => props.onChange(event.currentTarget.value as Value)}>
      {Object.entries<string>(props.options).map(([value, text]) => (
        <option key={value} value={value}>
          {text}
        </option>
      ))}
    </select>
  );
}

/** A field that filters a list as it is typed in. */
export function SearchField(props: { label: string; placeholder?: string; onInput(text: string): void }): JSX.Element {
  return (
    <input
      type="search"
      aria-label={props.label}
      placeholder={props.placeholder ?? props.label}
      autocapitalize="off"
      spellcheck={false}
      onInput={(event) => props.onInput(event.currentTarget.value)}
    />
  );
}
