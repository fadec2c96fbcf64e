import { once } from "node:events";

/** The address of a real `implicate serve`, which ends with the sandbox. No query is cut short on a slow machine. */
export async function addressOf(box, database, ...flags) {
  const child = box.start(["serve", database, "--port", "0", "--json", "--timeout", "1000", ...flags]);
  return JSON.parse((await once(child.stdout, "data"))[0]).url;
}
