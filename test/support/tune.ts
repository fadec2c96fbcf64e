import { TUNABLES } from "../../src/tunables.js";

/** Runs `work` with some tunables changed, in this thread only. */
export async function tuned(changes, work) {
  const before = structuredClone(TUNABLES);
  for (const group in changes)
    for (const name in changes[group]) if (!(name in TUNABLES[group])) throw new Error(`no tunable ${group}.${name}`);
  for (const group in changes) Object.assign(TUNABLES[group], changes[group]);
  try {
    return await work();
  } finally {
    for (const group in changes) Object.assign(TUNABLES[group], before[group]);
  }
}
