/** Gives every failure the documented shape, including those that Fastify and Node.js would answer in their own. */
import { maxHeaderSize, STATUS_CODES } from "node:http";
import type { Socket } from "node:net";
import type { FastifyError, FastifyReply } from "fastify";
import { type ErrorCode, type Failure, toFailure } from "../errors.js";
import { toJson } from "../text.js";
import { Unavailable } from "./admission.js";
import { JSON_TYPE, sendJson } from "./coalescer.js";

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

export function refuse(reply: FastifyReply, status: number, error: Failure): void {
  if (status === 503) reply.header("retry-after", "1");
  sendJson(reply.code(status), { error });
}

export function onError(error: FastifyError, _: unknown, reply: FastifyReply): void {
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

/** Node.js could not read the request, so there is no reply object, only the socket. */
export function onClientError(cause: Error & { readonly code: string }, socket: Socket): void {
  if (socket.writable) {
    const [status, error] = UNREADABLE[cause.code] ?? [
      400,
      { code: "usage", message: `the request is not valid HTTP (${cause.message})` },
    ];
    const body = toJson({ error });
    const head = [
      `HTTP/1.1 ${status} ${STATUS_CODES[status]}`,
      "connection: close",
      `content-type: ${JSON_TYPE}`,
      `content-length: ${Buffer.byteLength(body)}`,
    ];
    socket.write([...head, "", body].join("\r\n"));
  }
  socket.destroy();
}
