import { usage } from "../check.js";
import type { BatchResult, Compiled, CompileOptions, WorkOptions } from "../compile/options.js";
import { FORMATS } from "../formats/format.js";
import { quote, unquote } from "../logic/names.js";
import { commaList } from "../query/flags.js";
import { METHODS } from "../solve/problem.js";
import { counted } from "../text.js";
import { command, JSON_FLAG, MAX_MEMORY, QUEUE, WORKERS } from "./arguments.js";
import { boundsText, rowsText } from "./info.js";
import { exitCodeOf, interruption, notify, printFailure, printResult, warn } from "./output.js";
import { ProgressLine } from "./progress.js";

/** For every command that compiles. */
export const WORK_FLAGS = {
  method: {
    type: "string",
    choices: METHODS,
    describe: "Clause by clause, through a BDD, or a race of both",
    defaultDescription: "auto",
  },
  timeout: { type: "number", requiresArg: true, describe: "Give up on a base after this many seconds" },
  "max-memory": MAX_MEMORY,
  workers: WORKERS,
  verbose: { type: "boolean", describe: "Log the phases, their sizes and the winning strategies" },
} as const;

export function workOptions(args: WorkOptions, progress: ProgressLine): WorkOptions {
  const { method, timeout, maxMemory, workers } = args;
  const log = (line: string): void => {
    progress.clear();
    notify(line);
  };
  return {
    method,
    timeout,
    maxMemory,
    workers,
    signal: interruption(),
    onProgress: progress.show,
    verbose: args.verbose && log,
  };
}

export function printCompiled(result: Compiled, json: boolean | undefined): Promise<void> {
  warn(result.warnings);
  return printResult(result, json, () => [
    `${result.database}: ${counted(result.primeImplicates, "prime implicate")}${boundsText(result)}, ${rowsText(result)}${result.skipped ? " (up to date)" : ""}`,
  ]);
}

export function printBatchResult(result: BatchResult, json: boolean | undefined): Promise<void> {
  if (!("error" in result)) return printCompiled(result, json);
  const { error, file } = result;
  printFailure(error.message.includes(file) ? error : { ...error, message: `${file}: ${error.message}` });
  return printResult(result, json, () => []);
}

function summarise(results: readonly BatchResult[]): void {
  const codes = results.flatMap((result) => ("error" in result ? [exitCodeOf(result.error.code)] : []));
  const skipped = results.filter((result) => "skipped" in result).length;
  const unchanged = skipped > 0 ? `${skipped} up to date, ` : "";
  if (results.length > 1)
    notify(`${results.length - codes.length - skipped} compiled, ${unchanged}${codes.length} failed`);
  if (codes.length > 0) process.exitCode = codes.reduce((a, b) => Math.min(a, b));
}

function parseSettings(values: readonly string[] | undefined): CompileOptions["set"] {
  const settings = new Map<string, boolean>();
  for (const setting of commaList(values) ?? []) {
    const match = /^(.+?)\s*=\s*(true|false)$/i.exec(setting);
    if (match === null) throw usage(`--set takes NAME=true or NAME=false, not ${quote(setting)}`);
    const name = unquote(match[1]) ?? match[1];
    const value = match[2].toLowerCase() === "true";
    if (settings.get(name) === !value) throw usage(`--set makes ${quote(name)} both true and false`);
    settings.set(name, value);
  }
  return Object.fromEntries(settings);
}

