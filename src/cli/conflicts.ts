import { commaList } from "../query/flags.js";
import { CONFLICT_FIELDS, type ConflictField, type Conflicts } from "../query/types.js";
import { command, fieldsFlag, listFlags, listOptions, withBase } from "./arguments.js";
import { printResult } from "./output.js";
import { conflictRow, familyLines, givenLines, noteLines, table } from "./text.js";

function* conflictLines({ conflict, contradictions, notes }: Partial<Conflicts>): Generator<string> {
  if (conflict !== undefined) yield* table([conflictRow(conflict)]);
  yield* noteLines(notes);
  if (contradictions)
    yield* familyLines(contradictions, "Contradictions (minimal sets of assumptions that cannot all hold)");
}

export const conflictsCommand = command({
  command: "conflicts <database>",
  describe: "List the minimal sets of assumptions that cannot all hold",
  builder: (yargs) =>
    listFlags(yargs)
      .options({ fields: fieldsFlag(CONFLICT_FIELDS) })
      .example("$0 conflicts alarm.db --given '!alarm'", "What does a silent alarm rule out?"),
  handler: (args) =>
    withBase(args, async (base) => {
      const fields = commaList(args.fields) as ConflictField[] | undefined;
      const conflicts = await base.conflicts({ ...listOptions(args), fields });
      await printResult(conflicts, args.json, () => [...givenLines(args.given), ...conflictLines(conflicts)]);
    }),
});
