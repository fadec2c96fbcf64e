import { nameOfLiteral } from "../../logic/names.js";
import { descriptionOf } from "../../questions/descriptions.js";
import type { Consequence, Implied } from "../../questions/implied.js";
import type { OptionsOf } from "../../questions/index.js";
import { figure, grouped } from "../../text.js";
import { printCsv, warnOf } from "../csv.js";
import { cutLine, described, givenLines, noteLines, table } from "../text.js";
import { CSV_FLAG, type View } from "./view.js";

const unlisted = ({ count, implied, complete }: Implied): string[] => [
  ...cutLine(count - implied.length),
  ...(complete === false ? ["  ... list incomplete: the time ran out before every literal was tried"] : []),
];

const intervalOf = ({ bounds }: Consequence): string | undefined =>
  bounds && `between ${figure(bounds.lower)} and ${figure(bounds.upper)}`;

function* impliedLines(result: Implied, { given, new: isNew }: OptionsOf<"implied">): Generator<string> {
  yield* givenLines(given);
  yield* noteLines(result.notes);
  yield `Literals ${isNew ? "whose support the evidence raises" : "with any support"}: ${result.count === 0 ? "none" : grouped(result.count)}`;
  const rows = result.implied.map((row) => [
    intervalOf(row) ?? figure(row.support),
    ...(isNew ? [figure(row.before)] : []),
    described(row.literal, result),
  ]);
  if (rows.length > 0) yield* table([["support", ...(isNew ? ["before"] : []), "literal"], ...rows]);
  yield* unlisted(result);
}

export const implied: View<OptionsOf<"implied">, Implied> = {
  flags: { csv: CSV_FLAG },
  text: impliedLines,
  csv(result, { new: isNew }) {
    warnOf([...(result.notes ?? []), ...unlisted(result)]);
    const rows = result.implied.map((row) => [
      row.literal,
      intervalOf(row) ?? row.support,
      descriptionOf(nameOfLiteral(row.literal), result),
      ...(isNew ? [row.before] : []),
    ]);
    return printCsv(["literal", "support", "description", ...(isNew ? ["before"] : [])], rows);
  },
};
