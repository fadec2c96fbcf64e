/** Makes a command of each question in the table. */

import { createReadStream, statSync } from "node:fs";
import { checkPath, usage } from "../check.js";
import type { BatchOptions } from "../dispatch/batch/lines.js";
import type { Dispatcher } from "../dispatch/dispatcher.js";
import type { OpenOptions } from "../dispatch/options.js";
import { ImplicateError } from "../errors.js";
import { text } from "../options.js";
import { QUESTIONS, type QuestionName, type Request, requestOf } from "../questions/index.js";
import type { Plan } from "../questions/plan.js";
import { type Command, DATABASE, JSON_FLAG } from "./command.js";
import { printLines, printResult, warn, write } from "./output.js";
import { terminal } from "./terminal.js";
import { VIEWS } from "./views/index.js";
import { planLines } from "./views/plan.js";
import { layoutOf, type ViewFlags } from "./views/view.js";

interface QuestionArguments extends ViewFlags {
  readonly database: string;
  readonly hypothesis?: string;
}

/** Every question's command opens its base here. */
export async function withBase<Result>(
  database: string,
  limits: OpenOptions,
  work: (dispatcher: Dispatcher) => Promise<Result>,
): Promise<Result> {
  checkPath(database);
  const { Dispatcher } = await import("../dispatch/dispatcher.js");
  const dispatcher = new Dispatcher(database, limits);
  try {
    return await work(dispatcher);
  } finally {
    await dispatcher.close();
  }
}

/** Gives the exit code. */
async function printBatch(dispatcher: Dispatcher, file: string, options: BatchOptions): Promise<number> {
  const { runBatch } = await import("../dispatch/batch/batch.js");
  const stats = file === "-" ? null : statSync(file, { throwIfNoEntry: false });
  if (stats === undefined || stats?.isDirectory())
    throw new ImplicateError("io", `${file}: ${stats ? "it is a folder" : "no such file"}`);
  const failures = await runBatch(dispatcher, options, {
    input: file === "-" ? terminal().stdin : createReadStream(file),
    write,
    hasThreadToItself: true,
    warn: (message) => warn([{ file, message }]),
  });
  return failures > 0 ? 2 : 0;
}

/** The lines, less those at their start that have been printed. */
function* after(printed: readonly string[], lines: Iterable<string>): Generator<string> {
  let same = 0;
  for (const line of lines) {
    if (line === printed[same]) same++;
    else {
      same = printed.length;
      yield line;
    }
  }
}

export function questionCommand(kind: QuestionName): Command {
  const { summary, examples, hypothesis, options } = QUESTIONS[kind];
  const view = VIEWS[kind] ?? {};
  const takesBatch = view.flags?.batch !== undefined;
  const run = (typed: object, given: Request["options"]): Promise<number> => {
    const args = typed as QuestionArguments;
    if (takesBatch && (args.hypothesis === undefined) === (args.batch === undefined))
      throw usage("give either a hypothesis or --batch");
    if (given.plan && args.csv && args.batch !== undefined) throw usage("--csv has no columns for --plan");
    const request = requestOf(kind, args.hypothesis, view.options?.(given, args) ?? given);
    return withBase(args.database, { workers: args.workers, maxMemory: given.maxMemory }, async (dispatcher) => {
      if (args.batch !== undefined)
        return printBatch(dispatcher, args.batch, { query: request.options, csv: layoutOf(args) });
      const asText = (reply: object): Iterable<string> => view.text?.(reply, request.options, args) ?? [];
      const isText = view.text && !args.json && !args.csv;
      let printed: string[] = [];
      const printDegrees = (degrees: object): void => {
        if (printed.length > 0) return;
        printed = [...asText(degrees)];
        void printLines(printed);
      };
      const reply = await dispatcher.ask(request, isText ? printDegrees : undefined);
      if (given.plan) await printResult(reply as Plan, args.json, planLines);
      else if (args.csv) await view.csv?.(reply, request.options, args);
      else await printResult(reply, !isText, () => after(printed, asText(reply)));
      return 0;
    });
  };
  return {
    form: `${kind} <database>${hypothesis === undefined ? "" : takesBatch ? " [hypothesis]" : " <hypothesis>"}`,
    summary,
    examples,
    args: { database: DATABASE, ...(hypothesis && { hypothesis: text(hypothesis) }), ...view.flags, json: JSON_FLAG },
    options,
    run,
  };
}
