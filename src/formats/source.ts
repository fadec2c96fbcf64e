/** A source file as bytes, and its text. */
import { ImplicateError } from "../errors.js";
import { decode } from "./decode.js";
import type { Included, Report } from "./report.js";

export interface Source {
  readonly file: string;
  readonly bytes: Uint8Array;
  /** What the file includes or imports, directly or not. */
  readonly included?: readonly Included[];
}

/** The decoded source or, once its fault is reported, `undefined`. */
export function textOf({ file, bytes }: Source, report: Report): string | undefined {
  try {
    return decode(bytes, (message) => report.warnOfEncoding({ file, message }));
  } catch (error) {
    if (!(error instanceof ImplicateError)) throw error;
    report.error(error.code, { file, message: error.message });
    return undefined;
  }
}
