/** Admission control for long queries and batches: how many may run or wait at once, and for how long. */
import { setMaxListeners } from "node:events";
import type { ServerResponse } from "node:http";
import { ImplicateError } from "../errors.js";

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

  /** Runs `work` with a signal that aborts when the time is up or the client has gone. */
  async run<Result>(
    response: ServerResponse,
    seconds: number | undefined,
    work: (signal: AbortSignal) => Promise<Result>,
  ): Promise<Result> {
    if (this.#admitted >= this.#capacity) throw new Unavailable("too many long queries are waiting; try again shortly");
    const stop = new AbortController();
    setMaxListeners(0, stop.signal);
    const timer =
      seconds &&
      setTimeout(
        () => stop.abort(new Unavailable(`the query took longer than ${seconds} s`)),
        Math.min(1000 * seconds, 2 ** 31 - 1),
      );
    const onClose = (): void => stop.abort();
    response.once("close", onClose);
    this.#admitted++;
    try {
      return await work(stop.signal);
    } catch (error) {
      throw stop.signal.aborted ? stop.signal.reason : error;
    } finally {
      this.#admitted--;
      clearTimeout(timer);
      response.off("close", onClose);
    }
  }
}
