import { checkChoice } from "../check.js";
import type { Diagnostic, Failure } from "../errors.js";
import type { ReadOptions } from "../formats/format.js";
import type { FieldBounds } from "../logic/field-bounds.js";
import { checkLimits, type Limits, type Reporting } from "../pool/options.js";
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

export function checkWorkOptions(options: WorkOptions): void {
  checkLimits(options);
  checkChoice("method", options.method, METHODS);
}

export interface CompileOptions extends WorkOptions, FieldOptions, FieldBounds, ReadOptions {
  /** Settle for the widest bounds that are finished within `timeout` (then 60 s by default) and the memory. */
  readonly partial?: boolean;
  /** Replace a database that exists, with all that was added to it. A file that is not an implicate database is never replaced. */
  readonly force?: boolean;
  /** Skip a base whose sources and options are unchanged, and replace any other, keeping what SQL added to it. */
  readonly update?: boolean;
  /** Store at most this many implicates as rows (default: all if they are at most 1,000,000, else under 100 MB). */
  readonly maxRows?: number;
}

/** What `CompileOptions` adds to `WorkOptions`. */
export const OWN_COMPILE_KEYS = [
  "force",
  "update",
  "maxRows",
  "maxHead",
  "maxOrder",
  "cutOff",
  "partial",
  "keep",
  "hide",
  "format",
  "missionTime",
  "reliability",
  "set",
  "fixCertain",
  "normaliseWeights",
] as const satisfies readonly (keyof CompileOptions)[];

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
