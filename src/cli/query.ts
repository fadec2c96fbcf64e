import { createReadStream, statSync } from "node:fs";
import { texts, usage } from "../check.js";
import { ImplicateError } from "../errors.js";
import { csvHeader, csvRows, descriptionOf } from "../query/batch/csv.js";
import type { BatchOptions } from "../query/batch/lines.js";
import { commaList } from "../query/flags.js";
import {
  type AnyAnswer,
  DEGREE_METHODS,
  type OpenOptions,
  QUERY_FIELDS,
  type QueryField,
  type QueryOptions,
} from "../query/types.js";
import { counted, grouped } from "../text.js";
import { command, fieldsFlag, listFlags, listOptions, SET_FLAGS, WORKERS, withBase } from "./arguments.js";
import { printCsv, warnOf } from "./csv.js";
import { printResult, warn, write } from "./output.js";
import {
  cutLines,
  describedName,
  familyLines,
  figure,
  givenLines,
  hypothesisLine,
  limitedTable,
  noteLines,
  priorRows,
  table,
} from "./text.js";

function* answerLines(answer: AnyAnswer, { given, fields, limit, faults }: QueryOptions): Generator<string> {
  const { support, plausibility, orders, supports, quasiSupports, bounds, terms, degreeMethod, sensitivity } = answer;
  yield hypothesisLine(answer);
  yield* givenLines(texts("given", given));
  yield* table([
    ...(support === undefined ? [] : [["support", figure(support), "the chance that the assumptions prove it"]]),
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
  yield* noteLines(answer.notes);
  const heading = faults
    ? "Cut sets (minimal sets of faults that prove it, all else being normal)"
    : "Supports (minimal sets of assumptions that prove it)";
  if (supports) yield* familyLines(supports, heading, answer, faults);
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

async function printBatch(database: string, file: string, options: BatchOptions, limits: OpenOptions): Promise<void> {
  const [{ Dispatcher }, { runBatch }] = await Promise.all([
    import("../query/dispatch/dispatcher.js"),
    import("../query/batch/batch.js"),
  ]);
  const dispatcher = new Dispatcher(database, limits);
  try {
    const stats = file === "-" ? null : statSync(file, { throwIfNoEntry: false });
    if (stats === undefined || stats?.isDirectory())
      throw new ImplicateError("io", `${file}: ${stats ? "it is a folder" : "no such file"}`);
    const input = file === "-" ? process.stdin : createReadStream(file);
    const failures = await runBatch(dispatcher, options, {
      input,
      write,
      hasThreadToItself: true,
      warn: (message) => warn([{ file, message }]),
    });
    if (failures > 0) process.exitCode = 2;
  } finally {
    await dispatcher.close();
  }
}

export const queryCommand = command({
  command: "query <database> [hypothesis]",
  describe: "Find the supports and the degree of support of a hypothesis",
  builder: (yargs) =>
    listFlags(yargs)
      .positional("hypothesis", { type: "string", describe: "A formula" })
      .options({
        fields: fieldsFlag(QUERY_FIELDS),
        batch: {
          type: "string",
          requiresArg: true,
          describe: "Read one query a line from a file (- is standard input); print JSON Lines",
        },
        "degree-method": {
          type: "string",
          choices: DEGREE_METHODS,
          describe: "How to compute degrees",
          defaultDescription: "bdd",
        },
        bounds: {
          type: "number",
          requiresArg: true,
          describe: "L: bound the support by the first 2L + 1 inclusion-exclusion sums",
        },
        sensitivity: { type: "boolean", describe: "Rank the assumptions by their effect on the support" },
        ...SET_FLAGS,
        workers: WORKERS,
      })
      .example("$0 query alarm.db burglary --given alarm", "How well does the alarm support a burglary?")
      .example("$0 query alarm.db --batch queries.txt --fields support", "Many degrees at once"),
  handler: async (args) => {
    const { hypothesis, batch, degreeMethod, bounds, sensitivity, faults, perSet } = args;
    if ((hypothesis === undefined) === (batch === undefined)) throw usage("give either a hypothesis or --batch");
    const fields = (commaList(args.fields) ?? (perSet ? ["supports"] : undefined)) as QueryField[] | undefined;
    const options: QueryOptions = { ...listOptions(args), degreeMethod, bounds, sensitivity, faults, fields };
    const csv = args.csv ? (perSet ? "per set" : "per query") : undefined;
    if (csv && bounds !== undefined) throw usage("--csv has no columns for --bounds");
    if (csv && sensitivity && (perSet || batch !== undefined))
      throw usage("--csv --sensitivity prints one table, for one hypothesis");
    if (perSet && fields?.some((field) => field !== "supports" && field !== "quasiSupports"))
      throw usage("--per-set has no columns for any field but supports and quasiSupports");
    if (batch !== undefined) return printBatch(args.database, batch, { query: options, csv }, args);
    await withBase(args, async (base) => {
      const answer: AnyAnswer = await base.query(
        hypothesis ?? "",
        csv && sensitivity ? { ...options, fields: [] } : options,
      );
      if (csv === undefined) return printResult(answer, args.json, () => answerLines(answer, options));
      if (sensitivity) return printSensitivity(answer);
      if (perSet) warnOf([answer.supports, answer.quasiSupports].flatMap((family) => (family ? cutLines(family) : [])));
      await write(csvHeader(options, csv) + csvRows(1, answer, options, csv));
    });
  },
});
