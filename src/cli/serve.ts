import { once } from "node:events";
import { withDefaults } from "../options.js";
import { SERVER_OPTIONS } from "../server/options.js";
import { command, DATABASE, JSON_FLAG } from "./command.js";
import { printResult } from "./output.js";
import { interruption } from "./terminal.js";

export const serveCommand = command({
  form: "serve <database>",
  summary: "Show a page to explore a database, and answer queries over HTTP",
  examples: [
    ["alarm.db --port 8080", "Then open http://localhost:8080, or: curl 'localhost:8080/query?hypothesis=alarm'"],
  ],
  args: { database: DATABASE, json: JSON_FLAG },
  options: SERVER_OPTIONS,
  async run({ database, json }, options: object) {
    const interrupted = once(interruption(), "abort");
    const server = await (await import("../server/server.js")).serve(database, withDefaults(SERVER_OPTIONS, options));
    await printResult({ url: server.url }, json, ({ url }) => [`Listening on ${url}`]);
    await interrupted;
    await server.close();
    return 0;
  },
});
