import { setTimeout as sleep } from "node:timers/promises";

/** Waits for a condition that has no event, however long it takes. */
export async function until(condition) {
  while (!(await condition())) await sleep(2);
}
