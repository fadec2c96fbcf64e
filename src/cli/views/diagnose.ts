import { usage } from "../../check.js";
import { descriptionOf } from "../../questions/descriptions.js";
import type { DiagnoseOptions, Diagnosis, DiagnosisField } from "../../questions/diagnose.js";
import { figure } from "../../text.js";
import { printCsv, printSets } from "../csv.js";
import { describedName, familyLines, opening, section } from "../text.js";
import { SET_FLAGS, type ViewFlags, type ViewOf } from "./view.js";

type Posterior = { readonly assumption: string; readonly posterior: number | null; readonly prior: number | null };

const POSTERIORS = "The chance of each assumption given the evidence, greatest change first:";
const TESTS = "What to observe next, the most telling first (bits expected; chances that it is proved and refuted):";

/** Those that the evidence has moved furthest come first. */
function ranked({ posteriors = {}, priors = {} }: Partial<Diagnosis>): Posterior[] {
  const change = ({ posterior, prior }: Posterior): number =>
    posterior === null ? -1 : Math.abs(posterior - (prior ?? 0.5));
  return Object.entries(posteriors)
    .map(([assumption, posterior]) => ({ assumption, posterior, prior: priors[assumption] }))
    .sort((a, b) => change(b) - change(a));
}

function* diagnosisLines(result: Partial<Diagnosis>, options: DiagnoseOptions): Generator<string> {
  const { limit, faults } = options;
  const meaning = faults
    ? "minimal sets of faults that make the evidence possible, all else being normal"
    : "minimal sets of assumptions that make the evidence possible";
  yield* opening(result, options);
  if (result.diagnoses) yield* familyLines(result.diagnoses, `Diagnoses (${meaning})`, result, faults);
  const posteriors = ranked(result);
  const rows = posteriors.map((row) => [
    figure(row.posterior),
    figure(row.prior),
    describedName(row.assumption, result),
  ]);
  if (posteriors.some(({ posterior }) => posterior !== null))
    yield* section(POSTERIORS, ["posterior", "prior", "assumption"], rows, limit);
  const tests = result.tests?.map((test) => [
    ...[test.information, test.proved, test.refuted].map(figure),
    describedName(test.proposition, result),
  ]);
  if (tests) yield* section(TESTS, ["information", "proved", "refuted", "proposition"], tests, limit);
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
  const tests = result.tests?.map((test) => ({ ...test, description: descriptionOf(test.proposition, result) }));
  if (tests) return printCsv(["proposition", "information", "proved", "refuted", "description"], tests);
  if (result.diagnoses) return printSets(result.diagnoses, result);
  const rows = ranked(result).map((row) => ({ ...row, description: descriptionOf(row.assumption, result) }));
  return printCsv(["assumption", "posterior", "prior", "description"], rows);
}

export const diagnose: ViewOf<"diagnose"> = {
  flags: SET_FLAGS,
  options: (given, flags) => ({ ...given, fields: fieldsFor(given, flags) }),
  text: diagnosisLines,
  csv: printTable,
};
