import type { Diagnostic, Failure } from "../errors.js";
import type { ReadOptions } from "../formats/format.js";
import type { Progress } from "../pool/progress.js";
import type { Info } from "../store/info.js";
import type { FieldOptions } from "./field.js";

export const METHODS = ["auto", "incremental", "direct"] as const;

export interface WorkOptions {
  /** Theorem 11, or a BDD and then its primes. `auto`, the default, starts with Theorem 11 and races both if it lasts. */
  readonly method?: (typeof METHODS)[number];
  /** Seconds for each base. */
  readonly timeout?: number;
  /** Megabytes for the diagrams and rows (default: half the machine's memory). */
  readonly maxMemory?: number;
  /** Worker threads (default: one for each core). */
  readonly workers?: number;
  readonly signal?: AbortSignal;
  /** Called a few times a second for each base that is being worked on. */
  readonly onProgress?: (progress: Progress & { readonly database: string }) => void;
}

export interface CompileOptions extends WorkOptions, FieldOptions, ReadOptions {
  /** Replace a database that exists. A file that is not an implicate database is never replaced. */
  readonly force?: boolean;
  /** Skip a base whose sources and options are unchanged, and replace any other. */
  readonly update?: boolean;
  /** Store at most this many implicates as rows (default 1,000,000). The diagram always holds them all. */
  readonly maxRows?: number;
}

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
