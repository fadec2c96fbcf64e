/** Gives every failure the documented shape, including those that Fastify and Node.js would answer in their own. */
import { maxHeaderSize, STATUS_CODES } from "node:http";
import type { Socket } from "node:net";
import type { FastifyError, FastifyReply, FastifySchemaValidationError } from "fastify";
import { type ErrorCode, type Failure, toFailure } from "../errors.js";
import { option } from "../option-names.js";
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

export const TYPE_WORDS: Readonly<Record<string, string>> = {
  string: "text",
  integer: "a whole number",
  number: "a number",
  boolean: "true or false",
  array: "a list",
  object: "a JSON object",
};

/** Says which rule of its schema a request breaks. */
function brokenRule({ keyword, instancePath, params }: FastifySchemaValidationError, context?: string): string {
  const part = context === "body" ? "body" : "query string";
  const name = instancePath.split("/")[1];
  const subject = name === undefined ? `the ${part}` : option(name);
  switch (keyword) {
    case "required":
      return `this route needs ${option(String(params.missingProperty))} in its ${part}`;
    case "additionalProperties":
      return `${JSON.stringify(params.additionalProperty)} is no option of this route's ${part}`;
    case "type":
      return `${subject} must be ${String(params.type)
        .split(",")
        .map((type) => TYPE_WORDS[type] ?? type)
        .join(" or ")}`;
    case "enum":
      return `${subject} must be one of ${(params.allowedValues as string[]).join(", ")}`;
    case "minimum":
      return `${subject} must be ${params.limit} or more`;
    default:
      return `${subject} has a value that this route does not take; see /openapi.json`;
  }
}

export function refuse(reply: FastifyReply, status: number, error: Failure): void {
  if (status === 503) reply.header("retry-after", "1");
  sendJson(reply.code(status), { error });
}

export function onError(error: FastifyError, _: unknown, reply: FastifyReply): void {
  if (error.statusCode !== undefined && error.statusCode < 500) {
    const cause = /JSON_BODY/.test(error.code) ? "the body must be a JSON object" : error.message;
    const message = error.validation ? brokenRule(error.validation[0], error.validationContext) : cause;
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
