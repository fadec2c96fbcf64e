import { command, listFlags, listOptions, withBase } from "./arguments.js";
import { printResult } from "./output.js";
import { conflictRow, familyLines, givenLines, table } from "./text.js";

export const conflictsCommand = command({
  command: "conflicts <database>",
  describe: "List the minimal sets of assumptions that cannot all hold",
  builder: (yargs) =>
    listFlags(yargs).example("$0 conflicts alarm.db --given '!alarm'", "What does a silent alarm rule out?"),
  handler: (args) =>
    withBase(args, async (base) =>
      printResult(await base.conflicts(listOptions(args)), args.json, ({ conflict, contradictions }) => [
        ...givenLines(args.given),
        ...table([conflictRow(conflict)]),
        ...familyLines(contradictions, "Contradictions (minimal sets of assumptions that cannot all hold)"),
      ]),
    ),
});
