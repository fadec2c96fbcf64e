/** The options of any job: its limits on time, memory and threads, and its reports. */
import { type OptionsFor, SIGNAL, seconds, whole } from "../options.js";
import type { ModelKind, Progress } from "./progress.js";

export interface Limits {
  /** Seconds for each base. */
  readonly timeout?: number;
  /** Megabytes for the diagrams and rows (default: half the machine's memory). */
  readonly maxMemory?: number;
  /** Worker threads (default: one for each core). */
  readonly workers?: number;
  readonly signal?: AbortSignal;
}

export interface Reporting {
  /** Called a few times a second for each base that is being worked on. */
  readonly onProgress?: (progress: Progress & { readonly database: string; readonly kind?: ModelKind }) => void;
  /** Log the phases, sizes and winning strategies: to standard error, or to this function. */
  readonly verbose?: boolean | ((line: string) => void);
}

export const WORKERS = whole("Worker threads", { minimum: 1, byDefault: "one for each core" });
export const MAX_MEMORY = whole("Megabytes for diagrams, rows and lists", {
  minimum: 1,
  byDefault: "half the machine's",
});

export const LIMIT_OPTIONS = {
  timeout: seconds("Give up on a base after this many seconds"),
  maxMemory: MAX_MEMORY,
  workers: WORKERS,
  signal: SIGNAL,
} satisfies OptionsFor<Limits>;
