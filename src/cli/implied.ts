import { nameOfLiteral } from "../logic/names.js";
import { descriptionOf } from "../query/batch/csv.js";
import type { Consequence, Implied } from "../query/types.js";
import { grouped } from "../text.js";
import { CSV_FLAG, command, questionFlags, questionOptions, withBase } from "./arguments.js";
import { printCsv, warnOf } from "./csv.js";
import { printResult } from "./output.js";
import { cutLine, described, figure, givenLines, noteLines, table } from "./text.js";

const unlisted = ({ count, implied, complete }: Implied): string[] => [
  ...cutLine(count - implied.length),
  ...(complete === false ? ["  ... list incomplete: the time ran out before every literal was tried"] : []),
];

const intervalOf = ({ bounds }: Consequence): string | undefined =>
  bounds && `between ${figure(bounds.lower)} and ${figure(bounds.upper)}`;

function* impliedLines(result: Implied): Generator<string> {
  yield* noteLines(result.notes);
  yield `Literals with any support: ${result.count === 0 ? "none" : grouped(result.count)}`;
  const rows = result.implied.map((row) => [intervalOf(row) ?? figure(row.support), described(row.literal, result)]);
  if (rows.length > 0) yield* table([["support", "literal"], ...rows]);
  yield* unlisted(result);
}

export const impliedCommand = command({
  command: "implied <database>",
  describe: "List all that the evidence forces or supports",
  builder: (yargs) =>
    questionFlags(yargs)
      .options({ csv: CSV_FLAG })
      .example("$0 implied car.db --given 'key_turned & !cranks'", "What follows, and how surely?"),
  handler: (args) =>
    withBase(args, async (base) => {
      const result = await base.implied(questionOptions(args));
      if (!args.csv) return printResult(result, args.json, () => [...givenLines(args.given), ...impliedLines(result)]);
      warnOf([...(result.notes ?? []), ...unlisted(result)]);
      const rows = result.implied.map((row) => [
        row.literal,
        intervalOf(row) ?? row.support,
        descriptionOf(nameOfLiteral(row.literal), result),
      ]);
      await printCsv(["literal", "support", "description"], rows);
    }),
});
