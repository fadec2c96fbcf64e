import { text } from "../options.js";
import { type Limits, MAX_MEMORY, WORKERS } from "../pool/options.js";
import { command, JSON_FLAG, required } from "./command.js";
import { printBatchResult } from "./compile.js";
import { notify } from "./output.js";
import { interruption } from "./terminal.js";

export const workerCommand = command({
  form: "worker",
  summary: "Compile the bases that arrive on a queue",
  examples: [["--queue redis://localhost --out-dir /srv/bases", "Work until interrupted"]],
  args: {
    queue: required(text("The Redis URL to take jobs from")),
    outDir: required(text("Where the databases go")),
    json: JSON_FLAG,
  },
  options: { maxMemory: MAX_MEMORY, workers: WORKERS },
  async run({ queue, outDir, json }, limits: Limits) {
    await (await import("../queue/worker.js")).work(queue, {
      ...limits,
      outDir,
      signal: interruption(),
      notify,
      onOutcome: (database, outcome) => void printBatchResult({ file: database, database, ...outcome }, json),
    });
    return 0;
  },
});
