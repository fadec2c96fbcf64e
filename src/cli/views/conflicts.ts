import { usage } from "../../check.js";
import type { ConflictOptions, Conflicts } from "../../questions/conflicts.js";
import { printSets } from "../csv.js";
import { familyLines, opening } from "../text.js";
import { SET_FLAGS, type ViewOf } from "./view.js";

function* conflictLines(result: Partial<Conflicts>, options: ConflictOptions): Generator<string> {
  const { faults } = options;
  const meaning = faults
    ? "minimal sets of faults that the evidence rules out, all else being normal"
    : "minimal sets of assumptions that cannot all hold";
  yield* opening(result, options);
  if (result.contradictions) yield* familyLines(result.contradictions, `Contradictions (${meaning})`, result, faults);
}

export const conflicts: ViewOf<"conflicts"> = {
  flags: SET_FLAGS,
  options(given, { csv }) {
    if (csv && given.fields) throw usage("--csv lists the contradictions, and takes no --fields");
    return csv ? { ...given, fields: ["contradictions"] } : given;
  },
  text: conflictLines,
  csv: (reply: Conflicts) => printSets(reply.contradictions, reply),
};
