/** What a query worker does. Each keeps its own read-only connection. */
import { ImplicateError } from "../../errors.js";
import { answerLines, type BatchOptions, type Slice } from "../batch/lines.js";
import { TooLong } from "../workspace.js";
import { type Question, Reasoner, type Result } from "./reasoner.js";

/** The file that a pool serves. */
export interface Place {
  readonly path: string;
  readonly absolute: string;
}

let reasoner: Reasoner | undefined;

function withReasoner<Outcome>({ path, absolute }: Place, work: (own: Reasoner) => Outcome): Outcome {
  reasoner ??= new Reasoner(path, absolute);
  const own = reasoner;
  try {
    return own.together(() => work(own));
  } finally {
    own.rest();
  }
}

function answer(task: Place & { readonly question: Question }): Result {
  return withReasoner(task, (own) => own.answer(task.question));
}

function lines(task: Place & Slice & { readonly options: BatchOptions }): {
  readonly bytes: Uint8Array;
  readonly failures: number;
  readonly milliseconds: number;
} {
  const start = performance.now();
  const seconds = task.options.timeout;
  const ask = (own: Reasoner, question: Question): Result => {
    try {
      return own.answer(question, seconds && 1000 * seconds);
    } catch (error) {
      throw error instanceof TooLong ? new ImplicateError("limit", `the query took longer than ${seconds} s`) : error;
    }
  };
  const { output, failures } = withReasoner(task, (own) =>
    answerLines(task, task.options, (question) => ask(own, question)),
  );
  return { bytes: new TextEncoder().encode(output), failures, milliseconds: performance.now() - start };
}

export const JOBS = { answer, lines };
