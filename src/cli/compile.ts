import { usage } from "../check.js";
import {
  BATCH_OPTIONS,
  type BatchOptions,
  type BatchResult,
  type Compiled,
  type WorkOptions,
} from "../compile/options.js";
import { list, text } from "../options.js";
import { counted } from "../text.js";
import { command, JSON_FLAG, required } from "./command.js";
import { exitCodeOf, notify, printFailure, printResult, warn } from "./output.js";
import { ProgressLine } from "./progress.js";
import { interruption } from "./terminal.js";
import { boundsText, rowsText } from "./views/info.js";

/** Connects a compile to the terminal: its progress, its log and Ctrl-C. */
export function withReports<Options extends WorkOptions>(options: Options, progress: ProgressLine): Options {
  const log = (line: string): void => {
    progress.clear();
    notify(line);
  };
  return { ...options, signal: interruption(), onProgress: progress.show, verbose: options.verbose && log };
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

/** Gives the exit code. */
function summarise(results: readonly BatchResult[]): number {
  const codes = results.flatMap((result) => ("error" in result ? [exitCodeOf(result.error.code)] : []));
  const skipped = results.filter((result) => "skipped" in result).length;
  const unchanged = skipped > 0 ? `${skipped} up to date, ` : "";
  if (results.length > 1)
    notify(`${results.length - codes.length - skipped} compiled, ${unchanged}${codes.length} failed`);
  return codes.length > 0 ? codes.reduce((a, b) => Math.min(a, b)) : 0;
}

export const compileCommand = command({
  form: "compile <files..>",
  summary: "Compile files or folders into databases",
  examples: [
    ["alarm.kb", "Write alarm.db beside it"],
    ["models --out-dir compiled", "One database for each file in the folder"],
  ],
  args: {
    files: required(list<readonly string[]>("Source files, or folders to search")),
    output: { ...text("Make one database from all the files together"), rules: { alias: "o", conflicts: "out-dir" } },
    queue: text("Hand the bases to the workers on this Redis URL"),
    json: JSON_FLAG,
  },
  options: BATCH_OPTIONS,
  async run({ files, output, queue, json }, { outDir, ...given }: BatchOptions) {
    if (output === "-" || output?.endsWith("/")) throw usage("-o names a database file; for a folder use --out-dir");
    if (files.includes("-")) throw usage("to compile standard input, name /dev/stdin and give -o");
    const progress = new ProgressLine();
    const options = withReports(given, progress);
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
    if (Array.isArray(result)) return summarise(result);
    await printCompiled(result, json);
    return 0;
  },
});
