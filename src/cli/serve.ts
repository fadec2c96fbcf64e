import { once } from "node:events";
import { command, DATABASE, JSON_FLAG, MAX_MEMORY, WORKERS } from "./arguments.js";
import { interruption, printResult } from "./output.js";

export const serveCommand = command({
  command: "serve <database>",
  describe: "Show a page to explore a database, and answer queries over HTTP",
  builder: (yargs) =>
    yargs
      .positional("database", DATABASE)
      .options({
        host: { type: "string", requiresArg: true, default: "127.0.0.1", describe: "The address to listen on" },
        port: { type: "number", requiresArg: true, default: 8080, describe: "0 takes any free port" },
        timeout: { type: "number", requiresArg: true, default: 10, describe: "Seconds for each query" },
        "max-queue": {
          type: "number",
          requiresArg: true,
          default: 64,
          describe: "Long queries and batches that may wait",
        },
        "max-body": { type: "number", requiresArg: true, default: 1_048_576, describe: "Bytes in a request's body" },
        cors: {
          type: "string",
          array: true,
          requiresArg: true,
          describe: "Let pages of this origin read the replies; may be repeated",
        },
        "max-memory": MAX_MEMORY,
        workers: WORKERS,
        json: JSON_FLAG,
      })
      .example(
        "$0 serve alarm.db --port 8080",
        "Then open http://localhost:8080, or: curl 'localhost:8080/query?hypothesis=alarm'",
      ),
  handler: async (args) => {
    const interrupted = once(interruption(), "abort");
    const server = await (await import("../server/server.js")).serve(args.database, args);
    await printResult({ url: server.url }, args.json, ({ url }) => [`Listening on ${url}`]);
    await interrupted;
    await server.close();
  },
});
