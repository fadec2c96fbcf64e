/** Makes a command of each question in the table. */

import { createReadStream, statSync } from "node:fs";
import { usage } from "../check.js";
import type { BatchOptions } from "../dispatch/batch/lines.js";
import type { Dispatcher } from "../dispatch/dispatcher.js";
import type { Need } from "../dispatch/source.js";
import { ImplicateError } from "../errors.js";
import { text } from "../options.js";
import { QUESTIONS, type QuestionName, type Request, requestOf } from "../questions/index.js";
import type { Plan } from "../questions/plan.js";
import { BASE, sourceFlags, withBase } from "./base.js";
import { type Command, JSON_FLAG } from "./command.js";
import { warnOf } from "./csv.js";
import { printLines, printResult, warn, write } from "./output.js";
import { terminal } from "./terminal.js";
import { VIEWS } from "./views/index.js";
import { planLines } from "./views/plan.js";
import { layoutOf, type ViewFlags } from "./views/view.js";

interface QuestionArguments extends ViewFlags {
  readonly database: string;
  readonly hypothesis?: string;
}

/** How much of a source to compile. `info` counts the implicates, and asks about every top. */
function needOf({ kind, options }: Request, isBatch: boolean): Need {
  if ("via" in options && (options.via === "index" || options.via === "diagram")) return "implicates";
  return isBatch || kind === "info" ? "many questions" : "one question";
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
    hasThreadToItself: !dispatcher.place.standsForSource,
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
      throw usage('give either a hypothesis or --batch; "implicate symbols" lists the names');
    if (given.plan && args.csv && args.batch !== undefined) throw usage("--csv has no columns for --plan");
    const request = requestOf(kind, args.hypothesis, view.options?.(given, args) ?? given);
    const isBatch = args.batch !== undefined;
    // A batch's timeout is for each line.
    const limits = { workers: args.workers, maxMemory: given.maxMemory, timeout: isBatch ? undefined : given.timeout };
    return withBase({ need: needOf(request, isBatch), args, options: given, ...limits }, async (dispatcher, signal) => {
      if (args.batch !== undefined)
        return printBatch(dispatcher, args.batch, { query: request.options, csv: layoutOf(args) });
      const context = {
        ...args,
        hasAssumptions: dispatcher.runner.current().symbols.some(({ assumption }) => assumption),
        // Reading the tree parses it, and few views need it.
        get hasFeatureTree(): boolean {
          return dispatcher.runner.current().features() !== undefined;
        },
      };
      const asText = (reply: object): Iterable<string> => view.text?.(reply, request.options, context) ?? [];
      const isText = view.text && !args.json && !args.csv;
      let printed: string[] = [];
      const printDegrees = (degrees: object): void => {
        if (printed.length > 0) return;
        printed = [...asText(degrees)];
        void printLines(printed);
      };
      const reply = await dispatcher.ask(
        signal ? { ...request, options: { ...request.options, signal } } : request,
        isText ? printDegrees : undefined,
      );
      if (args.csv) warnOf((reply as { readonly notes?: readonly string[] }).notes);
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
    args: {
      database: BASE,
      ...(hypothesis && { hypothesis: text(hypothesis) }),
      ...view.flags,
      json: JSON_FLAG,
      ...sourceFlags(options),
    },
    options,
    run,
  };
}
