import { descriptionOf } from "../../questions/descriptions.js";
import type { Importance } from "../../questions/importance.js";
import type { OptionsOf } from "../../questions/index.js";
import { figure } from "../../text.js";
import { printCsv } from "../csv.js";
import { cutLine, describedName, opening, table } from "../text.js";
import { CSV_FLAG, type ViewOf } from "./view.js";

const MEASURES = ["probability", "birnbaum", "criticality", "diagnostic", "raw", "rrw"] as const;

type Options = OptionsOf<"importance">;

const measuresOf = ({ fussellVesely }: Options) =>
  fussellVesely ? ([...MEASURES, "fussellVesely"] as const) : MEASURES;

const unlisted = ({ count, importance }: Importance): string[] => cutLine(count - (importance?.length ?? 0));

function* importanceLines(result: Importance, options: Options): Generator<string> {
  yield* opening(result, options);
  if (result.importance === null) return;
  yield "";
  if (result.count === 0) return yield "The base has no assumptions to rank.";
  yield "Importance, the most critical first (raw and rrw: risk achievement and reduction worth):";
  const rows = result.importance.map((row) => [
    ...measuresOf(options).map((name) => (row[name] === null ? "-" : figure(row[name]))),
    describedName(row.assumption, result),
  ]);
  yield* table([[...measuresOf(options), "assumption"], ...rows]);
  yield* unlisted(result);
}

export const importance: ViewOf<"importance"> = {
  flags: { csv: CSV_FLAG },
  text: importanceLines,
  csv(result, options) {
    const rows = (result.importance ?? []).map((row) => ({
      ...row,
      description: descriptionOf(row.assumption, result),
    }));
    return printCsv(["assumption", ...measuresOf(options), "description"], rows, unlisted(result));
  },
};
