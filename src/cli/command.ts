/** What a command declares, and how its declared options become flags and are read back from them. */

import type { Argv, Options as YargsFlag } from "yargs";
import { usage } from "../check.js";
import { quote, unquote } from "../logic/names.js";
import { hyphenated } from "../option-names.js";
import { checkOptions, type Option, type Options, onOff, splitAtCommas, text, type ValueOf } from "../options.js";

export interface Flag<Value = unknown> extends Option<Value> {
  /** What else yargs is told: an alias, a heading in the help, or the flags that this one needs or excludes. */
  readonly rules?: Pick<YargsFlag, "alias" | "conflicts" | "implies" | "group">;
  readonly required?: boolean;
}

export type Flags = Readonly<Record<string, Flag>>;

export type Arguments<Own> = {
  readonly [Name in keyof Own]: ValueOf<Own[Name]> | (Own[Name] extends { required: true } ? never : undefined);
};

export interface Command<Own extends Flags = Flags, Given = object> {
  /** The name and the positional arguments, as in `add <database> <formulas..>`. */
  readonly form: string;
  readonly summary: string;
  /** What follows the command's name, and what that does. */
  readonly examples: readonly (readonly [args: string, meaning: string])[];
  /** The positional arguments, and the flags that only the command line has. */
  readonly args: Own;
  /** The options of the library function behind the command. Each becomes a flag. */
  readonly options: Options;
  /** Gives the exit code. */
  run(args: Arguments<Own>, options: Given): Promise<number>;
}

/** Lets the type of `run`'s arguments follow from their declaration. */
export const command = <Own extends Flags, Given>(declared: Command<Own, Given>): Command => declared as Command;

export const required = <Value>(flag: Flag<Value>): Flag<Value> & { required: true } => ({ ...flag, required: true });

export const DATABASE = required(text("A compiled database"));
export const JSON_FLAG = onOff("Print JSON");

export const nameOf = ({ form }: Command): string => form.split(" ")[0];

const flagOf = (name: string, { flag }: Option): string => flag ?? hyphenated(name);

const isPositional = ({ form }: Command, name: string): boolean => form.split(/\W+/).includes(name, 1);

/** Those that can be typed, with their names. */
const typeable = (flags: Flags): [string, Flag][] => Object.entries(flags).filter(([, { schema }]) => schema);

export const flagsOf = (declared: Command): string[] =>
  typeable({ ...declared.options, ...declared.args })
    .filter(([name]) => !isPositional(declared, name))
    .map(([name, flag]) => flagOf(name, flag));

function helpOf({ help, schema }: Flag): string {
  if (schema?.enum) return `${help}: ${schema.enum.join(", ")}`;
  if (schema?.type === "object") return `${help}, as ${pairForm(schema)}; may be repeated`;
  return schema?.type === "array" ? `${help}; may be repeated` : help;
}

const pairForm = (schema: Option["schema"]): string =>
  schema?.additionalProperties?.type === "boolean" ? "NAME=true or NAME=false" : "NAME=VALUE";

/** Tells yargs how to split the command line and what to print as help. The values are checked by `valuesOf`. */
export function describeTo(parser: Argv, declared: Command): Argv {
  for (const [name, flag] of typeable({ ...declared.options, ...declared.args })) {
    const kind = flag.schema?.type;
    const array = kind === "array" || kind === "object";
    const type = kind === "boolean" ? kind : kind === "integer" || kind === "number" ? "number" : "string";
    if (isPositional(declared, name)) parser.positional(name, { type, describe: flag.help, ...(array && { array }) });
    else
      parser.option(flagOf(name, flag), {
        type,
        array,
        requiresArg: type !== "boolean",
        demandOption: flag.required,
        describe: helpOf(flag),
        defaultDescription: flag.byDefault ?? flag.default?.toString(),
        ...flag.rules,
      });
  }
  for (const [args, meaning] of declared.examples) parser.example(`$0 ${nameOf(declared)} ${args}`, meaning);
  return parser;
}

/** Reads NAME=VALUE pairs. Of two numbers for one name the later holds, while true and false for one name are refused. */
function pairsOf(flag: string, { schema }: Option, pairs: readonly string[]): Record<string, string | boolean> {
  const takesTruth = schema?.additionalProperties?.type === "boolean";
  const values = new Map<string, string | boolean>();
  for (const pair of pairs) {
    const match = (takesTruth ? /^(.+)=\s*(true|false)$/i : /^(.+)=(.*)$/s).exec(pair);
    if (match === null) throw usage(`--${flag} takes ${pairForm(schema)}, not ${quote(pair)}`);
    const name = unquote(match[1].trim()) ?? match[1].trim();
    const value = takesTruth ? match[2].toLowerCase() === "true" : match[2];
    if (values.get(name) === !value) throw usage(`--${flag} makes ${quote(name)} both true and false`);
    values.set(name, value);
  }
  return Object.fromEntries(values);
}

/** The checked values of those flags that were given, by their names in camel case. */
export function valuesOf(flags: Flags, parsed: Readonly<Record<string, unknown>>): Record<string, unknown> {
  const values: Record<string, unknown> = {};
  for (const [name, declared] of typeable(flags)) {
    const flag = flagOf(name, declared);
    if (parsed[flag] === undefined) continue;
    const value = declared.commas ? splitAtCommas(parsed[flag] as string[]) : parsed[flag];
    values[name] = declared.schema?.type === "object" ? pairsOf(flag, declared, value as string[]) : value;
  }
  checkOptions(flags, values);
  return values;
}
