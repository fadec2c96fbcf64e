import { WORK_OPTIONS, type WorkOptions } from "../compile/options.js";
import { list } from "../options.js";
import { type Command, command, DATABASE, JSON_FLAG, required } from "./command.js";
import { printCompiled, withReports } from "./compile.js";
import { ProgressLine } from "./progress.js";

function factCommand(action: "add" | "retract", summary: string, example: string): Command {
  return command({
    form: `${action} <database> <formulas..>`,
    summary,
    examples: [["alarm.db alarm", example]],
    args: { database: DATABASE, formulas: required(list<readonly string[]>("One fact each")), json: JSON_FLAG },
    options: WORK_OPTIONS,
    async run({ database, formulas, json }, options: WorkOptions) {
      const progress = new ProgressLine();
      const amend = (await import("../compile/operations.js"))[action];
      const info = await amend(database, formulas, withReports(options, progress)).finally(() => progress.clear());
      await printCompiled({ ...info, warnings: [] }, json);
      return 0;
    },
  });
}

export const addCommand = factCommand("add", "Store observations as facts", "The alarm has gone off");
export const retractCommand = factCommand("retract", "Take stored facts back", "It was a mistake");
