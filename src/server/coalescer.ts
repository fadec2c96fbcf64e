/**
 * Answers the questions that arrive in one turn of the event loop together, then sends the replies together.
 * Under load that is much quicker than one by one: the file is checked once, and a client is woken once.
 */
import type { FastifyReply } from "fastify";
import { type Dispatcher, INLINE_MS } from "../dispatch/dispatcher.js";
import { typed } from "../errors.js";
import type { Request } from "../questions/index.js";
import { toJson } from "../text.js";
import type { Admission } from "./admission.js";

export interface Service {
  readonly dispatcher: Dispatcher;
  readonly admission: Admission;
  /** Seconds for each query. */
  readonly timeout: number;
}

export const JSON_TYPE = "application/json; charset=utf-8";

export function sendJson(reply: FastifyReply, value: unknown): void {
  reply.type(JSON_TYPE).send(toJson(value));
}

export class Coalescer {
  readonly #service: Service;
  #waiting: { readonly request: Request; readonly reply: FastifyReply }[] = [];

  constructor(service: Service) {
    this.#service = service;
  }

  take(request: Request, reply: FastifyReply): void {
    if (this.#waiting.push({ request, reply }) === 1) setImmediate(() => this.#answerAll());
  }

  #answerAll(): void {
    const { dispatcher, admission, timeout } = this.#service;
    const waiting = this.#waiting;
    this.#waiting = [];
    const outcomes = dispatcher.runner.together(() =>
      waiting.map(({ request }) => {
        try {
          return dispatcher.here(request, INLINE_MS);
        } catch (error) {
          return typed(error);
        }
      }),
    );
    waiting.forEach(({ request, reply }, index) => {
      const outcome = outcomes[index];
      if (outcome instanceof Error) reply.send(outcome);
      else if (outcome !== undefined) sendJson(reply, outcome);
      else {
        // A search that knows its time ends within it, with what it has found.
        const options = { ...request.options, timeout: Math.min(timeout, request.options.timeout ?? timeout) };
        admission
          .run(reply.raw, timeout, (signal, deadline) => dispatcher.inWorker({ ...request, options }, signal, deadline))
          .then((late) => sendJson(reply, late))
          .catch((error: unknown) => reply.send(typed(error)));
      }
    });
  }
}
