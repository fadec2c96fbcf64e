import type { Diagnostic, Failure } from "../errors.js";
import { FORMATS, type ReadOptions } from "../formats/format.js";
import type { FieldBounds } from "../logic/field-bounds.js";
import {
  amount,
  callback,
  choice,
  custom,
  isSwitch,
  list,
  type OptionsFor,
  onOff,
  probability,
  text,
  whole,
} from "../options.js";
import { LIMIT_OPTIONS, type Limits, type Reporting } from "../pool/options.js";
import { METHODS } from "../solve/problem.js";
import type { Info } from "../store/info.js";
import type { FieldOptions } from "./field.js";

/** A source that a program holds as text. Its name stands in messages, and its extension gives the format. */
export interface TextSource {
  readonly name: string;
  readonly text: string;
}

/** Paths of files or folders, or text. */
export type Sources = string | TextSource | readonly (string | TextSource)[];

export interface WorkOptions extends Limits, Reporting {
  /** Theorem 11, or a BDD and then its primes. `auto`, the default, starts with Theorem 11 and races both if it lasts. */
  readonly method?: (typeof METHODS)[number];
}

export const WORK_OPTIONS = {
  method: choice("Clause by clause, through a BDD, or a race of both", METHODS, { byDefault: "auto" }),
  ...LIMIT_OPTIONS,
  onProgress: callback("Hears how far each base has got"),
  verbose: custom(
    onOff("Log the phases, their sizes and the winning strategies"),
    (value) => typeof value === "function" || isSwitch(value),
  ),
} satisfies OptionsFor<WorkOptions>;

export interface CompileOptions extends WorkOptions, FieldOptions, FieldBounds, ReadOptions {
  /** Settle for the widest bounds that are finished within `timeout` (then 60 s by default) and the memory. */
  readonly partial?: boolean;
  /** Replace a database that exists, with all that was added to it. A file that is not an implicate database is never replaced. */
  readonly force?: boolean;
  /** Skip a base whose sources and options are unchanged, and replace any other, keeping what SQL added to it. */
  readonly update?: boolean;
  /** Store at most this many implicates as rows (default: all if they are at most 1,000,000, else under 100 MB). */
  readonly maxRows?: number;
  /** Store at most this many cut sets of each top (default 100). Giving it allows the tops' answers up to 60 s. */
  readonly maxCutSets?: number;
}

export const DEFAULT_MAX_CUT_SETS = 100;

/** Accepts a plain object whose values all pass the test. */
const eachValue =
  (accepts: (value: unknown) => boolean) =>
  (values: unknown): boolean =>
    Object.prototype.toString.call(values) === "[object Object]" && Object.values(values as object).every(accepts);

const HOUSE_EVENTS = custom(
  {
    help: "Fault trees: the value of a house event",
    schema: { type: "object", additionalProperties: { type: "boolean" } },
    expected: "an object that gives each house event true or false",
    commas: true,
  },
  eachValue((value) => typeof value === "boolean"),
);

const FREQUENCIES = custom(
  {
    help: "Event trees: the frequency of an initiating event",
    schema: { type: "object", additionalProperties: { type: "number" } },
    expected: "a number of 0 or more for each initiating event",
    commas: true,
  },
  eachValue(
    (value) =>
      (typeof value === "number" || typeof value === "string") &&
      /^\s*\+?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(String(value)) &&
      Number.isFinite(Number(value)),
  ),
);

const TOTALS = custom(
  {
    help: "Event trees: a total of the sequences that match patterns such as S1,S2*",
    schema: { type: "object", additionalProperties: { type: "string" } },
    expected: "patterns of sequences for each total",
  },
  eachValue((value) => [value].flat().every((pattern) => typeof pattern === "string")),
);

export const COMPILE_OPTIONS = {
  force: onOff("Replace databases that exist"),
  update: onOff("Skip bases whose sources and options are unchanged; replace the others"),
  format: choice("The format of the files", FORMATS, { byDefault: "by extension, else content" }),
  maxRows: whole("Store at most this many implicates as rows", { byDefault: "all up to 1000000, else under 100 MB" }),
  maxCutSets: whole("Store at most this many cut sets of each top", { byDefault: String(DEFAULT_MAX_CUT_SETS) }),
  missionTime: amount("Fault trees: the mission time", { byDefault: "8760" }),
  set: HOUSE_EVENTS,
  frequency: FREQUENCIES,
  total: TOTALS,
  fixCertain: onOff("Make constants of the assumptions of probability 0 or 1"),
  normaliseWeights: onOff("DIMACS: scale each variable's two weights to a sum of 1"),
  reliability: probability("Netlists: the probability that a gate works", { byDefault: "0.99" }),
  keep: list("Keep only these proposition literals, such as top,!x,out*", { commas: true }),
  hide: list("Leave these propositions out of the implicates", { commas: true }),
  maxHead: whole("Keep only the implicates with at most this many propositions"),
  maxOrder: whole("Keep only those with at most this many assumptions"),
  cutOff: probability("Keep only those whose assumptions are at least this probable"),
  partial: onOff("Settle for the widest such bounds that --timeout (60 s) allows"),
  ...WORK_OPTIONS,
} satisfies OptionsFor<CompileOptions>;

export interface Compiled extends Info {
  /** Present if `update` found it up to date. */
  readonly skipped?: true;
  readonly warnings: readonly Diagnostic[];
}

export type BatchResult = { readonly file: string } & (
  | Compiled
  | { readonly database: string; readonly error: Failure }
);

export interface BatchOptions extends CompileOptions {
  /** Where the databases go, in the layout of the folders searched. By default each goes beside its source. */
  readonly outDir?: string;
  /** Called for each base, in input order, once it and those before it have ended. */
  readonly onResult?: (result: BatchResult, finished: number, total: number) => void;
}

export const BATCH_OPTIONS = {
  outDir: text("Where each file's database goes", { byDefault: "beside the file" }),
  ...COMPILE_OPTIONS,
  onResult: callback("Hears each base's result"),
} satisfies OptionsFor<BatchOptions>;
