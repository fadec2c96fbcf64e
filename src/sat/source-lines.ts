/** The stored statements, for the questions that implicates cannot answer: which lines prove this, or clash? */
import { type Diagnostic, ImplicateError } from "../errors.js";
import { adviceOnFixed } from "../logic/fixed-events.js";
import type { Formula } from "../logic/formula.js";
import type { Model, Statement } from "../logic/model.js";
import { shownText } from "../logic/shown-text.js";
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

  /** A minimal set, among the stored statements and `extra`, that contradicts `fixed`. Their texts are for showing. */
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
    const stored = found.map((index) => ({ ...statements[index], text: shownText(statements[index], symbols) }));
    if (extra.length === 0) return stored;
    const needed = new Statements(symbols.length, formulas(extra), this.#tick).clash([...formulas(stored), ...fixed]);
    return [...stored, ...(needed ?? []).map((index) => extra[index])];
  }

  /** The error that lists a minimal set of statements that contradict each other. */
  inconsistency(extra: readonly Statement[]): ImplicateError {
    const clash = this.clash(extra, []);
    const places = clash.slice(0, PLACES_IN_MESSAGE).map(({ file, line }) => `${file}:${line}`);
    const more = clash.length > places.length ? ` and ${clash.length - places.length} more` : "";
    const advice = clash.map((statement) => adviceOnFixed(statement, this.model));
    const diagnostics = clash.map(({ file, line, text }, i): Diagnostic => {
      const commented = advice[i] === undefined ? text : `${text}  # ${advice[i]}`;
      return { file, line, text: commented, message: "part of the contradiction" };
    });
    const inMessage = advice.filter((each) => each !== undefined).slice(0, PLACES_IN_MESSAGE);
    return new ImplicateError(
      "inconsistent",
      [`these statements contradict each other: ${places.join(", ")}${more}`, ...inMessage].join("; "),
      diagnostics,
    );
  }
}
