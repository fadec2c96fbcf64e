import { descriptionOf } from "../query/batch/csv.js";
import type { Importance } from "../query/types.js";
import { CSV_FLAG, command, questionFlags, questionOptions, withBase } from "./arguments.js";
import { printCsv, warnOf } from "./csv.js";
import { printResult } from "./output.js";
import { cutLine, describedName, figure, givenLines, hypothesisLine, noteLines, table } from "./text.js";

const MEASURES = ["probability", "birnbaum", "criticality", "diagnostic", "raw", "rrw"] as const;

const unlisted = ({ count, importance }: Importance): string[] => cutLine(count - (importance?.length ?? 0));

function* importanceLines(result: Importance, given: readonly string[] | undefined): Generator<string> {
  yield hypothesisLine(result);
  yield* givenLines(given);
  yield* table([["support", figure(result.support), "the chance that the assumptions prove it"]]);
  yield* noteLines(result.notes);
  if (result.importance === null) return;
  yield "";
  if (result.count === 0) return yield "The base has no assumptions to rank.";
  yield "Importance, the most critical first (raw and rrw: risk achievement and reduction worth):";
  const rows = result.importance.map((row) => [
    ...MEASURES.map((name) => (row[name] === null ? "-" : figure(row[name]))),
    describedName(row.assumption, result),
  ]);
  yield* table([[...MEASURES, "assumption"], ...rows]);
  yield* unlisted(result);
}

export const importanceCommand = command({
  command: "importance <database> <hypothesis>",
  describe: "Rank the assumptions by how much they matter to a hypothesis",
  builder: (yargs) =>
    questionFlags(yargs)
      .positional("hypothesis", { type: "string", demandOption: true, describe: "A formula, such as a top gate" })
      .options({ csv: CSV_FLAG })
      .example("$0 importance cooling.db NoCooling", "Which basic events matter most?"),
  handler: (args) =>
    withBase(args, async (base) => {
      const result = await base.importance(args.hypothesis, questionOptions(args));
      if (!args.csv) return printResult(result, args.json, () => importanceLines(result, args.given));
      warnOf([...(result.notes ?? []), ...unlisted(result)]);
      const rows = (result.importance ?? []).map((row) => [
        row.assumption,
        ...MEASURES.map((name) => row[name]),
        descriptionOf(row.assumption, result),
      ]);
      await printCsv(["assumption", ...MEASURES, "description"], rows);
    }),
});
