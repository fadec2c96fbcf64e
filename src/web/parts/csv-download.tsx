/** Saves a list of sets in the command line's CSV, whose last column says if the list is cut or incomplete. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { setsCsv } from "../../dispatch/batch/set-table.js";
import type { Family } from "../../query/lists.js";
import type { Described } from "../../questions/descriptions.js";
import { grouped } from "../../text.js";
import { useLoaded } from "../use-reply.js";
import { FailureText } from "./failure.js";

const MOST_ROWS = 10_000;

interface Props {
  readonly file: string;
  readonly count: string;
  readonly load: (limit: number, signal: AbortSignal) => Promise<readonly [Family | undefined, Described]>;
}

function save(file: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
  Object.assign(document.createElement("a"), { href, download: file }).click();
  URL.revokeObjectURL(href);
}

export function CsvDownload({ file, count, load }: Props): JSX.Element {
  const [clicks, setClicks] = useState(0);
  const { isBusy, failure } = useLoaded(clicks || undefined, async (signal) => {
    const [family, described] = await load(MOST_ROWS, signal);
    if (family) save(file, setsCsv(family, described));
  });
  const label = Number(count) > MOST_ROWS ? `CSV of the first ${grouped(MOST_ROWS)}` : "Download CSV";
  return (
    <>
      <button type="button" aria-busy={isBusy} onClick={() => isBusy || setClicks(clicks + 1)}>
        {isBusy ? "Preparing…" : label}
      </button>
      {failure && <FailureText failure={failure} />}
    </>
  );
}
