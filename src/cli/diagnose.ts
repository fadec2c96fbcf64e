import { usage } from "../check.js";
import { descriptionOf } from "../query/batch/csv.js";
import { commaList } from "../query/flags.js";
import { DIAGNOSIS_FIELDS, type Diagnosis, type DiagnosisField } from "../query/types.js";
import { command, fieldsFlag, listFlags, listOptions, SET_FLAGS, withBase } from "./arguments.js";
import { printCsv, printSets, warnOf } from "./csv.js";
import { printResult } from "./output.js";
import { describedName, familyLines, figure, givenLines, limitedTable, noteLines, priorRows, table } from "./text.js";

type Posterior = readonly [name: string, posterior: number | null, prior: number | null];

/** Those that the evidence has moved furthest come first. */
function ranked({ posteriors = {}, priors = {} }: Partial<Diagnosis>): Posterior[] {
  const change = ([, posterior, prior]: Posterior): number =>
    posterior === null ? -1 : Math.abs(posterior - (prior ?? 0.5));
  return Object.entries(posteriors)
    .map(([name, posterior]): Posterior => [name, posterior, priors[name]])
    .sort((a, b) => change(b) - change(a));
}

function* diagnosisLines(
  result: Partial<Diagnosis>,
  limit: number | undefined,
  faults: boolean | undefined,
): Generator<string> {
  const meaning = faults
    ? "minimal sets of faults that make the evidence possible, all else being normal"
    : "minimal sets of assumptions that make the evidence possible";
  yield* table(priorRows(result));
  yield* noteLines(result.notes);
  if (result.diagnoses) yield* familyLines(result.diagnoses, `Diagnoses (${meaning})`, result, faults);
  const rows = ranked(result);
  if (result.posteriors === undefined || (rows.length > 0 && rows[0][1] === null)) return;
  yield "";
  yield "The chance of each assumption given the evidence, greatest change first:";
  const cells = rows.map(([name, posterior, prior]) => [figure(posterior), figure(prior), describedName(name, result)]);
  yield* limitedTable(["posterior", "prior", "assumption"], cells, limit);
}

/** The fields that the output needs. Posteriors are shown beside their priors. */
function fieldsFor({
  fields,
  csv,
  json,
}: {
  fields?: string[];
  csv?: boolean;
  json?: boolean;
}): DiagnosisField[] | undefined {
  const asked = commaList(fields) as DiagnosisField[] | undefined;
  if (json) return asked;
  if (csv && asked !== undefined && !["diagnoses", "posteriors"].includes(asked.join()))
    throw usage("--csv prints one table: give --fields diagnoses or --fields posteriors");
  const shown = asked ?? (csv ? ["diagnoses"] : ["conflict", "diagnoses", "posteriors"]);
  return shown.includes("posteriors") || shown.includes("priors") ? [...shown, "posteriors", "priors"] : shown;
}

export const diagnoseCommand = command({
  command: "diagnose <database>",
  describe: "Find the minimal diagnoses, and each assumption's posterior",
  builder: (yargs) =>
    listFlags(yargs)
      .options({
        fields: fieldsFlag(DIAGNOSIS_FIELDS),
        smallest: { type: "boolean", describe: "Only the diagnoses with the fewest literals" },
        ...SET_FLAGS,
      })
      .example("$0 diagnose car.db --given 'key_turned & !starts' --faults", "Which parts may have failed?"),
  handler: (args) =>
    withBase(args, async (base) => {
      const { smallest, faults } = args;
      const options = listOptions(args);
      const result: Partial<Diagnosis> = await base.diagnose({ ...options, smallest, faults, fields: fieldsFor(args) });
      if (!args.csv)
        return printResult(result, args.json, () => [
          ...givenLines(args.given),
          ...diagnosisLines(result, options.limit, faults),
        ]);
      warnOf(result.notes);
      if (result.diagnoses) return printSets(result.diagnoses, result);
      await printCsv(
        ["assumption", "posterior", "prior", "description"],
        ranked(result).map((row) => [...row, descriptionOf(row[0], result)]),
      );
    }),
});
