/** Verifies a file in a worker. Nothing is written, so any folder will do. */

import { checkPath } from "../check.js";
import { checkOptions, type Values, withDefaults } from "../options.js";
import { runMonitored } from "../pool/monitor.js";
import { withPool } from "../pool/pool.js";
import type { Progress } from "../pool/progress.js";
import type { JOBS } from "./jobs.js";
import { VERIFY_OPTIONS } from "./options.js";
import type { Verification } from "./report.js";

function advise({ phase }: Progress, flag: string): string {
  return `while ${phase === "reading" ? "verifying" : "checking completeness; no other check had failed"}; raise ${flag}`;
}

/** Checks a compiled file. Damage is a result; a file that is missing, not ours or of a newer format is an error. */
export async function verify(database: string, options: Values<typeof VERIFY_OPTIONS> = {}): Promise<Verification> {
  checkPath(database);
  checkOptions(VERIFY_OPTIONS, options);
  const { full, seed } = withDefaults(VERIFY_OPTIONS, options);
  return withPool<typeof JOBS, Verification>("verify", options, 1, (pool) =>
    runMonitored(pool, "verify", { database, full, seed }, { ...options, database, advise }),
  );
}
