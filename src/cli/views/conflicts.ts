import { usage } from "../../check.js";
import type { ConflictOptions, Conflicts } from "../../questions/conflicts.js";
import { printSets } from "../csv.js";
import { familyLines, givenLines, noteLines, priorRows, table } from "../text.js";
import { SET_FLAGS, type View } from "./view.js";

function* conflictLines(result: Partial<Conflicts>, { given, faults }: ConflictOptions): Generator<string> {
  const meaning = faults
    ? "minimal sets of faults that the evidence rules out, all else being normal"
    : "minimal sets of assumptions that cannot all hold";
  yield* givenLines(given);
  yield* table(priorRows(result));
  yield* noteLines(result.notes);
  if (result.contradictions) yield* familyLines(result.contradictions, `Contradictions (${meaning})`, result, faults);
}

export const conflicts: View<ConflictOptions, Partial<Conflicts>> = {
  flags: SET_FLAGS,
  options(given, { csv }) {
    if (csv && given.fields) throw usage("--csv lists the contradictions, and takes no --fields");
    return csv ? { ...given, fields: ["contradictions"] } : given;
  },
  text: conflictLines,
  csv: (reply: Conflicts) => printSets(reply.contradictions, reply),
};
