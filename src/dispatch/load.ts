/** Compiles and opens in one step, in a temporary folder that goes with the base. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { compile } from "../compile/operations.js";
import type { CompileOptions, Sources } from "../compile/options.js";
import { type Diagnostic, typed } from "../errors.js";
import { type KnowledgeBase, knowledgeBase } from "./knowledge-base.js";

export type LoadOptions = Omit<CompileOptions, "force" | "update">;

/** The temporary folders of the open bases. Any that are left when the program ends are removed then. */
const folders = new Set<string>();

function remove(folder: string): void {
  rmSync(folder, { recursive: true, force: true });
  folders.delete(folder);
  if (folders.size === 0) process.off("exit", removeAll);
}

function removeAll(): void {
  for (const folder of folders) remove(folder);
}

/** `workers` and `maxMemory` also hold for the questions. The base carries the compile's `warnings`. */
export async function load(
  sources: Sources,
  options: LoadOptions = {},
): Promise<KnowledgeBase & { readonly warnings: readonly Diagnostic[] }> {
  let folder: string | undefined;
  try {
    const created = mkdtempSync(join(tmpdir(), "implicate-"));
    folder = created;
    if (folders.add(created).size === 1) process.on("exit", removeAll);
    const { database, warnings } = await compile(sources, join(created, "base.db"), options);
    const { workers, maxMemory } = options;
    return Object.assign(
      knowledgeBase(database, { workers, maxMemory }, () => remove(created)),
      { warnings },
    );
  } catch (error) {
    if (folder !== undefined) remove(folder);
    throw typed(error);
  }
}
