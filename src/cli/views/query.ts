import { usage } from "../../check.js";
import { csvHeader, csvRows, isOfTotal } from "../../dispatch/batch/csv.js";
import { text } from "../../options.js";
import { WORKERS } from "../../pool/options.js";
import { descriptionOf } from "../../questions/descriptions.js";
import type { AnyAnswer, QueryOptions } from "../../questions/query.js";
import { counted, figure, grouped } from "../../text.js";
import { printCsv, warnOf } from "../csv.js";
import { write } from "../output.js";
import { cutLines, describedName, familyLines, opening, section } from "../text.js";
import { layoutOf, SET_FLAGS, type TextContext, type ViewFlags, type ViewOf } from "./view.js";

const CUT_SETS = "Cut sets (minimal sets of faults that prove it, all else being normal)";
const SUPPORTS = "Supports (minimal sets of assumptions that prove it)";
const QUASI_SUPPORTS = "Quasi-supports (the same, with sets that contradict the evidence)";
const ORDERS = "Orders (how many sets there are of each size):";
const SENSITIVITY = "Sensitivity (how fast the support changes with each assumption's probability):";

/** With no assumptions, each degree is 0 or 1. */
function verdictLines({ support, plausibility }: AnyAnswer): string[] {
  if (support === 1) return ["Verdict: holds (true in every possible case)"];
  if (plausibility === 0) return ["Verdict: fails (false in every possible case)"];
  if (support !== 0) return [];
  return [
    plausibility === 1
      ? "Verdict: depends (true in some possible cases, false in others)"
      : "Verdict: does not follow (false in at least one possible case)",
  ];
}

/** The rows that say how the support was summed or bounded. */
function* methodRows({ support, terms, degreeMethod, bounds }: AnyAnswer): Generator<string[]> {
  if (terms !== undefined)
    yield [degreeMethod === "bdd" ? "nodes" : "terms", grouped(terms), `used by ${degreeMethod} for the support`];
  if (bounds === undefined) return;
  const meaning =
    bounds.terms === 0 && support === null
      ? "the support is sure to lie between these"
      : `on the support, from ${counted(bounds.terms, "term")}`;
  yield ["bounds", `${bounds.lower} to ${bounds.upper}`, meaning];
}

function* answerLines(answer: AnyAnswer, options: QueryOptions, { hasAssumptions }: TextContext): Generator<string> {
  const { fields, limit, faults } = options;
  const { cutSets, supports, quasiSupports, orders, sensitivity } = answer;
  if (!hasAssumptions && !isOfTotal(answer)) yield* verdictLines(answer);
  const notes = answer.notes?.filter((note) => fields !== undefined || !note.startsWith("no plausibility: "));
  yield* opening({ ...answer, notes }, options, [...methodRows(answer)]);
  if (cutSets) yield* familyLines(cutSets, CUT_SETS, answer, true);
  // With `faults`, the supports are the cut sets, which may be listed above already.
  if (supports && !(faults && cutSets)) yield* familyLines(supports, faults ? CUT_SETS : SUPPORTS, answer, faults);
  if (quasiSupports && !(fields === undefined && quasiSupports.count === supports?.count))
    yield* familyLines(quasiSupports, QUASI_SUPPORTS, answer, faults);
  const sizes = orders && Object.entries(orders).map(([size, count]) => [size, grouped(count)]);
  if (sizes) yield* section(ORDERS, ["size", "sets"], sizes, sizes.length);
  const rows = sensitivity?.map(({ assumption, probability, derivative }) => [
    figure(derivative),
    figure(probability),
    describedName(assumption, answer),
  ]);
  if (rows) yield* section(SENSITIVITY, ["derivative", "probability", "assumption"], rows, limit);
}

function printSensitivity(answer: AnyAnswer): Promise<void> {
  const rows = answer.sensitivity?.map((row) => ({ ...row, description: descriptionOf(row.assumption, answer) }));
  return printCsv(["assumption", "probability", "derivative", "description"], rows ?? []);
}

function optionsFor(given: QueryOptions, { json, csv, perSet, batch }: ViewFlags): QueryOptions {
  const { bounds, sensitivity, fields = perSet ? (["supports"] as const) : undefined } = given;
  if (csv && bounds !== undefined) throw usage("--csv has no columns for --bounds");
  if (csv && sensitivity && (perSet || batch !== undefined))
    throw usage("--csv --sensitivity prints one table, for one hypothesis");
  if (perSet && fields?.some((field) => field !== "supports" && field !== "quasiSupports"))
    throw usage("--per-set has no columns for any field but supports and quasiSupports");
  if (csv && given.cutSets) throw usage("--csv has no columns for --cut-sets; use --faults");
  const isUsualText = !json && !csv && batch === undefined && fields === undefined && !given.faults;
  return { ...given, cutSets: given.cutSets ?? (isUsualText || undefined), fields: csv && sensitivity ? [] : fields };
}

export const query: ViewOf<"query"> = {
  flags: {
    batch: text("Read one query a line from a file (- is standard input); print JSON Lines"),
    workers: WORKERS,
    ...SET_FLAGS,
  },
  options: optionsFor,
  text: answerLines,
  csv(answer, options, flags) {
    if (options.sensitivity) return printSensitivity(answer);
    if (flags.perSet)
      warnOf([answer.supports, answer.quasiSupports].flatMap((family) => (family ? cutLines(family) : [])));
    const layout = layoutOf(flags) ?? "per query";
    return write(
      csvHeader(options, layout, isOfTotal(answer)) + csvRows(1, answer, options, layout, isOfTotal(answer)),
    );
  },
};
