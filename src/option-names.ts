/** How a message names an option: as a flag on the command line, and in camel case in the library and over HTTP. */
import { getEnvironmentData, setEnvironmentData } from "node:worker_threads";

/** Workers inherit this setting from the thread that starts them. */
const USES_FLAGS = "implicate: options are flags";
const IRREGULAR_FLAGS: Readonly<Record<string, string>> = { probabilities: "probability" };

export function nameOptionsAs(style: "flags" | "properties"): void {
  setEnvironmentData(USES_FLAGS, style === "flags");
}

const quoteForShell = (text: string): string => (/^[\w.=-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);

/** `option("maxRows", 0)` is `--max-rows 0` for the command line, and `maxRows: 0` in backticks elsewhere. */
export function option(name: string, value?: true | string | number | readonly string[]): string {
  if (getEnvironmentData(USES_FLAGS) !== true)
    return value === undefined ? `\`${name}\`` : `\`${name}: ${JSON.stringify(value)}\``;
  const flag = `--${IRREGULAR_FLAGS[name] ?? name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  return value === undefined || value === true ? flag : `${flag} ${quoteForShell(String(value))}`;
}
