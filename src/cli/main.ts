#!/usr/bin/env node
/** Connects the command to the process: its arguments, its streams, its signals and its exit code. */
import { toFailure } from "../errors.js";
import { runCommand } from "./commands.js";
import { exitCodeOf, printFailure } from "./output.js";
import type { Terminal } from "./terminal.js";

const INTERRUPTIONS = ["SIGINT", "SIGTERM", "SIGHUP"];

/** Whether the command does more than print, and so must not end with its output. */
let outlivesOutput = false;
let hasOutputFailed = false;

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader that has seen enough, such as `head`, is no error.
  if (error.code !== "EPIPE" && !hasOutputFailed) {
    const failure = toFailure(error);
    printFailure(failure);
    process.exitCode = exitCodeOf(failure.code);
  }
  hasOutputFailed = true;
  if (!outlivesOutput) process.exit();
});
process.stderr.on("error", () => {});

const terminal: Terminal = {
  // Node.js opens standard input when it is first asked for.
  get stdin() {
    return process.stdin;
  },
  stdout: process.stdout,
  stderr: process.stderr,
  interruption() {
    outlivesOutput = true;
    const controller = new AbortController();
    for (const name of INTERRUPTIONS) process.once(name, () => controller.abort());
    return controller.signal;
  },
  exitOnInterruption() {
    for (const name of INTERRUPTIONS) process.on(name, () => process.exit(exitCodeOf("aborted")));
  },
};

void runCommand(process.argv.slice(2), terminal).then((code) => {
  if (code !== 0) process.exitCode = code;
});
