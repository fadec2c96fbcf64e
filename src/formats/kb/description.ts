/** A comment after an assumption or a value describes it. */
import type { Builder } from "../builder.js";
import { endOfLine } from "../source.js";

const oneLine = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, " ").trim();

/** Takes the comment on the line of `offset`, after which no quoted name may follow. */
export function describe(variable: number, text: string, offset: number, builder: Builder): void {
  const comment = /#+(.*)/s.exec(text.slice(offset, endOfLine(text, offset)));
  const description = comment === null ? "" : oneLine(comment[1]);
  if (description !== "") builder.symbols[variable].description = description;
}

export const commentOf = (description: string | undefined): string => (description ? ` # ${oneLine(description)}` : "");
