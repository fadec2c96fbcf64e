import { EXPORT_OPTIONS, type ExportOptions } from "../dispatch/options.js";
import { onOff } from "../options.js";
import { command, DATABASE } from "./command.js";
import { printLines, warn } from "./output.js";
import { boundsText } from "./views/info.js";

const FIELD_IS_LOST =
  "a .kb file cannot say which literals were kept (the production field): compiled again, this one answers wrongly about those left out; DIMACS can say it";

export const exportCommand = command({
  form: "export <database>",
  summary: "Print all prime implicates as DIMACS or .kb",
  examples: [["alarm.db --format kb", "The implicates as rules that compile again"]],
  args: {
    database: DATABASE,
    json: { ...onOff("Print JSON Lines, one implicate a line"), rules: { conflicts: "format" } },
  },
  options: EXPORT_OPTIONS,
  async run({ database, json }, options: ExportOptions) {
    const base = await (await import("../dispatch/knowledge-base.js")).open(database);
    try {
      const info = await base.info({ tops: false });
      if (boundsText(info))
        warn([{ message: `these are only the implicates${boundsText(info)}, which say less than the base` }]);
      if (options.format === "kb" && info.hiddenLiterals > 0) warn([{ message: FIELD_IS_LOST }]);
      await printLines(base.export(json ? { ...options, format: "json" } : options));
      return 0;
    } finally {
      await base.close();
    }
  },
});
