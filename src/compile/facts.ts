/** Adds and retracts facts. The file is written anew and renamed, so a refusal or a crash leaves it as it was. */

import { texts, usage } from "../check.js";
import { runMonitored } from "../pool/monitor.js";
import { connectToBase } from "../store/connection.js";
import type { Info } from "../store/info.js";
import { withWriteLock } from "../store/lock.js";
import { advise } from "./advice.js";
import { type CompilePool, replacing } from "./build.js";
import type { WorkOptions } from "./options.js";

export async function amendWith(
  pool: CompilePool,
  action: "add" | "retract",
  database: string,
  facts: string | readonly string[],
  options: WorkOptions,
): Promise<Info> {
  const formulas = texts("facts", facts);
  if (formulas.length === 0) throw usage("no fact was given");
  connectToBase(database).close();
  const info = await withWriteLock(database, options, () =>
    replacing(pool, database, async (replacement) => {
      const input = {
        temporary: replacement.temporary,
        method: options.method ?? "auto",
        timeout: options.timeout,
        action,
        database,
        formulas,
      };
      const amended = await runMonitored(pool, "amend", input, { ...options, database, advise });
      await replacement.commit("original");
      return amended;
    }),
  );
  return { ...info, database };
}
