/**
 * Listens on an address, or on both of localhost's. Fastify would start a second HTTP server for that, which lacks the
 * handlers of the first. Here one server takes the connections of both.
 */
import { lookup } from "node:dns/promises";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import type { FastifyInstance } from "fastify";

/** Gives the URL. */
export async function listen(app: FastifyInstance, host: string, port: number): Promise<string> {
  if (host !== "localhost") return app.listen({ host, port });
  const second = createServer({ allowHalfOpen: true, noDelay: true }, (socket) =>
    app.server.emit("connection", socket),
  );
  let closed: Promise<unknown> | undefined;
  app.addHook("preClose", async () => {
    closed = new Promise((resolve) => second.close(resolve));
  });
  app.addHook("onClose", async () => closed);
  const { address, family } = await lookup(host);
  const url = await app.listen({ host: address, port });
  second.listen((app.server.address() as AddressInfo).port, family === 4 ? "::1" : "127.0.0.1");
  // A machine may have only one of the two.
  await once(second, "listening").catch(() => {});
  return url;
}
