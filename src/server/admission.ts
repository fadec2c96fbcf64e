/** Admission control for long queries and batches: how many may run or wait at once, and for how long. */
import { setMaxListeners } from "node:events";
import type { ServerResponse } from "node:http";
import { ImplicateError, OutOfTime } from "../errors.js";
import { now } from "../pool/resources.js";

/** How long after its deadline work is stopped by force. Until then, what a search has found can still arrive. */
const GRACE_MS = 500;

/** A 503: the same request may succeed later. */
export class Unavailable extends ImplicateError {
  constructor(message: string) {
    super("limit", message);
  }
}

export class Admission {
  readonly #capacity: number;
  #admitted = 0;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  /** Runs `work` with its deadline, by `now`, and a signal that aborts when it overruns that or the client has gone. */
  async run<Result>(
    response: ServerResponse,
    seconds: number | undefined,
    work: (signal: AbortSignal, deadline?: number) => Promise<Result>,
  ): Promise<Result> {
    if (this.#admitted >= this.#capacity) throw new Unavailable("too many long queries are waiting; try again shortly");
    const stop = new AbortController();
    setMaxListeners(0, stop.signal);
    const timer =
      seconds && setTimeout(() => stop.abort(new OutOfTime()), Math.min(1000 * seconds + GRACE_MS, 2 ** 31 - 1));
    const onClose = (): void => stop.abort();
    response.once("close", onClose);
    this.#admitted++;
    try {
      return await work(stop.signal, seconds && now() + 1000 * seconds);
    } catch (error) {
      const cause: unknown = stop.signal.aborted ? stop.signal.reason : error;
      throw cause instanceof OutOfTime ? new Unavailable(`the query took longer than ${seconds} s`) : cause;
    } finally {
      this.#admitted--;
      clearTimeout(timer);
      response.off("close", onClose);
    }
  }
}
