import { command, DATABASE, MAX_SIZE, withBase } from "./arguments.js";
import { boundsText } from "./info.js";
import { printLines, warn } from "./output.js";

export const exportCommand = command({
  command: "export <database>",
  describe: "Print all prime implicates as DIMACS or .kb",
  builder: (yargs) =>
    yargs
      .positional("database", DATABASE)
      .options({
        format: {
          type: "string",
          choices: ["dimacs", "kb", "json"] as const,
          defaultDescription: "dimacs",
          describe: "What to print",
        },
        json: { type: "boolean", conflicts: "format", describe: "Print JSON Lines, one implicate a line" },
        "max-size": MAX_SIZE,
      })
      .example("$0 export alarm.db --format kb", "The implicates as rules that compile again"),
  handler: ({ database, format, json, maxSize }) =>
    withBase({ database }, async (base) => {
      const info = await base.info({ tops: false });
      if (boundsText(info))
        warn([{ message: `these are only the implicates${boundsText(info)}, which say less than the base` }]);
      if (format === "kb" && info.hiddenLiterals > 0) {
        warn([
          {
            message:
              "a .kb file cannot say which literals were kept (the production field): compiled again, this one answers wrongly about those left out; DIMACS can say it",
          },
        ]);
      }
      await printLines(base.export({ format: json ? "json" : format, maxSize }));
    }),
});
