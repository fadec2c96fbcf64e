/** The stored statements, for the questions that implicates cannot answer: which lines prove this, or clash? */
import { type Diagnostic, ImplicateError } from "../errors.js";
import type { Formula } from "../logic/formula.js";
import type { Model, Statement } from "../logic/model.js";
import { Statements } from "./unsat-core.js";

const PLACES_IN_MESSAGE = 10;

export class SourceLines {
  readonly model: Model;
  readonly #tick: (() => void) | undefined;
  #statements: Statements | undefined;

  constructor(model: Model, tick?: () => void) {
    this.model = model;
    this.#tick = tick;
  }

  /** A minimal set, among the stored statements and `extra`, that contradicts `fixed`. */
  clash(extra: readonly Statement[], fixed: readonly Formula[]): Statement[] {
    const { symbols, statements } = this.model;
    const formulas = (some: readonly Statement[]): Formula[] => some.map((statement) => statement.formula);
    this.#statements ??= new Statements(symbols.length, formulas(statements), this.#tick);
    const found = this.#statements.clash([...formulas(extra), ...fixed]);
    if (found === null) {
      throw new ImplicateError(
        "bad-database",
        'the implicates do not follow from the stored statements; run "implicate verify"',
      );
    }
    const stored = found.map((index) => statements[index]);
    if (extra.length === 0) return stored;
    const needed = new Statements(symbols.length, formulas(extra), this.#tick).clash([...formulas(stored), ...fixed]);
    return [...stored, ...(needed ?? []).map((index) => extra[index])];
  }

  /** The error that lists a minimal set of statements that contradict each other. */
  inconsistency(extra: readonly Statement[]): ImplicateError {
    const clash = this.clash(extra, []);
    const places = clash.slice(0, PLACES_IN_MESSAGE).map(({ file, line }) => `${file}:${line}`);
    const more = clash.length > places.length ? ` and ${clash.length - places.length} more` : "";
    const diagnostics = clash.map(
      ({ file, line, text }): Diagnostic => ({ file, line, text, message: "part of the contradiction" }),
    );
    return new ImplicateError(
      "inconsistent",
      `these statements contradict each other: ${places.join(", ")}${more}`,
      diagnostics,
    );
  }
}
