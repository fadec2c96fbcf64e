/** A field whose text counts once Enter is pressed or the focus leaves. Until then, replies that arrive leave it be. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";

interface Props {
  readonly value: string;
  readonly label: string;
  readonly class: string;
  readonly placeholder: string;
  readonly onCommit: (text: string) => void;
}

export function TextField({ value, label, onCommit, ...rest }: Props): JSX.Element {
  const [draft, setDraft] = useState<string>();
  const commit = (): void => {
    if (draft !== undefined && draft !== value) onCommit(draft.trim());
    setDraft(undefined);
  };
  return (
    <input
      {...rest}
      type="text"
      aria-label={label}
      autocomplete="off"
      autocapitalize="off"
      spellcheck={false}
      value={draft ?? value}
      onInput={(event) => setDraft(event.currentTarget.value)}
      onBlur={commit}
      onKeyDown={({ key }) => (key === "Enter" ? commit() : key === "Escape" && setDraft(undefined))}
    />
  );
}
