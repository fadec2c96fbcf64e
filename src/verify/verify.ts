/** Verifies a file in a worker. Nothing is written, so any folder will do. */
import { checkKeys, checkPath, checkWhole } from "../check.js";
import type { WorkOptions } from "../compile/options.js";
import type { Progress } from "../pool/progress.js";
import { watch, withPool } from "../pool/watch.js";
import type { JOBS } from "./jobs.js";
import type { Verification } from "./report.js";

interface VerifyOptions extends Pick<WorkOptions, "timeout" | "maxMemory" | "workers" | "signal"> {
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
  return withPool<typeof JOBS, Verification>("verify", options, (pool) =>
    watch(pool, database, options, advise, (crew, signal) =>
      pool.run("verify", { database, full, seed, crew }, signal, [crew.port]),
    ),
  );
}
