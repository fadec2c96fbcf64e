import { once } from "node:events";
import { withDefaults } from "../options.js";
import { SERVER_OPTIONS } from "../server/options.js";
import { BASE, sourceFlags, withPlace } from "./base.js";
import { command, JSON_FLAG } from "./command.js";
import { printResult } from "./output.js";
import { interruption, terminal } from "./terminal.js";

export const serveCommand = command({
  form: "serve <database>",
  summary: "Show a page to explore a database, and answer queries over HTTP",
  examples: [
    ["alarm.db --port 8080", "Then open http://localhost:8080, or: curl 'localhost:8080/query?hypothesis=alarm'"],
  ],
  args: { database: BASE, json: JSON_FLAG, ...sourceFlags(SERVER_OPTIONS) },
  options: SERVER_OPTIONS,
  async run(args, given: object) {
    const options = withDefaults(SERVER_OPTIONS, given);
    const { workers, maxMemory } = options;
    const signal = interruption();
    const interrupted = once(signal, "abort");
    await withPlace({ need: "many questions", args, options, workers, maxMemory, signal }, async (place) => {
      const server = await (await import("../server/server.js")).serve(place, options);
      await printResult({ url: server.url }, args.json, ({ url }) => [`Listening on ${url}`]);
      await interrupted;
      if (place.standsForSource) terminal().exitOnInterruption?.();
      await server.close();
    });
    return 0;
  },
});
