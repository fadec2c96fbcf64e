/** Runs questions on one file in the thread that it lives in, within their time and memory. It follows a replaced file. */

import { ImplicateError, OutOfMemory, OutOfTime } from "../errors.js";
import { option } from "../option-names.js";
import { withDefaults } from "../options.js";
import { Inquiry, type InquiryOptions } from "../plan/inquiry.js";
import { MEGABYTE } from "../pool/memory-shares.js";
import { now } from "../pool/resources.js";
import { SEARCH_SECONDS, type Thread } from "../query/budget.js";
import { OpenBase } from "../query/open-base.js";
import { withDescriptions } from "../questions/descriptions.js";
import { QUESTIONS, type Request } from "../questions/index.js";
import type { Plan } from "../questions/plan.js";
import type { QueryOptions } from "../questions/query.js";
import type { OnDegrees } from "../questions/question.js";
import { absolutePath } from "../store/files.js";
import { CompiledFile } from "../store/reader.js";
import { TUNABLES } from "../tunables.js";
import { FastPath, type Guard } from "./clauses/fast-path.js";
import type { Place } from "./jobs.js";

/** Options are prepared for the fast path after this many questions. */
const QUESTIONS_BEFORE_PREPARING = 4;

/** What the thread can spare for a question, whatever its options ask for. */
export interface Allowance extends Thread {
  readonly maxBytes: number;
  /** Whether a question that outgrows the memory can be asked again with more. It then fails with `OutOfMemory`. */
  readonly mayGrow?: boolean;
  /** This is a time on the clock of `now`. A question that reaches it before its timeout fails with `OutOfTime`. */
  readonly deadline?: number;
  /** Gets the degrees of the reply early, if a list is still searched for. */
  readonly onDegrees?: OnDegrees;
}

type Limits = Pick<Request["options"], "timeout" | "maxMemory">;

/** Copies the options, so that the caller may change its object afterwards. */
export function copyOf<Options extends object>(options: Options): Options {
  const copy: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(options)) {
    if (name === "signal") continue;
    copy[name] = Array.isArray(value) ? value.slice() : typeof value === "object" && value ? { ...value } : value;
  }
  return copy as Options;
}

export class Runner {
  readonly place: Place;
  #base: OpenBase;
  /** The newest comes first. A `Map` that changes at every question costs far more in garbage collection. */
  readonly #fastPaths: { readonly key: string; readonly path: FastPath }[] = [];
  /** The lines of a batch share one object of options, which no caller can change. */
  #batch: { readonly options: QueryOptions; readonly key: string } | undefined;
  #isTogether = false;
  #isChecked = false;

  constructor(at: string | Place) {
    const { path, absolute, standsForSource }: Place =
      typeof at === "string" ? { path: at, absolute: absolutePath(at) } : at;
    this.place = { path, absolute, standsForSource };
    this.#base = this.#open();
  }

  #open(): OpenBase {
    const { path, absolute, standsForSource } = this.place;
    return new OpenBase(new CompiledFile(path, absolute), standsForSource);
  }

  /** What its diagrams take between questions. */
  get bytes(): number {
    return this.#base.bytes;
  }

  /** That of the last question, by `now`. */
  get deadline(): number {
    return this.#base.budget.deadline;
  }

  /** The file as it is now. */
  current(): CompiledFile {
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
    const base = this.#open();
    this.#base.stored.close();
    this.#base = base;
    this.#fastPaths.length = 0;
  }

  answer(request: Request, allowance: Allowance): object {
    this.current();
    const { kind, hypothesis, options } = request;
    const quick =
      kind === "query" && !options.plan
        ? this.fastPath(options).answer(hypothesis, this.guard(options, allowance))
        : undefined;
    return quick ?? this.run(request, allowance);
  }

  /** Does the question's own work, on the file as `current` last saw it. */
  run({ kind, hypothesis, options }: Request, allowance: Allowance): object {
    const [base, question] = [this.#base, QUESTIONS[kind]];
    const input = Object.assign(withDefaults(question.options, options) as Limits, { hypothesis });
    if (options.plan) {
      const inquiry = new Inquiry(base, input as InquiryOptions);
      return { plan: inquiry.describe(question.goals?.(inquiry, input) ?? {}) } satisfies Plan;
    }
    const described = (reply: object): object => withDescriptions(base.stored.descriptions, question, reply);
    const { onDegrees } = allowance;
    const early = onDegrees && ((degrees: object) => onDegrees(described(degrees)));
    return described(this.#within(input, allowance, () => question.answer(base, input, early)));
  }

  /** For the file as `current` last saw it. Options that recur keep what they have prepared. */
  fastPath(options: QueryOptions): FastPath {
    const key = options === this.#batch?.options ? this.#batch.key : JSON.stringify(options);
    if ("inBatch" in options) this.#batch = { options, key };
    for (const known of this.#fastPaths) if (known.key === key) return known.path;
    const path = this.newFastPath(options, QUESTIONS_BEFORE_PREPARING);
    if (this.#fastPaths.unshift({ key, path }) > TUNABLES.lookup.preparedOptions) this.#fastPaths.pop();
    return path;
  }

  newFastPath(options: QueryOptions, delay: number): FastPath {
    return new FastPath(this.#base, copyOf(options), delay);
  }

  /** Whether it was prepared for the file as `current` last saw it. */
  isCurrent(path: FastPath): boolean {
    return path.base === this.#base;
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
    const mayGrow = allowance.mayGrow && maxBytes < maxMemory * MEGABYTE;
    const base = this.#base;
    const left = allowance.deadline === undefined ? Number.POSITIVE_INFINITY : (allowance.deadline - now()) / 1000;
    const isCutShort = left < (timeout ?? Number.POSITIVE_INFINITY);
    base.stored.hold();
    try {
      base.budget.start(isCutShort ? left : timeout, maxBytes, allowance, mayGrow);
      base.prepare();
      return work();
    } catch (error) {
      if (error instanceof OutOfTime && !isCutShort)
        throw new ImplicateError(
          "limit",
          `the query took longer than ${timeout ?? SEARCH_SECONDS} s; raise ${option("timeout")}`,
        );
      if (!(error instanceof OutOfMemory) || mayGrow) throw error;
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
