/** Verifies a file in a worker. Nothing is written, so any folder will do. */

import { checkKeys, checkPath, checkWhole } from "../check.js";
import { runMonitored } from "../pool/monitor.js";
import type { Limits } from "../pool/options.js";
import { poolWithin } from "../pool/pool.js";
import type { Progress } from "../pool/progress.js";
import type { JOBS } from "./jobs.js";
import type { Verification } from "./report.js";

interface VerifyOptions extends Limits {
  /** Also check completeness, by compiling the statements again. */
  readonly full?: boolean;
  /** Chooses the sample of a large file (default 1). */
  readonly seed?: number;
}

function advise({ phase }: Progress, flag: string): string {
  return `while ${phase === "reading" ? "verifying" : "checking completeness; no other check had failed"}; raise ${flag}`;
}

/** Checks a compiled file. Damage is a result; a file that is missing, not ours or of a newer format is an error. */
export async function verify(database: string, options: VerifyOptions = {}): Promise<Verification> {
  checkPath(database);
  checkKeys(options, ["full", "seed", "timeout", "maxMemory", "workers", "signal"]);
  const { full = false, seed = 1 } = options;
  checkWhole("seed", seed, 0);
  const pool = poolWithin<typeof JOBS>("verify", options, 1);
  try {
    return await runMonitored(pool, "verify", { database, full, seed }, { ...options, database, advise });
  } finally {
    await pool.close();
  }
}
