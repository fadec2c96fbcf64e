/** The routes. Each replies with the command line's JSON. */

import { once } from "node:events";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { toFailure } from "../errors.js";
import { runBatch } from "../query/batch/batch.js";
import type { Question } from "../query/dispatch/reasoner.js";
import { commaList, limitOf } from "../query/flags.js";
import type { InfoOptions, QueryField, QueryOptions } from "../query/types.js";
import { toJson } from "../text.js";
import { Coalescer, type Service, sendJson } from "./coalescer.js";
import { checkCoercions } from "./coercion.js";
import { FAILURES, OPTIONS, PROBABILITIES, REPLIES, request } from "./schemas.js";

type Input = QueryOptions & { readonly hypothesis: string; readonly all?: boolean; readonly tests?: readonly string[] };

/** How long a batch waits for its client to read on. */
const STALLED_MS = 60_000;

const SUMMARIES = {
  query: "The supports and degrees of a hypothesis",
  conflicts: "The minimal sets of assumptions that cannot all hold",
  diagnose: "The minimal diagnoses, and each assumption's posterior",
  explain: "The source lines that turn each support into the hypothesis",
  importance: "How much each assumption matters to a hypothesis",
  implied: "All that the evidence forces or supports",
  symbols: "Find symbols by name or description",
};

/** Without the hypothesis, so that requests with the same options share what has been prepared for them. */
function optionsOf({ hypothesis: _, ...input }: Input): QueryOptions {
  if ((input.all ?? input.fields ?? input.tests) === undefined) return input;
  const fields = commaList(input.fields) as QueryField[] | undefined;
  return { ...input, limit: limitOf(input), fields, ...(input.tests && { tests: commaList(input.tests) }) };
}

/** Treats `null` as an option left out, and a missing body as `{}`. Validation would turn `null` into 0. */
function withoutNulls(incoming: FastifyRequest, _: FastifyReply, done: () => void): void {
  const body = incoming.body ?? {};
  if (typeof body === "object" && !Array.isArray(body))
    incoming.body = Object.fromEntries(Object.entries(body).filter(([, value]) => value !== null));
  done();
}

function addQuestions(app: FastifyInstance, coalescer: Coalescer): void {
  for (const kind of Object.keys(SUMMARIES) as (keyof typeof SUMMARIES)[]) {
    const answer = (input: Input, reply: FastifyReply): void =>
      coalescer.take({ kind, hypothesis: input.hypothesis, options: optionsOf(input) } as Question, reply);
    const required = "hypothesis" in OPTIONS[kind] ? ["hypothesis"] : [];
    const schema = { summary: SUMMARIES[kind], response: { 200: REPLIES[kind], ...FAILURES } };
    const body = request({ ...OPTIONS[kind], probabilities: PROBABILITIES }, ...required);
    app.get(
      `/${kind}`,
      {
        schema: { ...schema, querystring: request(OPTIONS[kind], ...required) },
        preValidation: checkCoercions("query", OPTIONS[kind]),
      },
      (incoming, reply) => answer(incoming.query as Input, reply),
    );
    app.post(
      `/${kind}`,
      {
        schema: { ...schema, body, querystring: request({}) },
        preValidation: [withoutNulls, checkCoercions("body", OPTIONS[kind])],
      },
      (incoming, reply) => answer(incoming.body as Input, reply),
    );
  }
}

/** Once the reply has begun, a failure of the whole batch can only be its last line. */
async function batch(
  { dispatcher, admission, timeout }: Service,
  incoming: FastifyRequest,
  reply: FastifyReply,
): Promise<void> {
  const response = reply.raw;
  const begin = (): void => {
    if (response.headersSent) return;
    reply.hijack();
    for (const [name, value = ""] of Object.entries(reply.getHeaders())) response.setHeader(name, value);
    response.writeHead(200, { "content-type": "application/x-ndjson; charset=utf-8" });
  };
  try {
    await admission.run(response, undefined, (signal) => {
      const write = async (chunk: string | Uint8Array): Promise<void> => {
        begin();
        if (response.write(chunk)) return;
        // A client that stops reading would hold its place in the queue for ever.
        const stalled = setTimeout(() => response.destroy(), STALLED_MS);
        await once(response, "drain", { signal }).finally(() => clearTimeout(stalled));
      };
      const input = incoming.body === undefined ? [] : [incoming.body as Buffer];
      const query = optionsOf(incoming.query as Input);
      return runBatch(
        dispatcher,
        { query: { ...query, timeout: Math.min(timeout, query.timeout ?? timeout) } },
        { input, write, signal },
      );
    });
    begin();
    response.end();
  } catch (error) {
    if (!response.headersSent) throw error;
    if (response.writableNeedDrain) response.destroy();
    else response.end(`${toJson({ error: toFailure(error) })}\n`);
  }
}

export async function addRoutes(app: FastifyInstance, service: Service): Promise<void> {
  const { reasoner } = service.dispatcher;
  const coalescer = new Coalescer(service);
  addQuestions(app, coalescer);
  app.get(
    "/info",
    {
      schema: {
        summary: "What the database holds",
        querystring: { type: "object", properties: OPTIONS.info },
        response: { 200: REPLIES.info, 400: FAILURES[400], 503: FAILURES[503] },
      },
    },
    (incoming, reply) =>
      coalescer.take({ kind: "info", options: { tops: (incoming.query as InfoOptions).tops } }, reply),
  );
  app.get(
    "/health",
    { schema: { summary: "Whether the database can be read", response: { 200: REPLIES.health, 503: FAILURES[503] } } },
    (_, reply) => {
      reasoner.current();
      sendJson(reply, { status: "ok" });
    },
  );
  app.get("/openapi.json", { schema: { hide: true } }, (_, reply) => sendJson(reply, app.swagger()));
  await app.register(async (scope) => {
    scope.removeAllContentTypeParsers();
    scope.addContentTypeParser("*", { parseAs: "buffer" }, (_, body, done) => done(null, body));
    const schema = {
      summary: "Many queries: each line of the body is a formula, or an object with hypothesis, given and id",
      consumes: ["text/plain", "application/x-ndjson"],
      querystring: request(OPTIONS.batch),
      body: { description: "One query a line" },
      response: { 200: REPLIES.batch, ...FAILURES },
    };
    scope.post("/batch", { schema, preValidation: checkCoercions("query", OPTIONS.batch) }, (incoming, reply) =>
      batch(service, incoming, reply),
    );
  });
}
