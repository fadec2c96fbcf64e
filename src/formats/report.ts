import { type Diagnostic, type ErrorCode, inputError } from "../errors.js";
import { diagnosticAt, type Fault } from "./fault.js";

/** The most errors of a run, and the most warnings on one topic. */
const MAX_DIAGNOSTICS = 20;

/** What the `href` of an include in the file `from` leads to: a file, or the reason why it was not read. */
export type Included = { readonly from: string; readonly href: string } & (
  | { readonly file: string; readonly bytes: Uint8Array }
  | { readonly refusal: string }
);

/** A decoded source. */
export interface Input {
  readonly file: string;
  readonly text: string;
  readonly included?: readonly Included[];
}

/** Collects the readers' errors and warnings. */
export class Report {
  readonly warnings: Diagnostic[] = [];
  readonly #errors: Diagnostic[] = [];
  readonly #topics = new Map<string, number>();
  readonly #encodings: Diagnostic[] = [];
  #code: ErrorCode | undefined;

  fault({ file, text }: Input, { code, offset, message }: Fault): void {
    this.error(code, { file, ...diagnosticAt(text, offset, message) });
  }

  /** Records an error. Past the cap, throws those recorded so far. */
  error(code: ErrorCode, diagnostic: Diagnostic): void {
    this.#code ??= code;
    if (this.#errors.length < MAX_DIAGNOSTICS) {
      this.#errors.push(diagnostic);
      return;
    }
    this.#errors.push({
      file: diagnostic.file,
      message: `there are more errors; only the first ${MAX_DIAGNOSTICS} are shown`,
    });
    this.check();
  }

  /** Each topic has its own cap, so that a flood on one does not hide another. */
  warn({ file, text }: Input, offset: number, topic: string, message: string): void {
    this.warnOf(topic, file, () => diagnosticAt(text, offset, message));
  }

  /** The same, for a warning that is made only if it will be shown. */
  warnOf(topic: string, file: string, diagnostic: () => Diagnostic): void {
    const seen = this.#topics.get(topic) ?? 0;
    this.#topics.set(topic, seen + 1);
    if (seen < MAX_DIAGNOSTICS) this.warnings.push({ file, ...diagnostic() });
    else if (seen === MAX_DIAGNOSTICS) {
      this.warnings.push({
        file,
        message: `there are more warnings about ${topic}; only the first ${MAX_DIAGNOSTICS} are shown`,
      });
    }
  }

  /** A guess at a file's encoding may be the cause of its errors, so it is shown with them too. */
  warnOfEncoding(diagnostic: Diagnostic): void {
    this.warnings.push(diagnostic);
    this.#encodings.push(diagnostic);
  }

  /** Throws the errors so far, under the code of the first. */
  check(): void {
    if (this.#code === undefined) return;
    const guesses = this.#encodings.filter(({ file }) => this.#errors.some((error) => error.file === file));
    throw inputError(this.#code, [...this.#errors, ...guesses]);
  }
}
