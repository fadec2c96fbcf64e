/** The options of an open base that belong to no question. */
import { choice, type Values, withDefault } from "../options.js";
import { MAX_MEMORY, WORKERS } from "../pool/options.js";
import { LIST_OPTIONS } from "../questions/options.js";

export const OPEN_OPTIONS = {
  /** Threads for long questions (default: one for each core). None starts until it is needed. */
  workers: WORKERS,
  /** Megabytes for all the questions that run at one time (default: half the machine's memory). */
  maxMemory: MAX_MEMORY,
};

export const EXPORT_OPTIONS = {
  format: withDefault(choice("What to print", ["dimacs", "kb", "json"] as const), "dimacs"),
  maxSize: LIST_OPTIONS.maxSize,
};

export interface OpenOptions extends Values<typeof OPEN_OPTIONS> {}
export interface ExportOptions extends Values<typeof EXPORT_OPTIONS> {}
