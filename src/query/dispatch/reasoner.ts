/** Answers questions about one file, synchronously, in whichever thread it lives. */

import { ImplicateError, OutOfMemory, OutOfTime } from "../../errors.js";
import { option } from "../../option-names.js";
import { MEGABYTE } from "../../pool/memory-shares.js";
import { absolutePath } from "../../store/files.js";
import { StoredBase } from "../../store/reader.js";
import { SEARCH_SECONDS, type Thread } from "../budget.js";
import { conflicts } from "../conflicts.js";
import { withDescriptions } from "../descriptions.js";
import { diagnose } from "../diagnose.js";
import { explain } from "../explain.js";
import { importance } from "../importance.js";
import { checkListOptions } from "../inquiry.js";
import { OpenBase } from "../open-base.js";
import { query } from "../query.js";
import { SUMMARY_SECONDS, summary } from "../summary.js";
import type {
  AnyAnswer,
  ConflictOptions,
  Conflicts,
  DiagnoseOptions,
  Diagnosis,
  Explanation,
  Importance,
  ImportanceOptions,
  InfoOptions,
  ListOptions,
  QueryOptions,
  Summary,
} from "../types.js";

/** A question as plain data, so that it can go to a worker. */
export type Question =
  | { readonly kind: "query"; readonly hypothesis: string; readonly options: QueryOptions }
  | { readonly kind: "conflicts"; readonly options: ConflictOptions }
  | { readonly kind: "diagnose"; readonly options: DiagnoseOptions }
  | { readonly kind: "importance"; readonly hypothesis: string; readonly options: ImportanceOptions }
  | { readonly kind: "info"; readonly options: InfoOptions }
  | { readonly kind: "explain"; readonly hypothesis: string; readonly options: ListOptions };

export type Result = AnyAnswer | Importance | Summary | Partial<Conflicts> | Partial<Diagnosis> | Explanation;

/** What the thread can spare for a question, whatever its options ask for. */
export interface Allowance extends Thread {
  readonly maxBytes: number;
}

function dispatch(base: OpenBase, question: Question): Result {
  switch (question.kind) {
    case "query":
      return query(base, question.hypothesis, question.options);
    case "conflicts":
      return conflicts(base, question.options);
    case "diagnose":
      return diagnose(base, question.options);
    case "importance":
      return importance(base, question.hypothesis, question.options);
    case "info":
      return summary(base, question.options);
    case "explain":
      return explain(base, question.hypothesis, question.options);
  }
}

export class Reasoner {
  readonly path: string;
  readonly absolute: string;
  #base: OpenBase;
  #isTogether = false;
  #isChecked = false;

  constructor(path: string, absolute: string = absolutePath(path)) {
    this.path = path;
    this.absolute = absolute;
    this.#base = new OpenBase(new StoredBase(path, absolute));
  }

  /** What its diagrams take between questions. */
  get bytes(): number {
    return this.#base.bytes;
  }

  /** The file as it is now. */
  current(): StoredBase {
    if (!this.#isChecked && this.#base.stored.isReplaced()) this.reopen();
    this.#isChecked = this.#isTogether;
    return this.#base.stored;
  }

  /** For questions that have all arrived already: one look at the path, and one read lock, serve them all. */
  together<Outcome>(work: () => Outcome): Outcome {
    this.#isTogether = true;
    try {
      return work();
    } finally {
      this.#isTogether = this.#isChecked = false;
      this.#base.stored.release();
    }
  }

  reopen(): void {
    const base = new OpenBase(new StoredBase(this.path, this.absolute));
    this.#base.stored.close();
    this.#base = base;
  }

  answer(question: Question, allowance: Allowance): Result {
    checkListOptions(question.options);
    const { timeout = question.kind === "info" ? SUMMARY_SECONDS : undefined, maxMemory = Number.POSITIVE_INFINITY } =
      question.options;
    const maxBytes = Math.min(allowance.maxBytes, maxMemory * MEGABYTE);
    this.current().hold();
    const base = this.#base;
    try {
      base.budget.start(timeout, maxBytes, allowance);
      base.prepare();
      return withDescriptions(base.stored, dispatch(base, question));
    } catch (error) {
      if (error instanceof OutOfTime)
        throw new ImplicateError(
          "limit",
          `the query took longer than ${timeout ?? SEARCH_SECONDS} s; raise ${option("timeout")}`,
        );
      if (!(error instanceof OutOfMemory) || (allowance.mayGrow && maxBytes < maxMemory * MEGABYTE)) throw error;
      const megabytes = Math.round(maxBytes / MEGABYTE);
      throw new ImplicateError("limit", `the query needs more than ${megabytes} MB; raise ${option("maxMemory")}`);
    } finally {
      if (!this.#isTogether) base.stored.release();
    }
  }

  close(): void {
    this.#base.stored.close();
  }
}
