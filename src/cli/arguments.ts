/** Options that several commands share. */

import type { Argv, CommandModule } from "yargs";
import { usage } from "../check.js";
import { unquote } from "../logic/names.js";
import type { KnowledgeBase } from "../query/dispatch/knowledge-base.js";
import { limitOf } from "../query/flags.js";
import { type ListOptions, type RankingOptions, ROUTES } from "../query/types.js";

/** Lets the handler's argument type follow from the builder. */
export const command = <Args>(module: CommandModule<object, Args>): CommandModule<object, Args> => module;

export const DATABASE = { type: "string", demandOption: true, describe: "A compiled database" } as const;
export const JSON_FLAG = { type: "boolean", describe: "Print JSON" } as const;
export const QUEUE = { type: "string", requiresArg: true } as const;
export const WORKERS = {
  type: "number",
  requiresArg: true,
  describe: "Worker threads",
  defaultDescription: "one for each core",
} as const;
export const MAX_SIZE = {
  type: "number",
  requiresArg: true,
  describe: "List only sets of at most this many literals",
} as const;

export const MAX_MEMORY = {
  type: "number",
  requiresArg: true,
  describe: "Megabytes for diagrams, rows and lists",
  defaultDescription: "half the machine's",
} as const;

export const fieldsFlag = (fields: readonly string[]) =>
  ({ type: "string", array: true, requiresArg: true, describe: `Compute only some of ${fields.join(", ")}` }) as const;

export const CSV_FLAG = { type: "boolean", conflicts: "json", describe: "Print CSV for a spreadsheet" } as const;

/** For the questions whose answers are lists of sets. */
export const SET_FLAGS = {
  faults: { type: "boolean", describe: "List minimal sets of faults, all else being normal" },
  csv: CSV_FLAG,
  "per-set": { type: "boolean", implies: "csv", describe: "With --csv: a row for each set" },
} as const;

const QUESTION_FLAGS = {
  given: { type: "string", array: true, requiresArg: true, describe: "Take a formula as a fact; may be repeated" },
  limit: {
    type: "number",
    requiresArg: true,
    describe: "Items in a list; 0 gives counts only",
    defaultDescription: "20",
  },
  all: { type: "boolean", describe: "List every item" },
  via: { type: "string", choices: ROUTES, describe: "Where to read the implicates", defaultDescription: "auto" },
  probability: {
    type: "string",
    array: true,
    requiresArg: true,
    describe: "NAME=VALUE: another probability for an assumption; may be repeated",
  },
  timeout: {
    type: "number",
    requiresArg: true,
    describe: "Give up on a question after this many seconds",
    defaultDescription: "60 for a search",
  },
  "max-memory": MAX_MEMORY,
  json: JSON_FLAG,
} as const;

export interface ListArgs extends Omit<ListOptions, "given" | "signal"> {
  readonly database: string;
  readonly given?: readonly string[];
  readonly probability?: readonly string[];
  readonly json?: boolean;
}

export function questionFlags(yargs: Argv): Argv<ListArgs> {
  return yargs.positional("database", DATABASE).options(QUESTION_FLAGS);
}

export function listFlags(yargs: Argv): Argv<ListArgs> {
  return questionFlags(yargs).options({
    "max-size": MAX_SIZE,
    containing: {
      type: "string",
      array: true,
      requiresArg: true,
      describe: "List only sets that hold this literal; may be repeated",
    },
  });
}

export function listOptions(args: ListArgs): ListOptions {
  return { ...questionOptions(args), maxSize: args.maxSize, containing: args.containing };
}

export function questionOptions({ given, limit, all, via, probability, timeout }: ListArgs): RankingOptions {
  return {
    given,
    limit: limitOf({ all, limit }),
    via,
    timeout,
    probabilities: probability && Object.fromEntries(probability.map(assignment)),
  };
}

function assignment(text: string): [name: string, value: string] {
  const at = text.lastIndexOf("=");
  if (at < 1) throw usage(`--probability takes NAME=VALUE, not ${JSON.stringify(text)}`);
  return [unquote(text.slice(0, at).trim()) ?? text.slice(0, at).trim(), text.slice(at + 1)];
}

export async function withBase(
  { database, maxMemory }: Pick<ListArgs, "database" | "maxMemory">,
  work: (base: KnowledgeBase) => Promise<void>,
): Promise<void> {
  const { open } = await import("../query/dispatch/knowledge-base.js");
  const base = await open(database, { maxMemory });
  try {
    await work(base);
  } finally {
    await base.close();
  }
}
