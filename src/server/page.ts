/** The page's files, which the build puts in a folder beside the command. */
import { readFile } from "node:fs/promises";
import type { FastifyInstance } from "fastify";

const FILES = [
  { route: "/", file: "index.html", type: "text/html" },
  { route: "/page.js", file: "page.js", type: "text/javascript" },
  { route: "/page.css", file: "page.css", type: "text/css" },
  { route: "/icon.svg", file: "icon.svg", type: "image/svg+xml" },
];

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  // The browser itself then refuses to turn any text into markup.
  "require-trusted-types-for 'script'",
  "trusted-types 'none'",
];

const HEADERS = {
  "content-security-policy": POLICY.join("; "),
  "x-content-type-options": "nosniff",
  "referrer-policy": "no-referrer",
  "cache-control": "no-cache",
};

export function addPage(app: FastifyInstance): void {
  for (const { route, file, type } of FILES) {
    app.get(route, { schema: { hide: true } }, async (_, reply) => {
      const content = await readFile(new URL(`page/${file}`, import.meta.url));
      return reply.headers(HEADERS).type(`${type}; charset=utf-8`).send(content);
    });
  }
}
