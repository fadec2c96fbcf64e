/** How a message names an option: as a flag on the command line, and in camel case in the library and over HTTP. */
import { getEnvironmentData, setEnvironmentData } from "node:worker_threads";

/** Workers inherit this setting from the thread that starts them. */
const FLAGS = "implicate: the irregular flags, if options are named as flags";

type IrregularFlags = Readonly<Record<string, string | undefined>>;

/** `irregular` gives, by option, the flags that are not its name with hyphens. */
export function nameOptionsAs(style: "flags" | "properties", irregular: IrregularFlags = {}): void {
  setEnvironmentData(FLAGS, style === "flags" && irregular);
}

export const hyphenated = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

const quoteForShell = (text: string): string => (/^[\w.=-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);

/** `option("maxRows", 0)` is `--max-rows 0` for the command line, and `maxRows: 0` in backticks elsewhere. */
export function option(name: string, value?: true | string | number | readonly string[]): string {
  const irregular = getEnvironmentData(FLAGS) as IrregularFlags | false | undefined;
  if (!irregular) return value === undefined ? `\`${name}\`` : `\`${name}: ${JSON.stringify(value)}\``;
  const flag = `--${irregular[name] ?? hyphenated(name)}`;
  return value === undefined || value === true ? flag : `${flag} ${quoteForShell(String(value))}`;
}
