/** Rewords yargs's complaints about a command line, so that they name flags as typed and say what to do. */
import yargs, { type Argv, type CommandModule } from "yargs";
import { isOneEditApart } from "../logic/names.js";
import { camelCase, type Declarations } from "./raw-arguments.js";

type Command = Pick<CommandModule, "command" | "builder">;

const nameOf = ({ command }: Command): string => String(command).split(" ")[0];

function flagsOf({ builder }: Command): string[] {
  const declared = (builder as (parser: Argv) => unknown)(yargs([])) as Declarations;
  const positionals = declared.getGroups()["Positionals:"] ?? [];
  return Object.keys(declared.getOptions().key).filter((name) => !positionals.includes(name));
}

function adviceOnFlag(flag: string, command: Command, commands: readonly Command[]): string[] {
  const owners = commands.filter((other) => flagsOf(other).includes(flag)).map(nameOf);
  if (owners.length > 0) return [`--${flag} is a flag of ${owners.join(", ")}`];
  const meant = flagsOf(command).find((known) => known.length > 1 && isOneEditApart(flag, known));
  return meant === undefined ? [] : [`did you mean --${meant}?`];
}

export function reworded(message: string, args: readonly string[], commands: readonly Command[]): string {
  const text = message.replace(/\s*\n\s*/g, " ");
  const command = commands.find((known) => nameOf(known) === args[0]);
  if (command === undefined) return text;
  const form = `the form is "implicate ${command.command}"`;
  if (text.startsWith("Not enough non-option arguments")) return `an argument is missing; ${form}`;
  const unknown = /^Unknown arguments?: (.*)/.exec(text)?.[1].split(", ");
  if (unknown === undefined)
    return text
      .replace(/^Implications failed: (\S+) -> (\S+)$/, "--$1 needs --$2")
      .replace(/^Arguments (\S+) and (\S+) are mutually exclusive$/, "--$1 and --$2 exclude each other")
      .replace(
        /^Invalid values: Argument: (\S+), Given: ("[^"]*"), Choices: ((?:"[^"]*"(?:, )?)+)$/,
        "--$1 must be one of $3, not $2",
      )
      .replace(/^Not enough arguments following: (\S{2,})$/, "--$1 needs a value");
  // yargs lists an unknown flag a second time, in camel case.
  const typed = unknown.filter((name) => !unknown.some((other) => other !== name && camelCase(other) === name));
  const advice = typed.flatMap((name) => {
    if (args.some((arg) => arg.split("=")[0] === `--${name}`)) return adviceOnFlag(name, command, commands);
    return args.includes(name) ? form : [];
  });
  return [`Unknown argument${typed.length > 1 ? "s" : ""}: ${typed.join(", ")}`, ...new Set(advice)].join("; ");
}
