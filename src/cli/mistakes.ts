/** Rewords yargs's complaints about a command line, so that they name flags as typed and say what to do. */
import { existsSync, statSync } from "node:fs";
import { isOneEditApart } from "../logic/names.js";
import { type Command, flagsOf, nameOf } from "./command.js";
import { camelCase } from "./raw-arguments.js";

function adviceOnFlag(flag: string, command: Command, commands: readonly Command[]): string[] {
  const owners = commands.filter((other) => flagsOf(other).includes(flag)).map(nameOf);
  if (owners.length > 0) return [`--${flag} is a flag of ${owners.join(", ")}`];
  const meant = [...flagsOf(command), "help", "version"].find((known) => isOneEditApart(flag, known));
  return meant === undefined ? [] : [`did you mean --${meant}?`];
}

/** For a line that starts with a file. yargs would take a short name such as `a.kb` for a misspelt command. */
function adviceOnFile(path = ""): string | undefined {
  const exists = existsSync(path);
  if (!exists && !/^[^-].*\.\w+$/.test(path)) return undefined;
  const command = exists && statSync(path).isDirectory() ? "compile" : "info";
  return `Unknown argument: ${path}; a command comes first: try "implicate ${command} ${path}"`;
}

export function reworded(
  message: string,
  args: readonly string[],
  command: Command | undefined,
  commands: readonly Command[],
): string {
  const text = message.replace(/\s*\n\s*/g, " ");
  if (command === undefined) return adviceOnFile(args[0]) ?? text;
  const form = `the form is "implicate ${command.form}"`;
  if (text.startsWith("Not enough non-option arguments")) return `an argument is missing; ${form}`;
  const unknown = /^Unknown arguments?: (.*)/.exec(text)?.[1].split(", ");
  if (unknown === undefined)
    return (
      text
        // yargs has the second wording where it finds its file of English messages.
        .replace(/^(?:Implications failed|Missing dependent arguments): (\S+) -> (\S+)$/, "--$1 needs --$2")
        .replace(/^Arguments (\S+) and (\S+) are mutually exclusive$/, "--$1 and --$2 exclude each other")
        .replace(/^Not enough arguments following: (\S{2,})$/, "--$1 needs a value")
    );
  // yargs lists an unknown flag a second time, in camel case.
  const typed = unknown.filter((name) => !unknown.some((other) => other !== name && camelCase(other) === name));
  const advice = typed.flatMap((name) => {
    if (args.some((arg) => arg.split("=")[0] === `--${name}`)) return adviceOnFlag(name, command, commands);
    return args.includes(name) ? form : [];
  });
  return [`Unknown argument${typed.length > 1 ? "s" : ""}: ${typed.join(", ")}`, ...new Set(advice)].join("; ");
}
