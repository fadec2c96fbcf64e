/** A report as one HTML document. Its parts are a bundle of their own, which loads on first use. */
import { createRequire } from "node:module";
import { checkOptions, seconds, type Values, whole, withDefault, withDefaults } from "../options.js";
import { COMMON_OPTIONS } from "../questions/options.js";
import type { Askable, Contents } from "./contents.js";

export const REPORT_OPTIONS = {
  limit: withDefault(whole("The most rows in each list", { minimum: 1 }), 15),
  timeout: withDefault(seconds("Seconds for all the questions together"), 60),
  signal: COMMON_OPTIONS.signal,
};

export interface ReportOptions extends Values<typeof REPORT_OPTIONS> {}

/** Every report starts with this. */
export const REPORT_START = "<!doctype html>\n<!-- implicate report -->\n";

export async function report(base: Askable, options: ReportOptions): Promise<string> {
  checkOptions(REPORT_OPTIONS, options);
  const settings = withDefaults(REPORT_OPTIONS, options);
  // Every command loads the options above, and most have no need of the store.
  const { gather } = await import("./contents.js");
  const contents = await gather(base, settings);
  // The path holds both from the source and from the bundles.
  const parts: { html(contents: Contents, limit: number): string } = createRequire(import.meta.url)(
    "../../dist/lib/report.cjs",
  );
  return `${REPORT_START}${parts.html(contents, settings.limit)}\n`;
}
