/** Gives every failure the documented shape, including those that Fastify and Node.js would answer in their own. */

import { maxHeaderSize, STATUS_CODES } from "node:http";
import type { Socket } from "node:net";
import * as Type from "@sinclair/typebox";
import type { FastifyError, FastifyReply } from "fastify";
import { type ErrorCode, type Failure, toFailure } from "../errors.js";
import { TEXT, WHOLE } from "../questions/reply.js";
import { toJson } from "../text.js";
import { Unavailable } from "./admission.js";
import { JSON_TYPE, sendJson } from "./coalescer.js";
import { earlyHeaders } from "./cors.js";

const STATUS: Partial<Record<ErrorCode, number>> = {
  inconsistent: 409,
  limit: 422,
  "bad-database": 503,
  io: 503,
  aborted: 503,
  internal: 500,
};

/** By the code of Node's error. */
const UNREADABLE: Readonly<Record<string, readonly [status: number, error: Failure]>> = {
  ERR_HTTP_REQUEST_TIMEOUT: [408, { code: "limit", message: "the request took too long to arrive" }],
  HPE_CHUNK_EXTENSIONS_OVERFLOW: [413, { code: "limit", message: "the extensions of a chunk are too long" }],
  HPE_HEADER_OVERFLOW: [
    431,
    { code: "limit", message: `the URL and headers may have at most ${maxHeaderSize} bytes; POST a long question` },
  ],
};

const DIAGNOSTIC = Type.Object({
  message: TEXT,
  file: Type.Optional(TEXT),
  line: Type.Optional(WHOLE),
  column: Type.Optional(WHOLE),
  text: Type.Optional(TEXT),
});
const ERROR = Type.Object({ code: TEXT, message: TEXT, diagnostics: Type.Optional(Type.Array(DIAGNOSTIC)) });
const failed = (description: string): object => Type.Object({ error: ERROR }, { description });

/** For OpenAPI, by status. */
export const FAILURES = {
  400: failed("A bad formula or option"),
  409: failed("The knowledge and the facts contradict each other"),
  413: failed("The body is too large"),
  422: failed("The question passes a limit on size"),
  503: failed("The query took too long, the queue is full, or the database cannot be read"),
};

export function refuse(reply: FastifyReply, status: number, error: Failure): void {
  if (status === 503) reply.header("retry-after", "1");
  sendJson(reply.code(status), { error });
}

export function onError(error: FastifyError, _: unknown, reply: FastifyReply): void {
  if (error.statusCode !== undefined && error.statusCode < 500) {
    const message = /JSON_BODY/.test(error.code) ? "the body must be a JSON object" : error.message;
    refuse(reply, error.statusCode, { code: error.statusCode === 413 ? "limit" : "usage", message });
    return;
  }
  const failure = toFailure(error);
  refuse(reply, error instanceof Unavailable ? 503 : (STATUS[failure.code] ?? 400), failure);
}

/** Node.js could not read the request, so there is no reply object, only the socket. */
export function onClientError(
  origins: readonly string[],
  cause: Error & { readonly code: string; readonly rawPacket?: unknown },
  socket: Socket,
): void {
  if (socket.writable) {
    const [status, error] = UNREADABLE[cause.code] ?? [
      400,
      { code: "usage", message: `the request is not valid HTTP (${cause.message})` },
    ];
    const body = toJson({ error });
    const from = /\r\norigin:[ \t]*(\S+)/i.exec(String(cause.rawPacket))?.[1];
    const head = [
      `HTTP/1.1 ${status} ${STATUS_CODES[status]}`,
      "connection: close",
      ...Object.entries(earlyHeaders(origins, from)).map(([name, value]) => `${name}: ${value}`),
      `content-type: ${JSON_TYPE}`,
      `content-length: ${Buffer.byteLength(body)}`,
    ];
    socket.write([...head, "", body].join("\r\n"));
  }
  socket.destroy();
}
