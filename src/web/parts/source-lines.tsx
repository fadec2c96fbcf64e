import type { JSX } from "preact";
import type { Diagnostic } from "../../errors.js";
import { printable } from "../../text.js";
import { Pager, usePage } from "./pager.js";

type Line = Omit<Diagnostic, "message">;

/** Where a statement stands, without the file's folder. */
export const placeOf = ({ file = "", line }: Line): string =>
  file === "(given)" ? "evidence" : `${printable(file.replace(/^.*[/\\]/, ""))}:${line}`;

const linesOf = (text: string): string => text.replaceAll("\t", " ").split(/\r?\n/).map(printable).join("\n");

export function SourceLines<L extends Line>(props: { lines: readonly L[]; remark?(line: L): string }): JSX.Element {
  const { lines, remark } = props;
  const page = usePage(12, lines.map(placeOf));
  return (
    <>
      <ol class="lines" aria-label="Source lines">
        {lines.slice(page.start, page.end).map((line, index) => (
          <li key={page.start + index}>
            <span class="description small where" title={line.file}>
              {placeOf(line)}
            </span>
            <code>{linesOf(line.text ?? "")}</code>
            {remark && <span class="description small">{remark(line)}</span>}
          </li>
        ))}
      </ol>
      <Pager page={page} count={lines.length} of="lines" />
    </>
  );
}
