import { figure } from "../../text.js";
import { printCsv } from "../csv.js";
import { opening, table } from "../text.js";
import { CSV_FLAG, type ViewOf } from "./view.js";

export const curve: ViewOf<"curve"> = {
  flags: { csv: CSV_FLAG },
  *text(result, options) {
    yield* opening(result, options, [
      ["mean", figure(result.mean), `the average from time 0 to ${result.missionTime}`],
      ["maximum", figure(result.maximum), ""],
    ]);
    if (result.points.length === 0) return;
    yield "";
    const rows = result.points.map(({ time, support }, i) => [
      String(Number(time.toPrecision(10))),
      figure(support),
      time === result.points[i - 1]?.time ? "just after" : "",
    ]);
    yield* table([["time", "support", ""], ...rows]);
  },
  csv: ({ points }) => printCsv(["time", "support"], points),
};
