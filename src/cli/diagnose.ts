import { quoteName } from "../logic/names.js";
import type { Diagnosis } from "../query/types.js";
import { command, listFlags, listOptions, withBase } from "./arguments.js";
import { printResult } from "./output.js";
import { conflictRow, familyLines, figure, givenLines, limitedTable, noteLines, table } from "./text.js";

function diagnosisLines({ conflict, diagnoses, posteriors, notes }: Diagnosis, limit: number | undefined): string[] {
  const rows = Object.entries(posteriors)
    .sort(([, a], [, b]) => (a ?? 2) - (b ?? 2))
    .map(([name, posterior]) => [figure(posterior), quoteName(name)]);
  return [
    ...table([conflictRow(conflict)]),
    ...noteLines(notes),
    ...familyLines(diagnoses, "Diagnoses (minimal sets of assumptions that make the evidence possible)"),
    "",
    "The chance of each assumption given the evidence, lowest first:",
    ...limitedTable(["posterior", "assumption"], rows, limit),
  ];
}

export const diagnoseCommand = command({
  command: "diagnose <database>",
  describe: "Find the minimal diagnoses, and each assumption's posterior",
  builder: (yargs) =>
    listFlags(yargs)
      .options({ smallest: { type: "boolean", describe: "Only the diagnoses with the fewest literals" } })
      .example("$0 diagnose car.db --given 'key_turned & !starts'", "Which parts may have failed?"),
  handler: (args) =>
    withBase(args, async (base) => {
      const options = listOptions(args);
      const diagnosis = await base.diagnose({ ...options, smallest: args.smallest });
      await printResult(diagnosis, args.json, () => [
        ...givenLines(args.given),
        ...diagnosisLines(diagnosis, options.limit),
      ]);
    }),
});
