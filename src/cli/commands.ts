import yargs, { type CommandModule } from "yargs";
import manifest from "../../package.json" with { type: "json" };
import { usage } from "../check.js";
import { compileCommand } from "./compile.js";
import { conflictsCommand } from "./conflicts.js";
import { diagnoseCommand } from "./diagnose.js";
import { explainCommand } from "./explain.js";
import { exportCommand } from "./export.js";
import { addCommand, retractCommand } from "./facts.js";
import { impliedCommand } from "./implied.js";
import { importanceCommand } from "./importance.js";
import { infoCommand } from "./info.js";
import { reworded } from "./mistakes.js";
import { queryCommand } from "./query.js";
import { afterParsing, beforeParsing, type Declarations } from "./raw-arguments.js";
import { serveCommand } from "./serve.js";
import { verifyCommand } from "./verify.js";
import { workerCommand } from "./worker.js";

const COMMANDS = [
  compileCommand,
  queryCommand,
  conflictsCommand,
  diagnoseCommand,
  explainCommand,
  importanceCommand,
  impliedCommand,
  addCommand,
  retractCommand,
  infoCommand,
  exportCommand,
  verifyCommand,
  serveCommand,
  workerCommand,
] as CommandModule[];

export async function runCommand(args: readonly string[]): Promise<void> {
  const parser = yargs(beforeParsing(args));
  await parser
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
    .middleware((parsed) => afterParsing(args, parsed, parser as unknown as Declarations), true)
    .command(COMMANDS)
    .example("$0 compile alarm.kb", "Write alarm.db")
    .example("$0 query alarm.db burglary --given alarm", "Ask it a question")
    .demandCommand(1, "name a command")
    .recommendCommands()
    .strict()
    .locale("en")
    .version(manifest.version)
    .alias("help", "h")
    .wrap(Math.min(process.stdout.columns || 100, 120))
    .fail((message, error) => {
      throw error?.name === "YError" || !error ? usage(`${reworded(message, args, COMMANDS)} (see --help)`) : error;
    })
    .parseAsync();
}
