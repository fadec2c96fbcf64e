import { quoteName } from "../logic/names.js";
import { commaList } from "../query/flags.js";
import type { Diagnosis } from "../query/types.js";
import { DIAGNOSIS_FIELDS, type DiagnosisField } from "../query/types.js";
import { command, fieldsFlag, listFlags, listOptions, withBase } from "./arguments.js";
import { printResult } from "./output.js";
import { conflictRow, familyLines, figure, givenLines, limitedTable, noteLines, table } from "./text.js";

function* diagnosisLines(
  { conflict, diagnoses, posteriors, notes }: Partial<Diagnosis>,
  limit: number | undefined,
): Generator<string> {
  if (conflict !== undefined) yield* table([conflictRow(conflict)]);
  yield* noteLines(notes);
  if (diagnoses)
    yield* familyLines(diagnoses, "Diagnoses (minimal sets of assumptions that make the evidence possible)");
  if (posteriors === undefined) return;
  const rows = Object.entries(posteriors)
    .sort(([, a], [, b]) => (a ?? 2) - (b ?? 2))
    .map(([name, posterior]) => [figure(posterior), quoteName(name)]);
  yield "";
  yield "The chance of each assumption given the evidence, lowest first:";
  yield* limitedTable(["posterior", "assumption"], rows, limit);
}

export const diagnoseCommand = command({
  command: "diagnose <database>",
  describe: "Find the minimal diagnoses, and each assumption's posterior",
  builder: (yargs) =>
    listFlags(yargs)
      .options({
        fields: fieldsFlag(DIAGNOSIS_FIELDS),
        smallest: { type: "boolean", describe: "Only the diagnoses with the fewest literals" },
      })
      .example("$0 diagnose car.db --given 'key_turned & !starts'", "Which parts may have failed?"),
  handler: (args) =>
    withBase(args, async (base) => {
      const options = listOptions(args);
      const diagnosis = await base.diagnose({
        ...options,
        smallest: args.smallest,
        fields: commaList(args.fields) as DiagnosisField[] | undefined,
      });
      await printResult(diagnosis, args.json, () => [
        ...givenLines(args.given),
        ...diagnosisLines(diagnosis, options.limit),
      ]);
    }),
});
