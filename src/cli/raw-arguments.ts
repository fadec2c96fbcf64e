/** Checks before and after yargs, which takes some formulas for flags, and drops or misreads some values silently. */
import { usage } from "../check.js";

/** A prefix that hides an argument's form from yargs. No real argument holds a NUL. */
const MARK = "\0";

/** What yargs knows of the command being run. Its type declarations leave these methods out. */
export interface Declarations {
  getOptions(): { readonly array: readonly string[] };
  getGroups(): Readonly<Record<string, readonly string[] | undefined>>;
}

const spelled = (name: string): string => (name.length > 1 ? "--" : "-") + name;
export const camelCase = (name: string): string => name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

/**
 * For each argument, what yargs gets in its place. It would take `-7` and `-alarm` for flags, `help` for a request and
 * `true` for a flag's value, and would strip quotes.
 */
function protect(args: readonly string[], hasFormulas: boolean): string[][] {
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

/** `hasFormulas` says whether an argument may be a formula. */
export function beforeParsing(args: readonly string[], hasFormulas: boolean): string[] {
  return args[0] === "help" ? [...args.slice(1), "--help"] : protect(args, hasFormulas).flat();
}

/** Takes the marks off the parsed values, and throws if one of them is not what was typed. */
export function afterParsing(
  args: readonly string[],
  hasFormulas: boolean,
  parsed: Record<string, unknown>,
  declared: Declarations,
): void {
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
  for (const [i, [passed]] of protect(args, hasFormulas).entries()) {
    // Of a group of short flags, only the last can have a value. It is attached in `--limit=5`, and else comes next.
    const flag = /^--([^=]+)(?:=(.*))?$/s.exec(args[i]) ?? /^-[a-z]*([a-z])(?:=?(.+))?$/is.exec(args[i]);
    if (flag === null || !passed?.startsWith("-")) continue;
    const [, name, attached] = flag;
    const next = args[args[i + 1] === "--" ? i + 2 : i + 1];
    const value = parsed[name];
    // yargs reads any value of a switch but `true` as false.
    if (typeof value === "boolean" && attached !== undefined && attached !== "true" && attached !== "false")
      throw usage(`${spelled(name)} takes true, false or no value, not ${JSON.stringify(attached)}`);
    // It accepts a positional's name as a flag, and overwrites that value with the positional's.
    if (isAmong(positionals, name) && ![value].flat().includes(attached ?? next))
      throw usage(`${spelled(name)} would be ignored; give the ${name} without a flag`);
  }
}
