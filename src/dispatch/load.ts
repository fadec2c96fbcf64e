/** Compiles and opens in one step, in a temporary folder that goes with the base. */
import { join } from "node:path";
import { compile } from "../compile/operations.js";
import type { CompileOptions, Sources } from "../compile/options.js";
import { type Diagnostic, orTyped, typed } from "../errors.js";
import { type KnowledgeBase, knowledgeBase } from "./knowledge-base.js";
import { makeFolder, removeFolder } from "./temporary.js";

export type LoadOptions = Omit<CompileOptions, "force" | "update">;

/** `workers` and `maxMemory` also hold for the questions. The base carries the compile's `warnings`. */
export async function load(
  sources: Sources,
  options: LoadOptions = {},
): Promise<KnowledgeBase & { readonly warnings: readonly Diagnostic[] }> {
  const folder = await orTyped(makeFolder);
  try {
    const { database, warnings } = await compile(sources, join(folder, "base.db"), options);
    const { workers, maxMemory } = options;
    const base = knowledgeBase(database, { workers, maxMemory }, () => removeFolder(folder));
    return Object.assign(base, { warnings });
  } catch (error) {
    removeFolder(folder);
    throw typed(error);
  }
}
