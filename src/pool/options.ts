/** The options of any job: its limits on time, memory and threads, and its reports. */
import { checkSeconds, checkWhole } from "../check.js";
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

export function checkLimits({ workers, maxMemory, timeout }: Limits): void {
  checkWhole("workers", workers, 1);
  checkWhole("maxMemory", maxMemory, 1);
  checkSeconds("timeout", timeout);
}
