/** Runs one command line. */
import yargs from "yargs";
import manifest from "../../package.json" with { type: "json" };
import { usage } from "../check.js";
import { toFailure } from "../errors.js";
import { nameOptionsAs } from "../option-names.js";
import { QUESTION_NAMES } from "../questions/index.js";
import { type Command, describeTo, nameOf, valuesOf } from "./command.js";
import { compileCommand } from "./compile.js";
import { exportCommand } from "./export.js";
import { addCommand, retractCommand } from "./facts.js";
import { reworded } from "./mistakes.js";
import { exitCodeOf, printFailure, write } from "./output.js";
import { questionCommand } from "./question.js";
import { afterParsing, beforeParsing, type Declarations } from "./raw-arguments.js";
import { reportCommand } from "./report.js";
import { serveCommand } from "./serve.js";
import { type Terminal, terminal, withTerminal } from "./terminal.js";
import { verifyCommand } from "./verify.js";
import { workerCommand } from "./worker.js";

const COMMANDS: readonly Command[] = [
  compileCommand,
  ...QUESTION_NAMES.map(questionCommand),
  addCommand,
  retractCommand,
  exportCommand,
  reportCommand,
  verifyCommand,
  serveCommand,
  workerCommand,
];

const IRREGULAR_FLAGS = Object.fromEntries(
  COMMANDS.flatMap(({ options }) =>
    Object.entries(options).flatMap(([name, { flag }]) => (flag ? [[name, flag]] : [])),
  ),
);

const takesFormulas = ({ args, options }: Command): boolean =>
  "hypothesis" in args || "formulas" in args || "given" in options;

async function parseAndRun(args: readonly string[]): Promise<number> {
  const named = COMMANDS.find((known) => nameOf(known) === args[0]);
  const hasFormulas = named !== undefined && takesFormulas(named);
  const parser = yargs()
    .scriptName("implicate")
    .usage(
      "$0 <command>\n\nCompile a knowledge base into its prime implicates, then ask under which assumptions a hypothesis holds, and how probable that is.",
    )
    .parserConfiguration({
      "parse-positional-numbers": false,
      "parse-numbers": false,
      "greedy-arrays": false,
      "dot-notation": false,
      "boolean-negation": false,
    })
    .middleware((parsed): void => afterParsing(args, hasFormulas, parsed, parser as unknown as Declarations), true)
    .example("$0 query alarm.kb burglary --given alarm", "Ask a source file a question")
    .example("$0 compile alarm.kb", "Write alarm.db, for many questions")
    .example("$0 query --help", "Show a command's flags")
    .demandCommand(1, "name a command")
    .recommendCommands()
    .strict()
    .locale("en")
    .version(manifest.version)
    .alias("help", "h")
    .wrap(Math.min(terminal().stdout.columns || 100, 120))
    .fail((message, error) => {
      if (error && error.name !== "YError") throw error;
      throw usage(`${reworded(message, args, named, COMMANDS)} (see --help)`);
    });
  let runChosen: (() => Promise<number>) | undefined;
  for (const known of COMMANDS) {
    const choose = (parsed: Record<string, unknown>): never => {
      runChosen = () => known.run(valuesOf(known.args, parsed), valuesOf(known.options, parsed));
      // If the handler returned, yargs would lay out the command's help, which is slow.
      throw new Error("the parsing is over");
    };
    parser.command(known.form, known.summary, (inner) => describeTo(inner, known), choose);
  }
  let help = "";
  try {
    await parser.parseAsync(beforeParsing(args, hasFormulas), {}, (_error, _parsed, output) => {
      help = output;
    });
  } catch (error) {
    if (runChosen === undefined) throw error;
    return runChosen();
  }
  await write(`${help}\n`);
  return 0;
}

/** Gives the exit code. The terminal and the naming of options belong to the process, so run one at a time. */
export function runCommand(args: readonly string[], on: Terminal): Promise<number> {
  return withTerminal(on, async () => {
    nameOptionsAs("flags", IRREGULAR_FLAGS);
    try {
      return await parseAndRun(args);
    } catch (error) {
      const failure = toFailure(error);
      printFailure(failure);
      return exitCodeOf(failure.code);
    } finally {
      nameOptionsAs("properties");
    }
  });
}
