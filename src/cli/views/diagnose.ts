import { usage } from "../../check.js";
import { descriptionOf } from "../../questions/descriptions.js";
import type { DiagnoseOptions, Diagnosis, DiagnosisField } from "../../questions/diagnose.js";
import { figure } from "../../text.js";
import { printCsv, printSets, warnOf } from "../csv.js";
import { describedName, familyLines, givenLines, limitedTable, noteLines, priorRows, table } from "../text.js";
import { SET_FLAGS, type View, type ViewFlags } from "./view.js";

type Posterior = readonly [name: string, posterior: number | null, prior: number | null];

/** Those that the evidence has moved furthest come first. */
function ranked({ posteriors = {}, priors = {} }: Partial<Diagnosis>): Posterior[] {
  const change = ([, posterior, prior]: Posterior): number =>
    posterior === null ? -1 : Math.abs(posterior - (prior ?? 0.5));
  return Object.entries(posteriors)
    .map(([name, posterior]): Posterior => [name, posterior, priors[name]])
    .sort((a, b) => change(b) - change(a));
}

function* diagnosisLines(result: Partial<Diagnosis>, { given, limit, faults }: DiagnoseOptions): Generator<string> {
  const meaning = faults
    ? "minimal sets of faults that make the evidence possible, all else being normal"
    : "minimal sets of assumptions that make the evidence possible";
  yield* givenLines(given);
  yield* table(priorRows(result));
  yield* noteLines(result.notes);
  if (result.diagnoses) yield* familyLines(result.diagnoses, `Diagnoses (${meaning})`, result, faults);
  yield* posteriorLines(result, limit);
  if (result.tests === undefined) return;
  yield "";
  yield "What to observe next, the most telling first (bits expected; chances that it is proved and refuted):";
  const cells = result.tests.map((test) => [
    ...[test.information, test.proved, test.refuted].map(figure),
    describedName(test.proposition, result),
  ]);
  yield* limitedTable(["information", "proved", "refuted", "proposition"], cells, limit);
}

function* posteriorLines(result: Partial<Diagnosis>, limit: number | undefined): Generator<string> {
  const rows = ranked(result);
  if (rows.length === 0 || rows[0][1] === null) return;
  yield "";
  yield "The chance of each assumption given the evidence, greatest change first:";
  const cells = rows.map(([name, posterior, prior]) => [figure(posterior), figure(prior), describedName(name, result)]);
  yield* limitedTable(["posterior", "prior", "assumption"], cells, limit);
}

/** The fields that the output needs. Posteriors are shown beside their priors. */
function fieldsFor(
  { fields: asked, tests }: DiagnoseOptions,
  { csv, json }: ViewFlags,
): readonly DiagnosisField[] | undefined {
  if (json) return asked;
  const tables = tests === undefined ? ["diagnoses", "posteriors"] : ["tests"];
  if (csv && asked !== undefined && !tables.includes(asked.join()))
    throw usage("--csv prints one table: give --fields diagnoses, --fields posteriors or --tests");
  if (csv && tests !== undefined) return ["conflict"];
  const shown = asked ?? (csv ? ["diagnoses"] : ["conflict", "diagnoses", "posteriors"]);
  return shown.includes("posteriors") || shown.includes("priors") ? [...shown, "posteriors", "priors"] : shown;
}

function printTable(result: Partial<Diagnosis>): Promise<void> {
  warnOf(result.notes);
  if (result.tests)
    return printCsv(
      ["proposition", "information", "proved", "refuted", "description"],
      result.tests.map(({ proposition, information, proved, refuted }) => [
        proposition,
        information,
        proved,
        refuted,
        descriptionOf(proposition, result),
      ]),
    );
  if (result.diagnoses) return printSets(result.diagnoses, result);
  return printCsv(
    ["assumption", "posterior", "prior", "description"],
    ranked(result).map((row) => [...row, descriptionOf(row[0], result)]),
  );
}

export const diagnose: View<DiagnoseOptions, Partial<Diagnosis>> = {
  flags: SET_FLAGS,
  options: (given, flags) => ({ ...given, fields: fieldsFor(given, flags) }),
  text: diagnosisLines,
  csv: printTable,
};
