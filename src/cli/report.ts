import { createReadStream, fstatSync, type Stats, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { text as readText } from "node:stream/consumers";
import { usage } from "../check.js";
import { ImplicateError } from "../errors.js";
import { onOff, text } from "../options.js";
import { REPORT_OPTIONS, REPORT_START, type ReportOptions, report } from "../report/report.js";
import { BASE, sourceFlags, withBase } from "./base.js";
import { command, required } from "./command.js";
import { printLines } from "./output.js";

const isSameFile = (a: Stats, b?: Stats): boolean => a.ino === b?.ino && a.dev === b.dev;

async function checkOutput(output: string, database: string, force?: boolean): Promise<void> {
  const [found, folder, base] = [output, dirname(output), database].map((path) =>
    statSync(path, { throwIfNoEntry: false }),
  );
  if (output === "" || output === "-" || found?.isDirectory()) throw usage("-o names an HTML file");
  if (!folder) throw new ImplicateError("io", `${dirname(output)}: no such folder`);
  if (found && isSameFile(found, base)) throw usage("-o names the base itself");
  if (force || !found?.size) return;
  if ((await readText(createReadStream(output, { end: REPORT_START.length - 1 }))) !== REPORT_START)
    throw usage(`${output} exists and is not a report; --force overwrites it`);
}

export const reportCommand = command({
  form: "report <database>",
  summary: "Write the results as one HTML file, to send or print",
  examples: [["cooling.db -o cooling.html", "The cut sets, importance and more"]],
  args: {
    database: BASE,
    output: required({ ...text("The HTML file to write"), rules: { alias: "o" } }),
    force: onOff("Overwrite a file that is not a report"),
    ...sourceFlags(REPORT_OPTIONS),
  },
  options: REPORT_OPTIONS,
  async run(args, options: ReportOptions) {
    const { database, output, force } = args;
    await checkOutput(output, database, force);
    const opening = { need: "many questions", args, options, timeout: options.timeout } as const;
    writeFileSync(output, await withBase(opening, (dispatcher, signal) => report(dispatcher, { ...options, signal })));
    // With `-o /dev/stdout`, the line would become part of the report.
    if (!isSameFile(statSync(output), fstatSync(1))) await printLines([`${output}: a report on ${database}`]);
    return 0;
  },
});
