/** The field for the hypothesis, which completes the name at the caret. It follows WAI-ARIA's combobox pattern. */
import type { JSX } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { grouped } from "../../text.js";
import { useReply } from "../use-reply.js";
import { Description } from "./literal.js";

const SUGGESTIONS = 8;
const NAMES = /"(?:[^"\\]|\\.)*"?|[\p{L}\p{M}\p{N}_.]+/gu;

interface Word {
  readonly start: number;
  readonly end: number;
  readonly search: string;
}

/** The name that the caret is in or just after, or else an empty word there. */
function wordAt(text: string, caret: number): Word {
  const found = [...text.matchAll(NAMES)].find(({ index, 0: name }) => index < caret && caret <= index + name.length);
  if (found === undefined) return { start: caret, end: caret, search: "" };
  const search = found[0].replace(/\\(.)|"/g, "$1");
  return { start: found.index, end: found.index + found[0].length, search };
}

interface Props {
  readonly value: string;
  readonly isInvalid: boolean;
  readonly onSubmit: (formula: string) => void;
}

export function FormulaField({ value, isInvalid, onSubmit }: Props): JSX.Element {
  const id = useId();
  const input = useRef<HTMLInputElement>(null);
  const [text, setText] = useState(value);
  const [word, setWord] = useState<Word>();
  const [active, setActive] = useState(-1);
  useLayoutEffect(() => {
    setText(value);
    // It may have been set from a list further down.
    if (value !== text) input.current?.scrollIntoView({ block: "nearest" });
  }, [value]);
  const { value: found, isBusy } = useReply("symbols", word && { search: word.search, limit: SUGGESTIONS });
  const options = found?.symbols ?? [];
  const suggest = (next: Word | undefined): void => {
    setWord(next);
    setActive(-1);
  };
  const wordIn = ({ value, selectionStart }: HTMLInputElement): Word => wordAt(value, selectionStart ?? value.length);
  const submit = (formula: string): void => {
    suggest(undefined);
    onSubmit(formula.trim());
  };
  const accept = (formula: string): void => {
    if (word === undefined || input.current === null) return;
    input.current.setRangeText(formula, word.start, word.end, "end");
    setText(input.current.value);
    // A name alone is a whole question.
    if (input.current.value.trim() === formula) submit(formula);
    else suggest(undefined);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing || input.current === null) return;
    if (step !== undefined && options.length === 0) suggest(wordIn(input.current));
    else if (step !== undefined)
      setActive((Math.max(active, -Math.max(step, 0)) + step + options.length) % options.length);
    else if (event.key === "Enter" && active in options) accept(options[active].formula);
    else if (event.key === "Enter") submit(text);
    else {
      if (["Escape", "ArrowLeft", "ArrowRight", "Home", "End"].includes(event.key)) suggest(undefined);
      return;
    }
    event.preventDefault();
  };
  return (
    <div class="formula">
      <input
        ref={input}
        type="text"
        role="combobox"
        aria-label="Hypothesis"
        aria-autocomplete="list"
        aria-controls={id}
        aria-expanded={options.length > 0}
        aria-activedescendant={active in options ? `${id}-${active}` : undefined}
        aria-invalid={isInvalid && text === value}
        placeholder="A name or a formula"
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        value={text}
        onInput={({ currentTarget }) => {
          const next = wordIn(currentTarget);
          setText(currentTarget.value);
          suggest(next.search === "" ? undefined : next);
        }}
        onClick={({ currentTarget }) => suggest(text === "" ? wordIn(currentTarget) : undefined)}
        onKeyDown={onKeyDown}
        onBlur={() => suggest(undefined)}
      />
      <button type="button" class="primary" onClick={() => submit(text)}>
        Ask
      </button>
      <div class="suggestions" hidden={options.length === 0}>
        <div id={id} role="listbox" aria-label="Names" aria-busy={isBusy}>
          {options.map(({ formula, description, kind }, index) => (
            <div
              key={formula}
              id={`${id}-${index}`}
              role="option"
              tabIndex={-1}
              aria-selected={index === active}
              onMouseDown={(event) => {
                // The field keeps the focus.
                event.preventDefault();
                accept(formula);
              }}
            >
              <span class="literal">
                <code>{formula}</code> <Description text={description} />
              </span>
              <span class="description">{kind}</span>
            </div>
          ))}
        </div>
        {found?.cut && <p class="hint">{grouped(found.count - options.length)} more: keep typing</p>}
      </div>
    </div>
  );
}
