import { grouped } from "../text.js";
import { VERIFY_OPTIONS } from "../verify/options.js";
import type { Check, Verification } from "../verify/report.js";
import { command, DATABASE, JSON_FLAG } from "./command.js";
import { printResult } from "./output.js";
import { interruption } from "./terminal.js";
import { table } from "./text.js";

function checkRows({ name, status, covered, faults, faultCount }: Check): string[][] {
  const more = faultCount > faults.length ? [`and ${grouped(faultCount - faults.length)} more`] : [];
  return [[name, status, covered], ...[...faults, ...more].map((fault) => ["", "", `- ${fault}`])];
}

function verificationLines({ database, checks }: Verification): string[] {
  const tally = ["passed", "failed", "skipped"].map(
    (status) => `${checks.filter((check) => check.status === status).length} ${status}`,
  );
  return [...table(checks.flatMap(checkRows)), `${database}: ${tally.join(", ")}`];
}

export const verifyCommand = command({
  form: "verify <database>",
  summary: "Check a database against itself and its statements",
  examples: [["alarm.db --full", "Run every check; exit 1 if one fails"]],
  args: { database: DATABASE, json: JSON_FLAG },
  options: VERIFY_OPTIONS,
  async run({ database, json }, options: object) {
    const { verify } = await import("../verify/verify.js");
    const result = await verify(database, { ...options, signal: interruption() });
    await printResult(result, json, verificationLines);
    return result.ok ? 0 : 1;
  },
});
