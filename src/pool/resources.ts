/** What a job may use, as plain data that can cross threads. */
import type { MessagePort } from "node:worker_threads";
import { OutOfTime } from "../errors.js";
import { SharedProgress } from "./progress.js";

export interface Resources {
  /** The words of a `SharedProgress`. */
  readonly progress: Int32Array;
  readonly maxBytes: number;
  /** This is a time on the clock of `now`. Work that reaches it throws `OutOfTime`. */
  readonly deadline: number;
  /** How many other workers it may call on. */
  readonly assistants: number;
  /** To the main thread, for calls for assistants and lines of the log. */
  readonly port?: Pick<MessagePort, "postMessage">;
  readonly verbose?: boolean;
}

/** Milliseconds on a steady clock that all threads agree on. */
export const now = (): number => performance.timeOrigin + performance.now();

/** For work in the calling thread alone. */
export function localResources(maxBytes: number, deadline: number = Number.POSITIVE_INFINITY): Resources {
  return { progress: new SharedProgress().words, maxBytes, deadline, assistants: 0 };
}

/** The same resources, for at most this long. */
export function forAtMost(resources: Resources, milliseconds: number): Resources {
  return { ...resources, deadline: Math.min(resources.deadline, now() + milliseconds) };
}

/** The same resources, for this share of the time that is left. */
export const forShare = (resources: Resources, share: number): Resources =>
  forAtMost(resources, share * (resources.deadline - now()));

/** The share of the time for the next of so many pieces of work: up to three times its part, since most need far less. */
export const shareAmong = (pieces: number): number => Math.min(1, 3 / (pieces + 2));

export function checkDeadline({ deadline }: Resources): void {
  if (deadline !== Number.POSITIVE_INFINITY && now() > deadline) throw new OutOfTime();
}

/** A line for the `verbose` option. The text is built only if that option is set. */
export function log({ port, verbose }: Resources, line: () => string): void {
  if (verbose) port?.postMessage(line());
}
