/** Checks before and after yargs, which takes some formulas for flags, and drops or misreads some values silently. */
import { usage } from "../check.js";

/** A prefix that hides an argument's form from yargs. No real argument holds a NUL. */
const MARK = "\0";

interface CommandLine {
  readonly args: readonly string[];
  /** Whether an argument may be a formula. */
  readonly hasFormulas: boolean;
}

/** What yargs knows of the command being run. Its type declarations leave these methods out. */
export interface Declarations {
  getOptions(): { readonly array: readonly string[] };
  getGroups(): Readonly<Record<string, readonly string[] | undefined>>;
}

/** A flag as it was typed. */
interface Flag {
  readonly name: string;
  /** The value in the same argument, as in `--limit=5`. */
  readonly attached: string | undefined;
  readonly next: string | undefined;
}

const spelled = (name: string): string => (name.length > 1 ? "--" : "-") + name;
export const camelCase = (name: string): string => name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

/**
 * For each argument, what yargs gets in its place. It would take `-7` and `-alarm` for flags, `help` for a request and
 * `true` for a flag's value, and would strip quotes.
 */
function protect({ args, hasFormulas }: CommandLine): string[][] {
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  const fragile = hasFormulas ? /^["']|^-(?!-\w)|^(help|true|false)$/ : /^["']|^-$/;
  return args.map((arg, i) => {
    // An unset shell variable would otherwise be read as the number 0.
    if (/^(--[\w-]+=)?\s*$/.test(arg))
      throw usage(`the argument ${arg.trim() || `after ${args[i - 1] ?? "implicate"}`} is empty`);
    if (i >= end) return i === end ? [] : [MARK + arg];
    const assigned = /^(--[\w-]+)=(["'-].*)$/s.exec(arg);
    if (assigned !== null) return [assigned[1], MARK + assigned[2]];
    const isLiteral = args[i - 1] === "--keep" && /^-[^-]/.test(arg);
    return isLiteral || (fragile.test(arg) && !(arg === "-h" && i === 1)) ? [MARK + arg] : [arg];
  });
}

export function beforeParsing(line: CommandLine): string[] {
  const { args } = line;
  return args[0] === "help" ? [...args.slice(1), "--help"] : protect(line).flat();
}

/** Of a group of short flags, only the last can have a value, so only that one is listed. */
function flagsOf(line: CommandLine): Flag[] {
  const { args } = line;
  const passed = protect(line);
  return args.flatMap((arg, i) => {
    if (!passed[i][0]?.startsWith("-")) return [];
    const match = /^--([^=]+)(?:=(.*))?$/s.exec(arg) ?? /^-[a-z]*([a-z])(?:=?(.+))?$/is.exec(arg);
    const next = args[args[i + 1] === "--" ? i + 2 : i + 1];
    return match === null ? [] : [{ name: match[1], attached: match[2], next }];
  });
}

/** Takes the marks off the parsed values, and throws if one of them is not what was typed. */
export function afterParsing(line: CommandLine, parsed: Record<string, unknown>, declared: Declarations): void {
  const { array } = declared.getOptions();
  const positionals = declared.getGroups()["Positionals:"] ?? [];
  const isAmong = (names: readonly string[], name: string): boolean => names.map(camelCase).includes(camelCase(name));
  const restore = (value: unknown): unknown =>
    typeof value === "string" && value.startsWith(MARK) ? value.slice(1) : value;
  for (const [name, value] of Object.entries(parsed)) {
    if (Array.isArray(value) && name !== "_" && !isAmong(array, name))
      throw usage(`${spelled(name)} was given more than once`);
    parsed[name] = Array.isArray(value) ? value.map(restore) : restore(value);
  }
  for (const { name, attached, next } of flagsOf(line)) {
    const value = parsed[name];
    // yargs reads any value of a switch but `true` as false.
    if (typeof value === "boolean" && attached !== undefined && attached !== "true" && attached !== "false")
      throw usage(`${spelled(name)} takes true, false or no value, not ${JSON.stringify(attached)}`);
    // It accepts a positional's name as a flag, and overwrites that value with the positional's.
    if (isAmong(positionals, name) && ![value].flat().includes(attached ?? next))
      throw usage(`${spelled(name)} would be ignored; give the ${name} without a flag`);
  }
}
