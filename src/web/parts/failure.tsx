import type { JSX } from "preact";
import type { Diagnostic, Failure } from "../../errors.js";
import { printable } from "../../text.js";

/** Whether the question itself is wrong, so that asking again cannot help. */
export const isMistake = ({ code }: Failure): boolean =>
  ["syntax", "unknown-name", "usage", "inconsistent"].includes(code);

/** The formula, marked from the column of the fault to the end of that word. */
function Place({ text = "", column = 1 }: Diagnostic): JSX.Element {
  const characters = [...text];
  const rest = characters.slice(column - 1).join("");
  const marked = /^(?:"[^"]*"?|[\p{L}\p{M}\p{N}_.]+|.)?/u.exec(rest)?.[0] ?? "";
  return (
    <code class="place">
      {printable(characters.slice(0, column - 1).join(""))}
      <mark>{printable(marked) || " "}</mark>
      {printable(rest.slice(marked.length))}
    </code>
  );
}

export function FailureText({ failure, retry }: { failure: Failure; retry?: () => void }): JSX.Element {
  const located = failure.diagnostics?.find(({ column }) => column !== undefined);
  return (
    <div class="failure" role="alert">
      <p>{printable(failure.message)}</p>
      {located && <Place {...located} />}
      {retry && !isMistake(failure) && (
        <button type="button" onClick={retry}>
          Try again
        </button>
      )}
    </div>
  );
}
