import { usage } from "../check.js";
import { commaList } from "../query/flags.js";
import { CONFLICT_FIELDS, type ConflictField, type Conflicts } from "../query/types.js";
import { command, fieldsFlag, listFlags, listOptions, SET_FLAGS, withBase } from "./arguments.js";
import { printSets } from "./csv.js";
import { printResult } from "./output.js";
import { familyLines, givenLines, noteLines, priorRows, table } from "./text.js";

function* conflictLines(result: Partial<Conflicts>, faults: boolean | undefined): Generator<string> {
  const meaning = faults
    ? "minimal sets of faults that the evidence rules out, all else being normal"
    : "minimal sets of assumptions that cannot all hold";
  yield* table(priorRows(result));
  yield* noteLines(result.notes);
  if (result.contradictions) yield* familyLines(result.contradictions, `Contradictions (${meaning})`, result, faults);
}

export const conflictsCommand = command({
  command: "conflicts <database>",
  describe: "List the minimal sets of assumptions that cannot all hold",
  builder: (yargs) =>
    listFlags(yargs)
      .options({ fields: fieldsFlag(CONFLICT_FIELDS), ...SET_FLAGS })
      .example("$0 conflicts alarm.db --given '!alarm'", "What does a silent alarm rule out?"),
  handler: (args) =>
    withBase(args, async (base) => {
      const { csv, faults } = args;
      if (csv && args.fields) throw usage("--csv lists the contradictions, and takes no --fields");
      const fields = (csv ? ["contradictions"] : commaList(args.fields)) as ConflictField[] | undefined;
      const conflicts = await base.conflicts({ ...listOptions(args), fields, faults });
      if (csv) return printSets(conflicts.contradictions, conflicts);
      await printResult(conflicts, args.json, () => [...givenLines(args.given), ...conflictLines(conflicts, faults)]);
    }),
});
