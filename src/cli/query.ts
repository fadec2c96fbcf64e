import { createReadStream, statSync } from "node:fs";
import { texts, usage } from "../check.js";
import { ImplicateError } from "../errors.js";
import { quoteName } from "../logic/names.js";
import { csvHeader, csvRow } from "../query/batch/csv.js";
import type { BatchOptions } from "../query/batch/lines.js";
import { commaList } from "../query/flags.js";
import {
  type Answer,
  DEGREE_METHODS,
  type OpenOptions,
  QUERY_FIELDS,
  type QueryField,
  type QueryOptions,
} from "../query/types.js";
import { counted, grouped } from "../text.js";
import { command, fieldsFlag, listFlags, listOptions, WORKERS, withBase } from "./arguments.js";
import { printResult, warn, write } from "./output.js";
import { conflictRow, familyLines, figure, givenLines, limitedTable, noteLines, table } from "./text.js";

function* answerLines(answer: Partial<Answer>, { given, fields, limit }: QueryOptions): Generator<string> {
  const { support, plausibility, conflict, supports, quasiSupports, bounds, terms, degreeMethod, sensitivity } = answer;
  yield `Hypothesis: ${answer.hypothesis}`;
  yield* givenLines(texts("given", given));
  yield* table([
    ...(support === undefined ? [] : [["support", figure(support), "the chance that the assumptions prove it"]]),
    ...(plausibility === undefined
      ? []
      : [["plausibility", figure(plausibility), "the chance that they do not refute it"]]),
    ...(conflict === undefined ? [] : [conflictRow(conflict)]),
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
  if (supports) yield* familyLines(supports, "Supports (minimal sets of assumptions that prove it)");
  if (quasiSupports && !(fields === undefined && quasiSupports.count === supports?.count)) {
    yield* familyLines(quasiSupports, "Quasi-supports (the same, with sets that contradict the evidence)");
  }
  if (sensitivity) {
    const rows = sensitivity.map(({ assumption, probability, derivative }) => [
      figure(derivative),
      figure(probability),
      quoteName(assumption),
    ]);
    yield "";
    yield "Sensitivity (how fast the support changes with each assumption's probability):";
    yield* limitedTable(["derivative", "probability", "assumption"], rows, limit);
  }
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
        csv: { type: "boolean", conflicts: "json", describe: "Print CSV for a spreadsheet" },
        workers: WORKERS,
      })
      .example("$0 query alarm.db burglary --given alarm", "How well does the alarm support a burglary?")
      .example("$0 query alarm.db --batch queries.txt --fields support", "Many degrees at once"),
  handler: async (args) => {
    const { hypothesis, batch, degreeMethod, bounds, sensitivity } = args;
    if ((hypothesis === undefined) === (batch === undefined)) throw usage("give either a hypothesis or --batch");
    const options: QueryOptions = {
      ...listOptions(args),
      degreeMethod,
      bounds,
      sensitivity,
      fields: commaList(args.fields) as QueryField[] | undefined,
    };
    if (args.csv && (bounds !== undefined || sensitivity))
      throw usage("--csv has no columns for --bounds or --sensitivity");
    if (batch !== undefined) return printBatch(args.database, batch, { query: options, csv: args.csv }, args);
    await withBase(args, async (base) => {
      const answer = await base.query(hypothesis ?? "", options);
      await (args.csv
        ? write(csvHeader(options) + csvRow(1, answer, options))
        : printResult(answer, args.json, () => answerLines(answer, options)));
    });
  },
});
