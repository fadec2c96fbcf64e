/** Tells whether a database is still what its sources and options would give. */

import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import manifest from "../../package.json" with { type: "json" };
import { ImplicateError, typed } from "../errors.js";
import type { Source } from "../formats/read.js";
import { option } from "../option-names.js";
import { NewerFormat } from "../store/connection.js";
import type { Info } from "../store/info.js";
import type { Recipe } from "./jobs.js";

/** File names count, since the database quotes them; so does the release, since it may have corrected a result. */
export function fingerprintOf(sources: readonly Source[], recipe: Recipe): string {
  const digest = (data: string | Uint8Array): string => createHash("sha256").update(data).digest("hex");
  const files = sources.flatMap((source) => [source, ...(source.included ?? [])]);
  return digest(
    JSON.stringify([
      manifest.version,
      recipe,
      files.map((entry) => ("bytes" in entry ? [entry.file, digest(entry.bytes)] : entry)),
    ]),
  );
}

/** What a database that is up to date holds; `undefined` if it must be compiled. */
export async function upToDate(database: string, fingerprint: string, force: boolean): Promise<Info | undefined> {
  if (!existsSync(database)) return undefined;
  const { CompiledFile } = await import("../store/reader.js");
  let base: InstanceType<typeof CompiledFile> | undefined;
  try {
    base = new CompiledFile(database);
    if (base.header.fingerprint === fingerprint) return base.info();
    if (force || base.header.is_amended === 0) return undefined;
    throw new ImplicateError(
      "exists",
      `${database} is out of date, but facts were added to it or retracted; use ${option("force")} to lose them`,
    );
  } catch (error) {
    if (typed(error).code === "bad-database" && (force || !(error instanceof NewerFormat))) return undefined;
    throw error;
  } finally {
    base?.close();
  }
}
