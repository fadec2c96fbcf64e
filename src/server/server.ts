/** A read-only HTTP service for one database. */

import type { IncomingMessage } from "node:http";
import swagger from "@fastify/swagger";
import Fastify, { type FastifyInstance } from "fastify";
import manifest from "../../package.json" with { type: "json" };
import { Dispatcher } from "../dispatch/dispatcher.js";
import type { Place } from "../dispatch/jobs.js";
import { nameOptionsAs } from "../option-names.js";
import { neverBlockOnLocks } from "../store/connection.js";
import { Admission } from "./admission.js";
import { allowOrigins, earlyHeaders, originOf } from "./cors.js";
import { onClientError, onError, refuse } from "./failures.js";
import { listen } from "./listen.js";
import type { ServerOptions } from "./options.js";
import { addPage } from "./page.js";
import { addRoutes } from "./routes.js";

/** A turn on the spare thread takes this share of the timeout, up to a limit. */
const TURN_SHARE = 0.25;
const MAX_TURN_MS = 1000;

export interface Server {
  readonly url: string;
  /** Lets the requests in progress finish, for as long as one query may take. */
  close(): Promise<void>;
}

const LOOPBACK = /^(localhost|127(\.\d+){3}|::1|\[::1\])$/i;
/** How long a client may take to send its request. */
const REQUEST_MS = 60_000;

function createApp({ maxBody }: ServerOptions, origins: readonly string[]): FastifyInstance {
  const app = Fastify({
    bodyLimit: maxBody,
    requestTimeout: REQUEST_MS,
    frameworkErrors: (error, request, reply) => {
      reply.headers(earlyHeaders(origins, request.headers.origin));
      onError(error, request, reply);
    },
    clientErrorHandler: (error, socket) => onClientError(origins, error, socket),
    // `addRefusals` makes these two checks, so that their replies have the documented shape.
    return503OnClosing: false,
    http: { requireHostHeader: false },
  });
  // The schemas only describe the routes. Options are checked as the library checks them, and replies are sent as text.
  app.setValidatorCompiler(() => () => true);
  app.setSerializerCompiler(() => JSON.stringify);
  app.setErrorHandler(onError);
  app.setNotFoundHandler((_, reply) =>
    refuse(reply, 404, { code: "usage", message: "no such route; see /openapi.json" }),
  );
  // JSON whatever the type says, so that `curl -d` works. `__proto__` may be an assumption's name.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser("*", { parseAs: "string" }, app.getDefaultJsonParser("ignore", "ignore"));
  return app;
}

function addRefusals(app: FastifyInstance, host: string): void {
  let closing = false;
  app.addHook("preClose", (done) => {
    closing = true;
    done();
  });
  // Node.js would refuse these itself, with no body and no CORS header.
  const expectsMore = new WeakSet<IncomingMessage>();
  app.server.on("checkExpectation", (request, response) => {
    expectsMore.add(request);
    app.routing(request, response);
  });
  // Without the check of Host, a web page could read the base through a name of its own that resolves to this machine.
  const localOnly = LOOPBACK.test(host);
  app.addHook("onRequest", (request, reply, done) => {
    if (closing) refuse(reply, 503, { code: "aborted", message: "the server is shutting down" });
    else if (request.headers.host === undefined && request.raw.httpVersion === "1.1")
      refuse(reply, 400, { code: "usage", message: "the request has no Host header" });
    else if (localOnly && request.hostname !== "" && !LOOPBACK.test(request.hostname))
      refuse(reply, 403, { code: "usage", message: "this server answers to localhost only; see --host" });
    else if (expectsMore.has(request.raw))
      refuse(reply, 417, { code: "usage", message: "the only Expect header that is understood is 100-continue" });
    else done();
  });
}

export async function serve(place: Place, options: ServerOptions): Promise<Server> {
  const { host, port, timeout } = options;
  const origins = (options.cors ?? []).map(originOf);
  const dispatcher = new Dispatcher(place, options, Math.min(MAX_TURN_MS, TURN_SHARE * 1000 * timeout));
  neverBlockOnLocks(dispatcher.runner.current().db);
  // From here on, errors go to HTTP clients, so they name options as a request does.
  nameOptionsAs("properties");
  const app = createApp(options, origins);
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
    // First, so that a page can read why it was refused.
    await allowOrigins(app, origins);
    addRefusals(app, host);
    await app.register(swagger, {
      openapi: { info: { title: "implicate", description: manifest.description, version: manifest.version } },
    });
    addPage(app);
    await addRoutes(app, { dispatcher, timeout, admission: new Admission(dispatcher.pool.size + options.maxQueue) });
    return { url: await listen(app, host, port), close };
  } catch (error) {
    await close();
    throw error;
  }
}
