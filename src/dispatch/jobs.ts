import { BroadcastChannel } from "node:worker_threads";
import { assistWithTrials } from "../query/trials.js";
import type { Request } from "../questions/index.js";
import { answerLines, type BatchOptions, type Slice } from "./batch/lines.js";
import { type Allowance, Runner } from "./runner.js";

/** The file that a pool serves. */
export interface Place {
  /** What replies and errors call it. */
  readonly path: string;
  readonly absolute: string;
  /** Whether it is a temporary file for the source at `path`. The user did not choose its bounds, so they cut no list. */
  readonly standsForSource?: boolean;
}

export interface Task extends Place, Allowance {
  /** The most that the worker's diagrams may take once the job is done. */
  readonly keptBytes: number;
}

let kept: Runner | undefined;

function withRunner<Outcome>(task: Task, work: (runner: Runner) => Outcome): Outcome {
  kept ??= new Runner(task);
  const runner = kept;
  try {
    return runner.together(() => {
      // The first read takes the lock, so that a locked file fails the whole job and not each line of a batch.
      const stored = runner.current();
      stored.hold();
      stored.db.pragma("schema_version");
      return work(runner);
    });
  } finally {
    if (runner.bytes > task.keptBytes) {
      runner.close();
      kept = undefined;
    }
  }
}

/** Degrees that are known early go to the `BroadcastChannel` that `channel` names, and calls for assistants to `calls`. */
function answer(
  task: Task & { readonly request: Request; readonly channel?: string; readonly calls?: string },
): object {
  const port = task.calls === undefined ? undefined : new BroadcastChannel(task.calls);
  const channel = task.channel === undefined ? undefined : new BroadcastChannel(task.channel);
  const onDegrees = channel && ((degrees: object) => channel.postMessage(degrees));
  try {
    return withRunner(task, (runner) => runner.answer(task.request, { ...task, onDegrees, port }));
  } finally {
    channel?.close();
    port?.close();
  }
}

function lines(task: Task & Slice & { readonly options: BatchOptions }): {
  readonly bytes: Uint8Array;
  readonly failures: number;
  readonly milliseconds: number;
} {
  const start = performance.now();
  const { bytes, failures } = withRunner(task, (runner) =>
    answerLines(task, task.options, runner, (request) => runner.answer(request, task)),
  );
  return { bytes: new Uint8Array(bytes), failures, milliseconds: performance.now() - start };
}

export const JOBS = { answer, lines, trials: assistWithTrials };
