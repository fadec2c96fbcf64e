/** Lets the pages of named origins read the replies. */
import cors from "@fastify/cors";
import type { FastifyInstance } from "fastify";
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

/**
 * For a request that is refused before any hook runs, as one with a malformed URL is. Its origin may not have been read.
 * The first that is allowed is then named, which gives no other origin anything.
 */
export function earlyHeaders(origins: readonly string[], from: string = origins[0]): Record<string, string> {
  const allowed = origins.find((origin) => origin === "*" || origin === from);
  return allowed === undefined ? {} : { "access-control-allow-origin": allowed, vary: "Origin" };
}
