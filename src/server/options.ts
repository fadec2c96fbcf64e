import { OPEN_OPTIONS } from "../dispatch/options.js";
import { list, seconds, text, type WithDefaults, whole, withDefault } from "../options.js";

export const SERVER_OPTIONS = {
  host: withDefault(text("The address to listen on"), "127.0.0.1"),
  port: withDefault(whole("0 takes any free port", { maximum: 65535 }), 8080),
  timeout: withDefault(seconds("Seconds for each query"), 10),
  maxQueue: withDefault(whole("Long queries and batches that may wait"), 64),
  maxBody: withDefault(whole("Bytes in a request's body", { minimum: 1 }), 1_048_576),
  cors: list<readonly string[]>("Let pages of this origin read the replies"),
  ...OPEN_OPTIONS,
};

export type ServerOptions = WithDefaults<typeof SERVER_OPTIONS>;
