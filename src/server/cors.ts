/** Lets the pages of named origins read the replies. */
import cors from "@fastify/cors";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { usage } from "../check.js";
import { quote } from "../logic/names.js";
import { option } from "../option-names.js";

/** As a browser sends it: in lower case, with no default port and no last slash. */
export function originOf(text: string): string {
  if (text === "*") return text;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/` && !url.host.includes("*"))
    return url.origin;
  throw usage(`${option("cors")} takes an origin such as https://example.org:3000, or *, not ${quote(text)}`);
}

export async function allowOrigins(app: FastifyInstance, origins: readonly string[]): Promise<void> {
  if (origins.length === 0) return;
  await app.register(cors, {
    origin: [...origins],
    exposedHeaders: "retry-after",
    strictPreflight: false,
    maxAge: 600,
  });
}

/** For a request that is refused before any hook runs, as one with a malformed URL is. */
export function allowEarly(origins: readonly string[], { headers }: FastifyRequest, reply: FastifyReply): void {
  const allowed = origins.find((origin) => origin === "*" || origin === headers.origin);
  if (allowed !== undefined) reply.headers({ "access-control-allow-origin": allowed, vary: "Origin" });
}
