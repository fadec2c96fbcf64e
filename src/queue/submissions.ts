/**
 * The jobs that one batch has in the queue. Events bring their outcomes at once, but an event can be missed, and none
 * tells that Redis has stopped, filled up or lost its data. So Redis is also polled.
 */
import { randomUUID } from "node:crypto";
import type { Queue, QueueEvents } from "bullmq";
import { ImplicateError } from "../errors.js";
import type { Outcome } from "./job.js";
import { isDenied, type Link, QUEUE, refusal, unlink } from "./redis.js";

const POLL_MS = 1000;
/** For how many polls in a row Redis may be silent, or refuse to write, before the batch gives up. */
const MAX_BAD_POLLS = 15;
/** Seconds for which Redis keeps a job whose submitter has gone. */
const KEEP = { age: 3600 };

interface Submission {
  isQueued: boolean;
  readonly resolve: (outcome: Outcome) => void;
  readonly reject: (error: Error) => void;
  readonly onProgress: (progress: unknown) => void;
}

export class Submissions {
  readonly #link: Link;
  readonly #queue: Queue<string, Outcome>;
  readonly #events: QueueEvents;
  /** By job id: those that have not ended. */
  readonly #open = new Map<string, Submission>();
  readonly #failure = new AbortController();
  readonly #timer: NodeJS.Timeout;
  #isPolling = false;
  #refused: Error | undefined;
  #bytesRead = 0;
  #badPolls = 0;

  constructor(link: Link) {
    this.#link = link;
    this.#queue = new link.bullmq.Queue(QUEUE, link.settings);
    this.#events = new link.bullmq.QueueEvents(QUEUE, link.settings);
    // These errors are ignored, since polling detects every failure that ends the batch.
    this.#queue.on("error", () => {});
    this.#events
      .on("error", () => {})
      .on("progress", ({ jobId, data }) => this.#open.get(jobId)?.onProgress(data))
      .on("completed", ({ jobId, returnvalue }) => this.#open.get(jobId)?.resolve(returnvalue as unknown as Outcome))
      .on("failed", ({ jobId, failedReason }) => this.#open.get(jobId)?.reject(new Error(failedReason)));
    this.#timer = setInterval(() => this.#tick(), POLL_MS);
  }

  /** Aborted, with the error as its reason, once Redis cannot carry the batch through. */
  get failed(): AbortSignal {
    return this.#failure.signal;
  }

  /** False also if Redis will not say. */
  async hasNoWorker(): Promise<boolean> {
    try {
      await this.#events.waitUntilReady();
      // Workers are found by connection name. This throws if the Redis user may not set names.
      await this.#link.connection.client("SETNAME", QUEUE);
      // Redis lists the clients of all its databases.
      const workers = await this.#queue.getWorkers();
      return !workers.some(({ db }) => db === undefined || Number(db) === this.#link.connection.options.db);
    } catch {
      return false;
    }
  }

  async run(name: string, data: string, onProgress: Submission["onProgress"]): Promise<Outcome> {
    const jobId = randomUUID();
    try {
      return await new Promise<Outcome>((resolve, reject) => {
        const submission = { isQueued: false, resolve, reject, onProgress };
        this.#open.set(jobId, submission);
        this.#queue.add(name, data, { jobId, removeOnComplete: KEEP, removeOnFail: KEEP }).then(
          () => {
            submission.isQueued = true;
          },
          (error: Error) => this.#failure.abort(refusal(this.#link.address, error)),
        );
      });
    } finally {
      this.#open.delete(jobId);
      // If this fails, the job expires.
      await this.#queue.remove(jobId).catch(() => {});
    }
  }

  /** Withdraws the open jobs. Those that a worker has begun are locked, and run to their end. */
  close(): Promise<void> {
    clearInterval(this.#timer);
    return unlink(this.#link.connection, async () => {
      await Promise.allSettled([...this.#open.keys()].map((id) => this.#queue.remove(id)));
      await this.#events.close();
    });
  }

  #lose(cause: string): void {
    const message = `lost Redis at ${this.#link.address}: ${cause}; run the batch again with --update to resume it`;
    this.#failure.abort(new ImplicateError("io", message));
  }

  #tick(): void {
    const { connection, address } = this.#link;
    // Any answer counts, since a poll may be held up behind large jobs.
    const isHeard = connection.status === "ready" && connection.stream.bytesRead !== this.#bytesRead;
    this.#bytesRead = connection.stream.bytesRead;
    this.#badPolls = isHeard && this.#refused === undefined ? 0 : this.#badPolls + 1;
    if (this.#refused !== undefined && (this.#badPolls >= MAX_BAD_POLLS || isDenied(this.#refused)))
      this.#failure.abort(refusal(address, this.#refused));
    else if (this.#badPolls >= MAX_BAD_POLLS) this.#lose(`no answer for ${(MAX_BAD_POLLS * POLL_MS) / 1000} s`);
    if (!this.#isPolling) void this.#poll();
  }

  async #poll(): Promise<void> {
    this.#isPolling = true;
    try {
      await Promise.all([...this.#open].filter(([, { isQueued }]) => isQueued).map(([id]) => this.#check(id)));
      // A Redis that is full or read-only still answers, but no worker can take a job from it.
      await this.#link.connection.set(this.#queue.toKey("probe"), "", "PX", POLL_MS);
      this.#refused = undefined;
    } catch (error) {
      this.#refused = error as Error;
    } finally {
      this.#isPolling = false;
    }
  }

  async #check(id: string): Promise<void> {
    const state = await this.#queue.getJobState(id);
    if (state !== "unknown" && state !== "completed" && state !== "failed") return;
    const job = state === "unknown" ? undefined : await this.#queue.getJob(id);
    const submission = this.#open.get(id);
    if (submission === undefined) return;
    if (job === undefined) this.#lose("it no longer has the batch's jobs");
    else if (state === "completed") submission.resolve(job.returnvalue);
    else submission.reject(new Error(job.failedReason));
  }
}
