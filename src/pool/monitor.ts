/** The main thread's part in a job that may compile: it reports progress, enforces the limits and queues assistants. */
import { setMaxListeners } from "node:events";
import { MessageChannel, receiveMessageOnPort } from "node:worker_threads";
import { ImplicateError, OutOfMemory, OutOfTime, typed } from "../errors.js";
import { option } from "../option-names.js";
import { printable } from "../text.js";
import { type Call, isDismissed } from "./assistants.js";
import { MEGABYTE } from "./memory-shares.js";
import type { Limits, Reporting } from "./options.js";
import type { JobTable, Pool } from "./pool.js";
import { type ModelKind, type Progress, SharedProgress } from "./progress.js";
import type { Resources } from "./resources.js";

const POLL_MS = 100;

export interface Monitoring extends Limits, Reporting {
  readonly database: string;
  /** The end of the error message for a job that met the option `limit`: how far it got, and what to try. */
  readonly advise: (progress: Progress, limit: string, kind: ModelKind) => string;
  /** Seconds past the timeout before the job is stopped. */
  readonly grace?: number;
}

/** A job's input, less the `resources` that it is given here. */
type Input<Job> = Job extends (input: infer Whole) => unknown ? Omit<Whole, "resources"> : never;

export async function runMonitored<Jobs extends JobTable<Jobs>, Name extends keyof Jobs>(
  pool: Pool<Jobs>,
  name: Name,
  input: Input<Jobs[Name]>,
  monitoring: Monitoring,
): Promise<Awaited<ReturnType<Jobs[Name]>>> {
  const { database, advise, timeout, maxMemory = Number.POSITIVE_INFINITY } = monitoring;
  if (monitoring.signal !== undefined) setMaxListeners(0, monitoring.signal);
  let progress = new SharedProgress();
  try {
    return await pool.memory.run(
      maxMemory * MEGABYTE,
      (maxBytes) => {
        progress = new SharedProgress();
        return runOnce(pool, name, input, monitoring, progress, maxBytes);
      },
      monitoring.signal,
    );
  } catch (error) {
    const passed = (cause: string, limit: string): ImplicateError =>
      new ImplicateError("limit", `${database}: ${cause} ${advise(progress.get(), option(limit), progress.kind)}`);
    if (error instanceof OutOfTime) throw passed(`timed out after ${timeout} s`, "timeout");
    if (!(error instanceof OutOfMemory)) throw error;
    throw passed(`ran out of memory (${Math.min(maxMemory, pool.memory.totalBytes / MEGABYTE)} MB)`, "maxMemory");
  }
}

async function runOnce<Jobs extends JobTable<Jobs>, Name extends keyof Jobs>(
  pool: Pool<Jobs>,
  name: Name,
  input: object,
  { database, onProgress, verbose, signal: outer, grace = 0, timeout = Number.POSITIVE_INFINITY }: Monitoring,
  progress: SharedProgress,
  maxBytes: number,
): Promise<Awaited<ReturnType<Jobs[Name]>>> {
  const stop = new AbortController();
  const signal = outer === undefined ? stop.signal : AbortSignal.any([outer, stop.signal]);
  setMaxListeners(0, signal);

  let started = performance.now();
  const poll = (): void => {
    // Time spent behind other jobs does not count.
    if (progress.get().phase === "waiting") started = performance.now();
    if (performance.now() - started > 1000 * (timeout + grace)) stop.abort(new OutOfTime());
    onProgress?.({ database, ...progress.get(), kind: progress.kind });
  };
  const timer = setInterval(poll, Math.min(POLL_MS, 250 * timeout));

  const { port1: messages, port2: port } = new MessageChannel();
  const print = typeof verbose === "function" ? verbose : (line: string) => process.stderr.write(`${line}\n`);
  const receive = (message: string | Call): void => {
    if (typeof message === "string") {
      print(printable(`${database}: ${((performance.now() - started) / 1000).toFixed(2)} s: ${message}`));
      return;
    }
    pool.run(message.job as keyof Jobs, message as never, signal).catch((error: unknown) => {
      // The owner would wait for ever on an assistant that died while it was still needed.
      if (!isDismissed(message)) stop.abort(error);
    });
  };
  messages.on("message", receive);
  const resources: Resources = {
    progress: progress.words,
    maxBytes,
    deadline: Number.POSITIVE_INFINITY,
    assistants: pool.size - 1,
    port,
    verbose: Boolean(verbose),
  };
  try {
    return await pool.run(name, { ...input, resources } as never, signal, [port]);
  } catch (thrown) {
    const error = typed(stop.signal.aborted ? stop.signal.reason : thrown);
    // Assistants would work on for an owner that died.
    stop.abort();
    throw error;
  } finally {
    clearInterval(timer);
    // The job's last lines may still be on their way.
    for (let got = receiveMessageOnPort(messages); got !== undefined; got = receiveMessageOnPort(messages))
      if (typeof got.message === "string") receive(got.message);
    messages.close();
  }
}
