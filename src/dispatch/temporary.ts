/** Temporary folders that do not outlast the program. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const folders = new Set<string>();

export function makeFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "implicate-"));
  if (folders.add(folder).size === 1) process.on("exit", removeAll);
  return folder;
}

export function removeFolder(folder: string): void {
  // At an exit, a worker may still be making a file there.
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  folders.delete(folder);
  if (folders.size === 0) process.off("exit", removeAll);
}

function removeAll(): void {
  for (const folder of folders) removeFolder(folder);
}
