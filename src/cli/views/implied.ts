import { nameOfLiteral } from "../../logic/names.js";
import { descriptionOf } from "../../questions/descriptions.js";
import type { Consequence, Implied } from "../../questions/implied.js";
import type { OptionsOf } from "../../questions/index.js";
import { figure, grouped } from "../../text.js";
import { printCsv } from "../csv.js";
import { cutLine, described, listTable, opening } from "../text.js";
import { CSV_FLAG, type ViewOf } from "./view.js";

const unlisted = ({ count, implied, complete }: Implied): string[] => [
  ...cutLine(count - implied.length),
  ...(complete === false ? ["  ... list incomplete: the time ran out before every literal was tried"] : []),
];

const intervalOf = ({ bounds }: Consequence): string | undefined =>
  bounds && `between ${figure(bounds.lower)} and ${figure(bounds.upper)}`;

function* impliedLines(result: Implied, options: OptionsOf<"implied">): Generator<string> {
  const isNew = Boolean(options.new);
  yield* opening(result, options);
  yield `Literals ${isNew ? "whose support the evidence raises" : "with any support"}: ${result.count === 0 ? "none" : grouped(result.count)}`;
  const rows = result.implied.map((row) => ({
    support: intervalOf(row) ?? figure(row.support),
    before: isNew && figure(row.before),
    literal: described(row.literal, result),
  }));
  yield* listTable(rows);
  yield* unlisted(result);
}

export const implied: ViewOf<"implied"> = {
  flags: { csv: CSV_FLAG },
  text: impliedLines,
  csv(result, { new: isNew }) {
    const rows = result.implied.map((row) => ({
      ...row,
      support: intervalOf(row) ?? row.support,
      description: descriptionOf(nameOfLiteral(row.literal), result),
    }));
    const columns = ["literal", "support", "description"] as const;
    return printCsv(isNew ? [...columns, "before"] : columns, rows, unlisted(result));
  },
};
