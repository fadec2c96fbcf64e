/** A read-only HTTP service for one database. */

import swagger from "@fastify/swagger";
import Fastify, { type FastifyError, type FastifyInstance, type FastifyReply } from "fastify";
import manifest from "../../package.json" with { type: "json" };
import { checkSeconds, checkWhole, usage } from "../check.js";
import { type ErrorCode, type Failure, toFailure } from "../errors.js";
import { nameOptionsAs, option } from "../option-names.js";
import { Dispatcher } from "../query/dispatch/dispatcher.js";
import { Admission, Unavailable } from "./admission.js";
import { sendJson } from "./coalescer.js";
import { addRoutes } from "./routes.js";

export interface ServerOptions {
  readonly host: string;
  readonly port: number;
  readonly workers?: number;
  /** Seconds for each query. */
  readonly timeout: number;
  /** Long queries and batches that may wait for a worker. */
  readonly maxQueue: number;
  /** Bytes. */
  readonly maxBody: number;
}

export interface Server {
  readonly url: string;
  /** Lets the requests in hand finish, for as long as one query may take. */
  close(): Promise<void>;
}

const STATUS: Partial<Record<ErrorCode, number>> = {
  inconsistent: 409,
  limit: 422,
  "bad-database": 503,
  io: 503,
  aborted: 503,
  internal: 500,
};
const LOOPBACK = /^(localhost|127(\.\d+){3}|::1|\[::1\])$/i;
/** For a client to send its request. */
const REQUEST_MS = 60_000;

function refuse(reply: FastifyReply, status: number, error: Failure): void {
  if (status === 503) reply.header("retry-after", "1");
  sendJson(reply.code(status), { error });
}

function onError(error: FastifyError, _: unknown, reply: FastifyReply): void {
  if (error.statusCode !== undefined && error.statusCode < 500) {
    const extra = error.validation?.[0].params.additionalProperty;
    const cause = /JSON_BODY/.test(error.code) ? "the body must be a JSON object" : error.message;
    const message =
      extra === undefined ? cause : `${JSON.stringify(extra)} is no option of this route's ${error.validationContext}`;
    refuse(reply, error.statusCode, { code: error.statusCode === 413 ? "limit" : "usage", message });
    return;
  }
  const failure = toFailure(error);
  refuse(reply, error instanceof Unavailable ? 503 : (STATUS[failure.code] ?? 400), failure);
}

function createApp({ host, maxBody }: ServerOptions): FastifyInstance {
  const app = Fastify({
    bodyLimit: maxBody,
    requestTimeout: REQUEST_MS,
    ajv: { customOptions: { removeAdditional: false } },
  });
  app.setErrorHandler(onError);
  app.setNotFoundHandler((_, reply) =>
    refuse(reply, 404, { code: "usage", message: "no such route; see /openapi.json" }),
  );
  // JSON whatever the type says, so that `curl -d` works. `__proto__` may be an assumption's name.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser("*", { parseAs: "string" }, app.getDefaultJsonParser("ignore", "ignore"));
  if (LOOPBACK.test(host)) {
    // Otherwise a web page could read the base through a name of its own that resolves to this machine.
    app.addHook("onRequest", (asked, reply, done) => {
      if (asked.hostname === "" || LOOPBACK.test(asked.hostname)) done();
      else refuse(reply, 403, { code: "usage", message: "this server answers to localhost only; see --host" });
    });
  }
  return app;
}

export async function serve(database: string, options: ServerOptions): Promise<Server> {
  const { host, port, timeout } = options;
  checkWhole("port", port, 0);
  if (port > 65535) throw usage(`${option("port")} must be at most 65535`);
  checkWhole("maxQueue", options.maxQueue, 0);
  checkWhole("maxBody", options.maxBody, 1);
  checkSeconds("timeout", timeout);
  const dispatcher = new Dispatcher(database, options.workers);
  // From here on, messages are for clients.
  nameOptionsAs("properties");
  const app = createApp(options);
  const close = async (): Promise<void> => {
    const deadline = performance.now() + 1000 * (timeout + 1);
    const sweep = setInterval(
      () => (performance.now() < deadline ? app.server.closeIdleConnections() : app.server.closeAllConnections()),
      50,
    );
    await app.close();
    clearInterval(sweep);
    await dispatcher.close();
  };
  try {
    await app.register(swagger, {
      openapi: { info: { title: "implicate", description: manifest.description, version: manifest.version } },
    });
    await addRoutes(app, { dispatcher, timeout, admission: new Admission(dispatcher.pool.size + options.maxQueue) });
    return { url: await app.listen({ host, port }), close };
  } catch (error) {
    await close();
    throw error;
  }
}
