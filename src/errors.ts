/** Why an operation failed. A program may rely on these codes; messages may be reworded. */
export type ErrorCode =
  | "syntax"
  | "unknown-name"
  | "bad-input"
  | "usage"
  | "outside-field"
  | "exists"
  | "bad-database"
  | "io"
  | "limit"
  | "inconsistent"
  | "aborted"
  | "internal";

/** A remark on a place in the user's input. Lines and columns count from 1. */
export interface Diagnostic {
  readonly message: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  /** The line itself. */
  readonly text?: string;
}

/** The messages of `limit` errors, until code that knows the limit and the progress words them better. */
const OUT_OF_MEMORY = "the work does not fit in the memory allowed";
const OUT_OF_TIME = "the work does not end in the time allowed";

/** An error as plain data, for JSON and for crossing threads. */
export interface Failure {
  readonly code: ErrorCode;
  readonly message: string;
  readonly diagnostics?: readonly Diagnostic[];
}

/** Every failure that the library reports. */
export class ImplicateError extends Error {
  override readonly name = "ImplicateError";
  readonly code: ErrorCode;
  /** The faults in the input or, for `inconsistent`, the statements that clash. */
  readonly diagnostics: readonly Diagnostic[];

  constructor(code: ErrorCode, message: string, diagnostics: readonly Diagnostic[] = []) {
    super(message);
    this.code = code;
    this.diagnostics = diagnostics;
  }
}

export class OutOfMemory extends ImplicateError {
  constructor() {
    super("limit", OUT_OF_MEMORY);
  }
}

export class OutOfTime extends ImplicateError {
  constructor() {
    super("limit", OUT_OF_TIME);
  }
}

/** `file:line:column: message`, with the parts that are known. */
export function locate({ file, line, column, message }: Diagnostic): string {
  const place = [file, line, column].filter((part) => part !== undefined).join(":");
  return file === undefined ? message : `${place}: ${message}`;
}

/** One error for several faults in the input; its message names the first. */
export function inputError(code: ErrorCode, diagnostics: readonly Diagnostic[]): ImplicateError {
  const more = diagnostics.length > 1 ? ` (and ${diagnostics.length - 1} more)` : "";
  return new ImplicateError(code, locate(diagnostics[0]) + more, diagnostics);
}

export const cancelled = (): ImplicateError => new ImplicateError("aborted", "the operation was cancelled");

export function toFailure(error: unknown): Failure {
  if (error instanceof ImplicateError) {
    const { code, message, diagnostics } = error;
    return diagnostics.length > 0 ? { code, message, diagnostics } : { code, message };
  }
  if (!(error instanceof Error)) return { code: "internal", message: String(error) };
  const code = "code" in error ? String(error.code) : "";
  if (error.name === "AbortError") return toFailure(cancelled());
  if (/^SQLITE_(CORRUPT|NOTADB)/.test(code)) {
    return { code: "bad-database", message: `the database is damaged: ${error.message}` };
  }
  if ("syscall" in error || /^SQLITE_(IOERR|FULL|CANTOPEN|READONLY|BUSY|PERM)/.test(code)) {
    return { code: "io", message: error.message };
  }
  if (code === "ERR_WORKER_OUT_OF_MEMORY") return { code: "limit", message: OUT_OF_MEMORY };
  return { code: "internal", message: error.message };
}

export function fromFailure({ code, message, diagnostics }: Failure): ImplicateError {
  if (message === OUT_OF_MEMORY) return new OutOfMemory();
  return message === OUT_OF_TIME ? new OutOfTime() : new ImplicateError(code, message, diagnostics);
}

/** Anything thrown, as the typed error that the library promises. */
export function typed(error: unknown): ImplicateError {
  return error instanceof ImplicateError ? error : Object.assign(fromFailure(toFailure(error)), { cause: error });
}

/** The result of the work, which fails only with such an error. */
export async function orTyped<Result>(work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw typed(error);
  }
}
