import type { Curve } from "../../questions/curve.js";
import type { OptionsOf } from "../../questions/index.js";
import { figure } from "../../text.js";
import { printCsv, warnOf } from "../csv.js";
import { givenLines, hypothesisLine, noteLines, table } from "../text.js";
import { CSV_FLAG, type View } from "./view.js";

export const curve: View<OptionsOf<"curve">, Curve> = {
  flags: { csv: CSV_FLAG },
  *text(result, { given }) {
    yield hypothesisLine(result);
    yield* givenLines(given);
    yield* table([
      ["mean", figure(result.mean), `the average from time 0 to ${result.missionTime}`],
      ["maximum", figure(result.maximum), ""],
    ]);
    yield* noteLines(result.notes);
    if (result.points.length === 0) return;
    yield "";
    const rows = result.points.map(({ time, support }, i) => [
      String(Number(time.toPrecision(10))),
      figure(support),
      time === result.points[i - 1]?.time ? "just after" : "",
    ]);
    yield* table([["time", "support", ""], ...rows]);
  },
  csv({ points, notes }) {
    warnOf(notes);
    return printCsv(
      ["time", "support"],
      points.map(({ time, support }) => [time, support]),
    );
  },
};
