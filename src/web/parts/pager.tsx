/** Long lists are shown a page at a time. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { grouped } from "../../text.js";

export interface Page {
  readonly start: number;
  readonly end: number;
  readonly turn: (pages: number) => void;
}

/** Goes back to the first page whenever `list`, which says what is listed, changes as JSON. */
export function usePage(size: number, list: unknown): Page {
  const key = JSON.stringify(list);
  const [place, setPlace] = useState({ key, start: 0 });
  const start = place.key === key ? place.start : 0;
  return { start, end: start + size, turn: (pages) => setPlace({ key, start: start + pages * size }) };
}

export function Pager({ page, count, of }: { page: Page; count: number | string; of: string }): JSX.Element | null {
  const { start, end, turn } = page;
  const [isFirst, isLast] = [start === 0, end >= Number(count)];
  if (isFirst && isLast) return null;
  // A button that is `disabled` would lose the keyboard's focus.
  return (
    <div class="pager small">
      <span>
        {grouped(start + 1)}–{grouped(Math.min(end, Number(count)))} of {grouped(count)}
      </span>
      <button type="button" aria-label={`Previous ${of}`} aria-disabled={isFirst} onClick={() => isFirst || turn(-1)}>
        ‹
      </button>
      <button type="button" aria-label={`Next ${of}`} aria-disabled={isLast} onClick={() => isLast || turn(1)}>
        ›
      </button>
    </div>
  );
}
