/** A source file as bytes, and its text. */
import { ImplicateError } from "../errors.js";
import { decode } from "./decode.js";
import type { Report } from "./report.js";

export interface Source {
  readonly file: string;
  readonly bytes: Uint8Array;
  /** What the file includes or imports, directly or not. */
  readonly included?: readonly Included[];
}

/** What the `href` of an include in the file `from` leads to: a file, or the reason why it was not read. */
export type Included = { readonly from: string; readonly href: string } & (
  | { readonly file: string; readonly bytes: Uint8Array }
  | { readonly refusal: string }
);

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
