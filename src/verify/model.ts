/** Reads the symbols and the statements back. A check that finds a fault gives no value, so those that need it are skipped. */

import { ImplicateError } from "../errors.js";
import { parsePrinted } from "../formats/kb/formula.js";
import type { Model, Statement } from "../logic/model.js";
import { Names, quoteName } from "../logic/names.js";
import type { Audit } from "../store/audit.js";
import { readVocabulary, type Tables, type Vocabulary } from "../store/schema.js";
import { counted } from "../text.js";
import { brief, Faults, type Outcome } from "./report.js";

export interface Reading<Value> {
  readonly outcome: Outcome;
  readonly value?: Value;
}

const isFlag = (value: number): boolean => value === 0 || value === 1;

function faultOf(row: Tables["symbol"], previousId: number): string | undefined {
  const { id, name, label, is_assumption, probability, keeps_positive, keeps_negative } = row;
  if (id !== previousId + 1) return `should have id ${previousId + 1}`;
  if (label !== quoteName(name)) return `has the label ${brief(label)}`;
  if (![is_assumption, keeps_positive, keeps_negative, row.is_basic_event ?? 0].every(isFlag))
    return "has a flag that is neither 0 nor 1";
  if (is_assumption === 0) return probability === null ? undefined : "is a proposition with a probability";
  if (keeps_positive + keeps_negative < 2) return "is an assumption outside the production field";
  return probability === null || (probability >= 0 && probability <= 1) ? undefined : `has probability ${probability}`;
}

export function checkSymbols(audit: Audit): Reading<Vocabulary> {
  const faults = new Faults();
  const rows = audit.table("symbol");
  for (const [index, row] of rows.entries()) {
    const fault = faultOf(row, rows[index - 1]?.id ?? 0);
    if (fault !== undefined) faults.add(`symbol ${row.id}, ${brief(quoteName(row.name))}, ${fault}`);
  }
  const outcome = faults.outcome(`The id, label, probability and field flags of ${counted(rows.length, "symbol")}.`);
  return outcome.status === "passed" ? { outcome, value: readVocabulary(audit.db, false) } : { outcome };
}

export function checkStatements(audit: Audit, vocabulary: Vocabulary): Reading<Model> {
  const faults = new Faults();
  const names = new Names(vocabulary.symbols);
  const rows = audit.table("statement");
  const statements: Statement[] = [];
  for (const [index, { id, is_fact, file, line, text, formula }] of rows.entries()) {
    const expected = (rows[index - 1]?.id ?? 0) + 1;
    if (id !== expected) faults.add(`statement ${id} stands where statement ${expected} should`);
    if (!isFlag(is_fact)) faults.add(`statement ${id} has is_fact ${is_fact}`);
    try {
      statements.push({ formula: parsePrinted(formula, names), fact: is_fact === 1, file, line, text });
    } catch (error) {
      if (!(error instanceof ImplicateError)) throw error;
      faults.add(`statement ${id}: ${error.message}`);
    }
  }
  const outcome = faults.outcome(`The formulas of ${counted(rows.length, "statement")}, parsed over the symbols.`);
  return outcome.status === "passed"
    ? { outcome, value: { ...vocabulary, statements, bounds: {}, top: [] } }
    : { outcome };
}
