/**
 * Answers the questions that arrive in one turn of the event loop together, then sends the replies together.
 * Under load that is much quicker than one by one: the file is checked once, and a client is woken once.
 */
import type { FastifyReply } from "fastify";
import { typed } from "../errors.js";
import { type Dispatcher, INLINE_MS } from "../query/dispatch/dispatcher.js";
import type { Question } from "../query/dispatch/reasoner.js";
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
  #waiting: { readonly question: Question; readonly reply: FastifyReply }[] = [];

  constructor(service: Service) {
    this.#service = service;
  }

  take(question: Question, reply: FastifyReply): void {
    if (this.#waiting.push({ question, reply }) === 1) setImmediate(() => this.#answerAll());
  }

  #answerAll(): void {
    const { dispatcher, admission, timeout } = this.#service;
    const waiting = this.#waiting;
    this.#waiting = [];
    const outcomes = dispatcher.reasoner.together(() =>
      waiting.map(({ question }) => {
        try {
          return dispatcher.here(question, INLINE_MS);
        } catch (error) {
          return typed(error);
        }
      }),
    );
    waiting.forEach(({ question, reply }, index) => {
      const outcome = outcomes[index];
      if (outcome instanceof Error) reply.send(outcome);
      else if (outcome !== undefined) sendJson(reply, outcome);
      else {
        // A search that knows its time ends within it, with what it has found.
        const options = { ...question.options, timeout: Math.min(timeout, question.options.timeout ?? timeout) };
        admission
          .run(reply.raw, timeout, (signal, deadline) =>
            dispatcher.inWorker({ ...question, options } as Question, signal, deadline),
          )
          .then((late) => sendJson(reply, late))
          .catch((error: unknown) => reply.send(typed(error)));
      }
    });
  }
}
