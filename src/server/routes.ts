/** The routes. Each replies with the command line's JSON. */

import { once } from "node:events";
import * as Type from "@sinclair/typebox";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { runBatch } from "../dispatch/batch/batch.js";
import { toFailure } from "../errors.js";
import { QUESTION_NAMES, QUESTIONS, type QuestionName, requestOf } from "../questions/index.js";
import { PLAN } from "../questions/plan.js";
import { toJson } from "../text.js";
import { Coalescer, type Service, sendJson } from "./coalescer.js";
import { FAILURES } from "./failures.js";
import { parametersIn } from "./parameters.js";

const NO_QUERY_STRING = parametersIn("query string", {});
const BATCH_PARAMETERS = parametersIn("query string", QUESTIONS.query.options);
const HEALTH = Type.Object({ status: Type.String() });
const LINES = {
  content: { "application/x-ndjson": { schema: Type.String({ description: "A line for each query, in order" }) } },
};

/** How long a batch waits for its client to read on. */
const STALLED_MS = 60_000;

function addQuestion(app: FastifyInstance, coalescer: Coalescer, kind: QuestionName): void {
  const question = QUESTIONS[kind];
  const inQuery = parametersIn("query string", question.options, question.hypothesis);
  const inBody = parametersIn("body", question.options, question.hypothesis);
  // Under the option `plan`, the reply has that field alone.
  const reply = { ...question.reply, properties: { ...question.reply.properties, ...PLAN.properties } };
  const schema = { summary: question.summary, response: { 200: reply, ...FAILURES } };
  const answer = ({ hypothesis, ...options }: Record<string, unknown>, reply: FastifyReply): void =>
    coalescer.take(requestOf(kind, hypothesis as string | undefined, options), reply);
  app.get(`/${kind}`, { schema: { ...schema, querystring: inQuery.schema } }, ({ query }, reply) =>
    // Clients may add parameters of their own to GET /info, as some do to get past a cache.
    answer(inQuery.read(query, kind === "info" ? "ignored" : "refused"), reply),
  );
  app.post(`/${kind}`, { schema: { ...schema, body: inBody.schema } }, ({ query, body }, reply) => {
    NO_QUERY_STRING.read(query);
    answer(inBody.read(body), reply);
  });
}

/** Once the reply has begun, a failure of the whole batch can only be its last line. */
async function batch(
  { dispatcher, admission, timeout }: Service,
  incoming: FastifyRequest,
  reply: FastifyReply,
): Promise<void> {
  const query = requestOf("query", undefined, BATCH_PARAMETERS.read(incoming.query)).options;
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
  const coalescer = new Coalescer(service);
  for (const kind of QUESTION_NAMES) addQuestion(app, coalescer, kind);
  app.get(
    "/health",
    { schema: { summary: "Whether the database can be read", response: { 200: HEALTH, 503: FAILURES[503] } } },
    (_, reply) => {
      service.dispatcher.runner.current();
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
      querystring: BATCH_PARAMETERS.schema,
      body: { description: "One query a line" },
      response: { 200: LINES, ...FAILURES },
    };
    scope.post("/batch", { schema }, (incoming, reply) => batch(service, incoming, reply));
  });
}