export const compileCommand = command({
  command: "compile <files..>",
  describe: "Compile files or folders into databases",
  builder: (yargs) =>
    yargs
      .positional("files", {
        type: "string",
        array: true,
        demandOption: true,
        describe: "Source files, or folders to search",
      })
      .options({
        output: {
          alias: "o",
          type: "string",
          requiresArg: true,
          conflicts: "out-dir",
          describe: "Make one database from all the files together",
        },
        "out-dir": {
          type: "string",
          requiresArg: true,
          describe: "Where each file's database goes",
          defaultDescription: "beside the file",
        },
        force: { type: "boolean", describe: "Replace databases that exist" },
        update: { type: "boolean", describe: "Skip bases whose sources and options are unchanged; replace the others" },
        queue: { ...QUEUE, describe: "Hand the bases to the workers on this Redis URL" },
        format: {
          type: "string",
          choices: FORMATS,
          describe: "The format of the files",
          defaultDescription: "by extension, else content",
        },
        "max-rows": {
          type: "number",
          requiresArg: true,
          describe: "Store at most this many implicates as rows",
          defaultDescription: "all up to 1000000, else under 100 MB",
        },
        "mission-time": {
          type: "number",
          requiresArg: true,
          describe: "Fault trees: the mission time",
          defaultDescription: "8760",
        },
        set: {
          type: "string",
          array: true,
          requiresArg: true,
          describe: "Fault trees: the value of a house event, as NAME=true or NAME=false",
        },
        "fix-certain": { type: "boolean", describe: "Make constants of the assumptions of probability 0 or 1" },
        "normalise-weights": { type: "boolean", describe: "DIMACS: scale each variable's two weights to a sum of 1" },
        reliability: {
          type: "number",
          requiresArg: true,
          describe: "Netlists: the probability that a gate works",
          defaultDescription: "0.99",
        },
        keep: {
          type: "string",
          array: true,
          requiresArg: true,
          describe: "Keep only these proposition literals, such as top,!x,out*",
        },
        hide: {
          type: "string",
          array: true,
          requiresArg: true,
          describe: "Leave these propositions out of the implicates",
        },
        "max-head": {
          type: "number",
          requiresArg: true,
          describe: "Keep only the implicates with at most this many propositions",
        },
        "max-order": {
          type: "number",
          requiresArg: true,
          describe: "Keep only those with at most this many assumptions",
        },
        "cut-off": {
          type: "number",
          requiresArg: true,
          describe: "Keep only those whose assumptions are at least this probable",
        },
        partial: { type: "boolean", describe: "Settle for the widest such bounds that --timeout (60 s) allows" },
        ...WORK_FLAGS,
        json: JSON_FLAG,
      })
      .example("$0 compile alarm.kb", "Write alarm.db beside it")
      .example("$0 compile models --out-dir compiled", "One database for each file in the folder"),
  handler: async (args) => {
    const { files, output, outDir, queue, json, force, update, format, missionTime, reliability, maxRows } = args;
    if (output === "-" || output?.endsWith("/")) throw usage("-o names a database file; for a folder use --out-dir");
    if (files.includes("-")) throw usage("to compile standard input, name /dev/stdin and give -o");
    const progress = new ProgressLine();
    const options: CompileOptions = {
      ...workOptions(args, progress),
      force,
      update,
      format,
      missionTime,
      reliability,
      set: parseSettings(args.set),
      fixCertain: args.fixCertain,
      normaliseWeights: args.normaliseWeights,
      maxRows,
      maxHead: args.maxHead,
      maxOrder: args.maxOrder,
      cutOff: args.cutOff,
      partial: args.partial,
      keep: commaList(args.keep),
      hide: commaList(args.hide),
    };
    if (queue !== undefined && outDir !== undefined)
      warn([{ message: "with --queue, the workers' own --out-dir decides where the databases go" }]);
    const onResult = (result: BatchResult, finished: number, total: number): void => {
      progress.clear();
      progress.count(finished, total);
      void printBatchResult(result, json);
    };
    const each = { ...options, outDir, onResult };
    const run = async (): Promise<Compiled | BatchResult[]> => {
      if (queue !== undefined) {
        const { submit, submitEach } = await import("../queue/submit.js");
        return output === undefined
          ? submitEach(queue, files, { ...each, notify })
          : submit(queue, files, output, { ...options, notify });
      }
      const { compile, compileEach } = await import("../compile/operations.js");
      return output === undefined ? compileEach(files, each) : compile(files, output, options);
    };
    const result = await run().finally(() => progress.clear());
    if (Array.isArray(result)) summarise(result);
    else await printCompiled(result, json);
  },
});
