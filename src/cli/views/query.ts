import { usage } from "../../check.js";
import { csvHeader, csvRows, isOfTotal } from "../../dispatch/batch/csv.js";
import { text } from "../../options.js";
import { WORKERS } from "../../pool/options.js";
import { descriptionOf } from "../../questions/descriptions.js";
import type { AnyAnswer, QueryOptions } from "../../questions/query.js";
import { counted, countText, figure, grouped } from "../../text.js";
import { printCsv, warnOf } from "../csv.js";
import { write } from "../output.js";
import {
  cutLines,
  describedName,
  familyLines,
  frequencyRows,
  givenLines,
  hypothesisLine,
  limitedTable,
  listed,
  noteLines,
  percentage,
  priorRows,
  table,
} from "../text.js";
import { layoutOf, SET_FLAGS, type TextContext, type View, type ViewFlags } from "./view.js";

const CUT_SETS = "Cut sets (minimal sets of faults that prove it, all else being normal)";

function* cutSetLines(answer: AnyAnswer): Generator<string> {
  const { cutSets } = answer;
  if (cutSets === undefined) return;
  yield "";
  yield `${CUT_SETS}: ${countText(cutSets)}`;
  const rows = cutSets.items.map((item) => [
    figure(item.probability),
    percentage(item.share),
    listed(item, answer, "(no fault)"),
  ]);
  if (rows.length > 0) yield* table([["probability", "share", "faults"], ...rows]);
  yield* cutLines(cutSets);
}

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

function* answerLines(
  answer: AnyAnswer,
  { given, fields, limit, faults }: QueryOptions,
  { hasAssumptions }: TextContext,
): Generator<string> {
  const { support, plausibility, orders, supports, quasiSupports, bounds, terms, degreeMethod, sensitivity } = answer;
  if (!hasAssumptions && !isOfTotal(answer)) yield* verdictLines(answer);
  yield hypothesisLine(answer);
  yield* givenLines(given);
  yield* table([
    ...(support === undefined ? [] : [["support", figure(support), "the chance that the assumptions prove it"]]),
    ...frequencyRows(answer),
    ...(plausibility === undefined
      ? []
      : [["plausibility", figure(plausibility), "the chance that they do not refute it"]]),
    ...priorRows(answer),
    ...(terms === undefined
      ? []
      : [[degreeMethod === "bdd" ? "nodes" : "terms", grouped(terms), `used by ${degreeMethod} for the support`]]),
    ...(bounds === undefined
      ? []
      : [
          [
            "bounds",
            `${bounds.lower} to ${bounds.upper}`,
            bounds.terms === 0 && support === null
              ? "the support is sure to lie between these"
              : `on the support, from ${counted(bounds.terms, "term")}`,
          ],
        ]),
  ]);
  yield* noteLines(answer.notes?.filter((note) => fields !== undefined || !note.startsWith("no plausibility: ")));
  yield* cutSetLines(answer);
  const heading = faults ? CUT_SETS : "Supports (minimal sets of assumptions that prove it)";
  // With `faults`, the supports are the cut sets, which may be listed above already.
  if (supports && !(faults && answer.cutSets)) yield* familyLines(supports, heading, answer, faults);
  if (quasiSupports && !(fields === undefined && quasiSupports.count === supports?.count)) {
    yield* familyLines(
      quasiSupports,
      "Quasi-supports (the same, with sets that contradict the evidence)",
      answer,
      faults,
    );
  }
  if (orders) {
    yield "";
    yield "Orders (how many sets there are of each size):";
    yield* table([["size", "sets"], ...Object.entries(orders).map(([size, count]) => [size, grouped(count)])]);
  }
  if (sensitivity) {
    const rows = sensitivity.map(({ assumption, probability, derivative }) => [
      figure(derivative),
      figure(probability),
      describedName(assumption, answer),
    ]);
    yield "";
    yield "Sensitivity (how fast the support changes with each assumption's probability):";
    yield* limitedTable(["derivative", "probability", "assumption"], rows, limit);
  }
}

function printSensitivity(answer: AnyAnswer): Promise<void> {
  warnOf(answer.notes);
  const rows = (answer.sensitivity ?? []).map(({ assumption, probability, derivative }) => [
    assumption,
    probability,
    derivative,
    descriptionOf(assumption, answer),
  ]);
  return printCsv(["assumption", "probability", "derivative", "description"], rows);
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

export const query: View<QueryOptions, AnyAnswer> = {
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
