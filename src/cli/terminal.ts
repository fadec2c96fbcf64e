/** What the running command reads from and writes to. This is the process's own, unless a caller has given another. */
import type { Writable } from "node:stream";

type Screen = Writable & { readonly isTTY?: boolean; readonly columns?: number };

export interface Terminal {
  readonly stdin: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  readonly stdout: Screen;
  readonly stderr: Screen;
  /** A command that must clear up after itself asks for this signal, which aborts when the user interrupts it. */
  readonly interruption?: () => AbortSignal;
  /** From now on an interruption ends the program by an exit, so that its temporary folders are removed. */
  readonly exitOnInterruption?: () => void;
}

let current: Terminal | undefined;

export const terminal = (): Terminal => current ?? process;

export const interruption = (): AbortSignal => current?.interruption?.() ?? new AbortController().signal;

export async function withTerminal<Result>(other: Terminal, work: () => Promise<Result>): Promise<Result> {
  current = other;
  try {
    return await work();
  } finally {
    current = undefined;
  }
}
