import { type Diagnostic, type ErrorCode, ImplicateError, inputError } from "../errors.js";
import { decode } from "./decode.js";
import { diagnosticAt, Fault } from "./fault.js";
import { Input, type Place, type Source } from "./source.js";

/** The most errors of a run, and the most warnings on one topic. */
const MAX_DIAGNOSTICS = 20;

const tooMany = (what: string, file: string | undefined): Diagnostic => ({
  file,
  message: `there are more ${what}; only the first ${MAX_DIAGNOSTICS} are shown`,
});

/** Collects the readers' errors and warnings. */
export class Report {
  readonly warnings: Diagnostic[] = [];
  readonly #errors: Diagnostic[] = [];
  readonly #topics = new Map<string, number>();
  /** A guess at a file's encoding may be the cause of its errors, so it is shown with them too. */
  readonly #encodings: Diagnostic[] = [];
  #code: ErrorCode | undefined;

  /** The decoded source or, once its fault is reported, `undefined`. */
  decode({ file, bytes, included }: Source): Input | undefined {
    const warn = (message: string): void => {
      this.warnings.push({ file, message });
      this.#encodings.push({ file, message });
    };
    try {
      return new Input(decode(bytes, warn), file, included);
    } catch (error) {
      if (!(error instanceof ImplicateError)) throw error;
      this.error(error.code, { file, message: error.message });
      return undefined;
    }
  }

  /** Runs `work`. If it throws a fault, records that and returns `undefined`. */
  attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      return this.fault(error);
    }
  }

  fault(fault: Fault): undefined {
    return this.refuse(fault, fault.message, fault.code);
  }

  refuse(place: Place, message: string, code: ErrorCode = "bad-input"): undefined {
    this.error(code, { file: place.input.file, ...diagnosticAt(place, message) });
  }

  /** Records an error. Past the cap, throws those recorded so far. */
  error(code: ErrorCode, diagnostic: Diagnostic): void {
    this.#code ??= code;
    const isFull = this.#errors.length >= MAX_DIAGNOSTICS;
    this.#errors.push(isFull ? tooMany("errors", diagnostic.file) : diagnostic);
    if (isFull) this.check();
  }

  /** Each topic has its own cap, so that a flood on one does not hide another. */
  warn(place: Place, topic: string, message: string): void {
    this.warnOf(topic, place.input.file, () => diagnosticAt(place, message));
  }

  /** The same, for a warning that is made only if it will be shown. */
  warnOf(topic: string, file: string, diagnostic: () => Diagnostic): void {
    const seen = this.#topics.get(topic) ?? 0;
    this.#topics.set(topic, seen + 1);
    if (seen < MAX_DIAGNOSTICS) this.warnings.push({ file, ...diagnostic() });
    else if (seen === MAX_DIAGNOSTICS) this.warnings.push(tooMany(`warnings about ${topic}`, file));
  }

  /** Throws the errors so far, under the code of the first. */
  check(): void {
    if (this.#code === undefined) return;
    const guesses = this.#encodings.filter(({ file }) => this.#errors.some((error) => error.file === file));
    throw inputError(this.#code, [...this.#errors, ...guesses]);
  }
}
