import { WORKERS } from "../../pool/options.js";
import { counted, figure } from "../../text.js";
import { printCsv } from "../csv.js";
import { noteLines, opening, table } from "../text.js";
import { CSV_FLAG, type ViewOf } from "./view.js";

export const uncertainty: ViewOf<"uncertainty"> = {
  flags: { csv: CSV_FLAG, workers: WORKERS },
  text: ({ notes, ...result }, options) => [
    ...opening(result, options),
    `An estimate from ${counted(result.trials, "trial")}, with seed ${result.seed}:`,
    ...table([
      ["mean", figure(result.mean)],
      ["standard error", figure(result.standardError)],
      ["standard deviation", figure(result.standardDeviation)],
      ["5% quantile", figure(result.quantiles["0.05"])],
      ["median", figure(result.quantiles["0.5"])],
      ["95% quantile", figure(result.quantiles["0.95"])],
    ]),
    ...noteLines(notes),
  ],
  csv({ hypothesis, trials, seed, mean, standardError, standardDeviation, quantiles, outOfRange }) {
    const row = { hypothesis, trials, seed, mean, standardError, standardDeviation, ...quantiles, outOfRange };
    return printCsv(Object.keys(row), [row]);
  },
};
