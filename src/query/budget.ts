/** The time and memory that the question in hand may take. Long loops call `tick`, which throws once either is spent. */

import { getHeapSpaceStatistics } from "node:v8";
import { OutOfMemory, OutOfTime } from "../errors.js";
import { localResources, now, type Resources } from "../pool/resources.js";

/** The share of a question's time that a search may take, which leaves time to list what was found. */
const SEARCH_SHARE = 0.9;

/** The question has had its time in the caller's thread, and belongs in a worker. */
export class TooLong extends Error {}

export interface Thread {
  /** Whether the question can start again in a worker. */
  readonly canMove?: boolean;
  /** If so, how long it may hold up this thread. */
  readonly inlineMs?: number;
  /** How many other threads could share the work, and where a worker calls for them. */
  readonly assistants?: number;
  readonly port?: Resources["port"];
}

/** How long a search may take if the question has no timeout. */
export const SEARCH_SECONDS = 60;
/** Diagrams over this many variables fit an ordinary stack. */
const SHALLOW = 2000;
const HEAP_CHECK_MS = 20;

/** What has survived the young generation, so that short-lived garbage does not count. */
function heapBytes(): number {
  const spaces = getHeapSpaceStatistics().filter(({ space_name }) => /^(old|large_object)_space/.test(space_name));
  return spaces.reduce((sum, space) => sum + space.space_used_size, 0);
}

export class Budget {
  /** This is a time on the clock of `now`. */
  deadline = Number.POSITIVE_INFINITY;
  maxBytes = Number.POSITIVE_INFINITY;
  /** Whether the question can be asked again with more memory. */
  mayGrow = false;
  #leaveAt = Number.POSITIVE_INFINITY;
  #thread: Thread = {};
  #searchDeadline: number | undefined;
  #nextHeapCheck = 0;
  #leastHeap = Number.POSITIVE_INFINITY;

  start(seconds: number | undefined, maxBytes: number, thread: Thread, mayGrow = false): void {
    const { inlineMs } = thread;
    this.#thread = thread;
    const start = seconds === undefined && inlineMs === undefined ? 0 : now();
    this.deadline = seconds === undefined ? Number.POSITIVE_INFINITY : start + 1000 * seconds;
    this.#leaveAt = inlineMs === undefined ? Number.POSITIVE_INFINITY : start + inlineMs;
    this.maxBytes = maxBytes;
    this.mayGrow = mayGrow;
    this.#searchDeadline = undefined;
    this.#nextHeapCheck = 0;
    this.#leastHeap = Number.POSITIVE_INFINITY;
  }

  /** Announces work that recurses once for each of this many variables, so that it can move to a worker's deep stack. */
  expectDepth(variables: number): void {
    if (this.#thread.canMove && variables > SHALLOW) throw new TooLong();
  }

  /** The time and memory for a search. It ends before the question must, so that what it finds can still be listed. */
  forSearch(): Resources {
    if (this.deadline === Number.POSITIVE_INFINITY) this.deadline = now() + 1000 * SEARCH_SECONDS;
    this.#searchDeadline ??= now() + SEARCH_SHARE * (this.deadline - now());
    return localResources(this.maxBytes, this.#searchDeadline);
  }

  /** For work that other threads can share; `undefined` if there are none. Only a worker can wait for them. */
  forSharing(): Resources | undefined {
    const { assistants = 0, port } = this.#thread;
    if (assistants > 0 && this.#thread.canMove) throw new TooLong();
    return port && { ...localResources(this.maxBytes, this.deadline), assistants, port };
  }

  /** Runs work that is to give up sooner than the question. */
  until<Result>(deadline: number, work: () => Result): Result {
    const before = this.deadline;
    this.deadline = Math.min(before, deadline);
    try {
      return work();
    } finally {
      this.deadline = before;
    }
  }

  /** Announces work that cannot be interrupted, so that the question can move to a worker first. */
  expect(microseconds: number): void {
    if (this.#leaveAt !== Number.POSITIVE_INFINITY && now() + microseconds / 1000 > this.#leaveAt) throw new TooLong();
  }

  /** Diagrams count their own bytes. This counts the objects that resolution and long lists pile up. */
  readonly tick = (): void => {
    const time = now();
    if (time > this.deadline) throw new OutOfTime();
    if (time > this.#leaveAt) throw new TooLong();
    this.#nextHeapCheck ||= time + HEAP_CHECK_MS;
    if (time < this.#nextHeapCheck) return;
    this.#nextHeapCheck = time + HEAP_CHECK_MS;
    const bytes = heapBytes();
    this.#leastHeap = Math.min(this.#leastHeap, bytes);
    if (bytes - this.#leastHeap > this.maxBytes) throw new OutOfMemory();
  };
}
