import { nameOfLiteral } from "../../logic/names.js";
import { descriptionOf } from "../../questions/descriptions.js";
import type { Consequence, Implied } from "../../questions/implied.js";
import type { ListOptions } from "../../questions/options.js";
import { grouped } from "../../text.js";
import { printCsv, warnOf } from "../csv.js";
import { cutLine, described, figure, givenLines, noteLines, table } from "../text.js";
import { CSV_FLAG, type View } from "./view.js";

const unlisted = ({ count, implied, complete }: Implied): string[] => [
  ...cutLine(count - implied.length),
  ...(complete === false ? ["  ... list incomplete: the time ran out before every literal was tried"] : []),
];

const intervalOf = ({ bounds }: Consequence): string | undefined =>
  bounds && `between ${figure(bounds.lower)} and ${figure(bounds.upper)}`;

function* impliedLines(result: Implied, { given }: ListOptions): Generator<string> {
  yield* givenLines(given);
  yield* noteLines(result.notes);
  yield `Literals with any support: ${result.count === 0 ? "none" : grouped(result.count)}`;
  const rows = result.implied.map((row) => [intervalOf(row) ?? figure(row.support), described(row.literal, result)]);
  if (rows.length > 0) yield* table([["support", "literal"], ...rows]);
  yield* unlisted(result);
}

export const implied: View<ListOptions, Implied> = {
  flags: { csv: CSV_FLAG },
  text: impliedLines,
  csv(result) {
    warnOf([...(result.notes ?? []), ...unlisted(result)]);
    const rows = result.implied.map((row) => [
      row.literal,
      intervalOf(row) ?? row.support,
      descriptionOf(nameOfLiteral(row.literal), result),
    ]);
    return printCsv(["literal", "support", "description"], rows);
  },
};
