import type { JSX } from "preact";
import { jsonLiteral, nameOfLiteral, quoteName } from "../../logic/names.js";
import { type Described, descriptionOf } from "../../questions/descriptions.js";
import { printable } from "../../text.js";

/** A literal of a reply, in words that a formula also takes. */
export const literalText = (literal: string): string =>
  (literal.startsWith("!") ? "not " : "") + quoteName(nameOfLiteral(literal));

export const Description = ({ text }: { text?: string }): JSX.Element | null =>
  text ? <span class="description">{printable(text.replace(/\s+/g, " "))}</span> : null;

export function Literal({ literal, from = {} }: { literal: string; from?: Described }): JSX.Element {
  return (
    <span class="literal">
      <code>{literalText(literal)}</code> <Description text={descriptionOf(nameOfLiteral(literal), from)} />
    </span>
  );
}

export const Name = ({ name, from }: { name: string; from?: Described }): JSX.Element => (
  <Literal literal={jsonLiteral(name, false)} from={from} />
);
