/** Answers questions about one file, synchronously, in whichever thread it lives. */

import { ImplicateError, OutOfMemory, OutOfTime } from "../../errors.js";
import { option } from "../../option-names.js";
import { MEGABYTE } from "../../pool/memory-shares.js";
import { now } from "../../pool/resources.js";
import { absolutePath } from "../../store/files.js";
import { StoredBase } from "../../store/reader.js";
import { TUNABLES } from "../../tunables.js";
import { SEARCH_SECONDS, type Thread } from "../budget.js";
import { type Guard, Prepared } from "../clauses/prepared.js";
import { conflicts } from "../conflicts.js";
import { withDescriptions } from "../descriptions.js";
import { diagnose } from "../diagnose.js";
import { explain } from "../explain.js";
import { implied } from "../implied.js";
import { importance } from "../importance.js";
import { checkListOptions } from "../inquiry.js";
import { OpenBase } from "../open-base.js";
import { SUMMARY_SECONDS, summary } from "../summary.js";
import { type SymbolOptions, type Symbols, symbols } from "../symbols.js";
import type {
  AnyAnswer,
  ConflictOptions,
  Conflicts,
  DiagnoseOptions,
  Diagnosis,
  Explanation,
  Implied,
  Importance,
  InfoOptions,
  ListOptions,
  QueryOptions,
  RankingOptions,
  Summary,
} from "../types.js";

/** A question as plain data, so that it can go to a worker. */
export type Question =
  | { readonly kind: "query"; readonly hypothesis: string; readonly options: QueryOptions }
  | { readonly kind: "conflicts"; readonly options: ConflictOptions }
  | { readonly kind: "diagnose"; readonly options: DiagnoseOptions }
  | { readonly kind: "importance"; readonly hypothesis: string; readonly options: RankingOptions }
  | { readonly kind: "implied"; readonly options: RankingOptions }
  | { readonly kind: "info"; readonly options: InfoOptions }
  | { readonly kind: "symbols"; readonly options: SymbolOptions }
  | { readonly kind: "explain"; readonly hypothesis: string; readonly options: ListOptions };

export type Result =
  AnyAnswer | Implied | Importance | Summary | Symbols | Partial<Conflicts> | Partial<Diagnosis> | Explanation;

/** What the thread can spare for a question, whatever its options ask for. */
export interface Allowance extends Thread {
  readonly maxBytes: number;
  /** By `now`. A question that this cuts short of its own timeout fails with `OutOfTime`. */
  readonly deadline?: number;
}

type Limits = Pick<ListOptions, "timeout" | "maxMemory">;

/** Options to keep, whatever the caller does to its own afterwards. */
export function copyOf<Options extends QueryOptions>(options: Options): Options {
  const { given, fields, containing, probabilities } = options;
  const list = <Value>(value: Value): Value => (Array.isArray(value) ? (value.slice() as Value) : value);
  return {
    ...options,
    given: list(given),
    fields: list(fields),
    containing: list(containing),
    probabilities: probabilities && { ...probabilities },
    signal: undefined,
  };
}

function dispatch(base: OpenBase, question: Exclude<Question, { kind: "query" }>): Result {
  switch (question.kind) {
    case "conflicts":
      return conflicts(base, question.options);
    case "diagnose":
      return diagnose(base, question.options);
    case "importance":
      return importance(base, question.hypothesis, question.options);
    case "implied":
      return implied(base, question.options);
    case "info":
      return summary(base, question.options);
    case "symbols":
      return symbols(base, question.options);
    case "explain":
      return explain(base, question.hypothesis, question.options);
  }
}

export class Reasoner {
  readonly path: string;
  readonly absolute: string;
  #base: OpenBase;
  readonly #prepared = new Map<string, Prepared>();
  /** The lines of a batch share one object of options, which no caller can change. */
  #batch: { readonly options: QueryOptions; readonly key: string } | undefined;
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
    this.#prepared.clear();
  }

  answer(question: Question, allowance: Allowance): Result {
    checkListOptions(question.options);
    this.current();
    const base = this.#base;
    if (question.kind === "query")
      return this.prepared(question.options).answer(question.hypothesis, this.guard(question.options, allowance));
    const limits =
      question.kind === "info"
        ? { ...question.options, timeout: question.options.timeout ?? SUMMARY_SECONDS }
        : question.options;
    return this.#within(limits, allowance, () => withDescriptions(base.stored, dispatch(base, question)));
  }

  /** For the file as `current` last saw it. Options that recur keep what they have prepared. */
  prepared(options: QueryOptions): Prepared {
    const key = options === this.#batch?.options ? this.#batch.key : JSON.stringify(options);
    if ("inBatch" in options) this.#batch = { options, key };
    const known = this.#prepared.get(key);
    if (known !== undefined) return known;
    const prepared = this.prepare(options, TUNABLES.lookup.questionsBeforePreparing);
    if (this.#prepared.size >= TUNABLES.lookup.preparedOptions)
      this.#prepared.delete(this.#prepared.keys().next().value as string);
    this.#prepared.set(key, prepared);
    return prepared;
  }

  prepare(options: QueryOptions, delay: number): Prepared {
    return new Prepared(this.#base, copyOf(options), delay);
  }

  /** Whether it was prepared for the file as `current` last saw it. */
  isCurrent(prepared: Prepared): boolean {
    return prepared.base === this.#base;
  }

  guard(limits: Limits, allowance: Allowance): Guard {
    return (work) => this.#within(limits, allowance, work);
  }

  #within<Outcome>(
    { timeout, maxMemory = Number.POSITIVE_INFINITY }: Limits,
    allowance: Allowance,
    work: () => Outcome,
  ): Outcome {
    const maxBytes = Math.min(allowance.maxBytes, maxMemory * MEGABYTE);
    const base = this.#base;
    const left = allowance.deadline === undefined ? Number.POSITIVE_INFINITY : (allowance.deadline - now()) / 1000;
    const isCutShort = left < (timeout ?? Number.POSITIVE_INFINITY);
    base.stored.hold();
    try {
      base.budget.start(isCutShort ? left : timeout, maxBytes, allowance);
      base.prepare();
      return work();
    } catch (error) {
      if (error instanceof OutOfTime && !isCutShort)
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
