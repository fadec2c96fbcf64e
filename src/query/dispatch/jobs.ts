import { answerLines, type BatchOptions, type Slice } from "../batch/lines.js";
import { type Allowance, type Question, Reasoner, type Result } from "./reasoner.js";

/** The file that a pool serves. */
export interface Place {
  readonly path: string;
  readonly absolute: string;
}

export interface Task extends Place, Allowance {
  /** The most that the worker's diagrams may take once the job is done. */
  readonly keptBytes: number;
}

let reasoner: Reasoner | undefined;

function withReasoner<Outcome>({ path, absolute, keptBytes }: Task, work: (own: Reasoner) => Outcome): Outcome {
  reasoner ??= new Reasoner(path, absolute);
  const own = reasoner;
  try {
    return own.together(() => {
      // The first read takes the lock, so that a locked file fails the whole job and not each line of a batch.
      const stored = own.current();
      stored.hold();
      stored.db.pragma("schema_version");
      return work(own);
    });
  } finally {
    if (own.bytes > keptBytes) {
      own.close();
      reasoner = undefined;
    }
  }
}

function answer(task: Task & { readonly question: Question }): Result {
  return withReasoner(task, (own) => own.answer(task.question, task));
}

function lines(task: Task & Slice & { readonly options: BatchOptions }): {
  readonly bytes: Uint8Array;
  readonly failures: number;
  readonly milliseconds: number;
} {
  const start = performance.now();
  const { bytes, failures } = withReasoner(task, (own) =>
    answerLines(task, task.options, own, (question) => own.answer(question, task)),
  );
  return { bytes: new Uint8Array(bytes), failures, milliseconds: performance.now() - start };
}

export const JOBS = { answer, lines };
