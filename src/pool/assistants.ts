/**
 * Lets the worker that owns a job share some of it with idle workers.
 *
 * The owner starts alone, and calls for assistants if the work lasts. The main thread queues a job for each call. The
 * owner never waits for one to start, so in a pool that is busy with other files it just does all the work itself.
 */
import { BroadcastChannel, type MessagePort, receiveMessageOnPort, threadId } from "node:worker_threads";
import { TUNABLES } from "../tunables.js";
import type { Resources } from "./resources.js";

export interface Call<Input = unknown> {
  /** The name of the assistant's job. */
  readonly job: string;
  readonly work: Input;
  readonly resources: Resources;
  /** Its one word is 1 once the owner needs no more help. */
  readonly dismissed: Int32Array;
  /** Where the owner listens for results. A name, since a port would die in the queue if the work ended first. */
  readonly channel: string;
}

export const isDismissed = ({ dismissed }: Call): boolean => Atomics.load(dismissed, 0) === 1;

/** Sends an assistant's result to the owner. */
export function deliver({ channel }: Call, result: unknown): void {
  const line = new BroadcastChannel(channel);
  line.postMessage(result);
  line.close();
}

let channels = 0;

/** The owner's side. */
export class Assistants<Input, Result> {
  /** How many have been called. */
  called = 0;
  readonly #call: Call<Input>;
  readonly #inbox = new BroadcastChannel(`implicate ${threadId} ${channels++}`);
  readonly #port: Resources["port"];
  readonly #wanted: number;
  readonly #start = performance.now();

  /** `useful` is the most assistants that the work can occupy. */
  constructor(job: string, work: Input, resources: Resources, useful: number) {
    this.#port = resources.port;
    this.#wanted = Math.min(resources.assistants, useful);
    this.#call = {
      job,
      work,
      resources: { ...resources, assistants: 0, port: undefined },
      dismissed: new Int32Array(new SharedArrayBuffer(4)),
      channel: this.#inbox.name,
    };
  }

  /** Calls them, once the work has lasted longer than a worker takes to start. */
  callIfDue(): void {
    if (performance.now() - this.#start >= TUNABLES.race.aloneMs) this.call();
  }

  call(): void {
    for (; this.called < this.#wanted; this.called++) this.#port?.postMessage(this.#call);
  }

  /** The results that have arrived since the last look. */
  *results(): Generator<Result> {
    // Node.js reads a BroadcastChannel here too, though its types do not say so.
    const receive = (): { message: Result } | undefined => receiveMessageOnPort(this.#inbox as unknown as MessagePort);
    for (let got = receive(); got !== undefined; got = receive()) yield got.message;
  }

  dismiss(): void {
    Atomics.store(this.#call.dismissed, 0, 1);
    this.#inbox.close();
  }
}
