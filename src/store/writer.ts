/** Writes a compiled base into a file that no one else can see yet. */

import type Sqlite from "better-sqlite3";
import { EMPTY_CLAUSE } from "../diagram/clause-sets.js";
import type { Diagram } from "../diagram/diagram.js";
import { OutOfMemory } from "../errors.js";
import type { Model } from "../logic/model.js";
import { quoteName } from "../logic/names.js";
import { printFormula } from "../logic/print.js";
import type { Method } from "../solve/problem.js";
import { connect } from "./connection.js";
import { writeDiagram } from "./diagram-parts.js";
import { load } from "./load.js";
import { migrate } from "./migrate.js";
import { writeImplicates, writeIndex } from "./row-writer.js";
import { DEFAULT_MAX_ROWS, extentOf, listRows } from "./rows.js";
import { build, prepare } from "./schema.js";

export interface Contents {
  readonly model: Model;
  readonly diagram: Diagram;
  /** The symbol at each level of the diagram. */
  readonly order: Int32Array;
  readonly method: Method;
  readonly maxRows: number | undefined;
  readonly keep: readonly string[];
  readonly fingerprint: string;
  readonly isAmended: boolean;
}

const TABLES = ["base", "symbol", "statement", "implicate", "implicate_literal", "diagram"] as const;

/** Fills a new file, or refills a copy of an old one, in one transaction. The caller syncs and renames it. */
export async function writeBase(
  path: string,
  contents: Contents,
  maxBytes: number,
  onRows: (done: number, total: number) => void,
): Promise<void> {
  const { model, diagram, order } = contents;
  const extent = extentOf(diagram, model.symbols.length, contents.maxRows);
  onRows(0, extent.rows);
  // The rows and their index are each listed once, in 32-bit words.
  if (8 * extent.literals + 12 * extent.rows > maxBytes) throw new OutOfMemory();
  const db = connect(path, { fileMustExist: true });
  try {
    db.pragma("journal_mode = MEMORY");
    db.pragma("synchronous = OFF");
    // Emptying our tables must not cascade into any that the user has added.
    db.pragma("foreign_keys = OFF");
    await migrate(db);
    db.transaction(() => {
      for (const table of TABLES) prepare(db, build.deleteFrom(table)).run();
      load(db, "base", 1, () => ({
        prime_implicates: String(extent.total),
        rows: extent.rows,
        complete_up_to: extent.completeUpTo,
        max_rows: contents.maxRows ?? DEFAULT_MAX_ROWS,
        default_rows: Number(contents.maxRows === undefined),
        consistent: Number(diagram.root !== EMPTY_CLAUSE),
        method: contents.method,
        top: JSON.stringify(model.top),
        keep: JSON.stringify(contents.keep),
        fingerprint: contents.fingerprint,
        is_amended: Number(contents.isAmended),
      }));
      writeSource(db, model);
      writeDiagram(db, diagram, order);
      const rows = listRows(diagram, order, model.symbols, extent);
      writeImplicates(db, model, rows, onRows);
      writeIndex(db, model, rows);
    })();
  } finally {
    db.close();
  }
}

function writeSource(db: Sqlite.Database, { symbols, statements, field }: Model): void {
  load(db, "symbol", symbols.length, (variable) => {
    const { name, assumption, probability, number } = symbols[variable];
    return {
      id: variable + 1,
      name,
      is_assumption: Number(assumption),
      probability,
      label: quoteName(name),
      number,
      keeps_positive: field[2 * variable],
      keeps_negative: field[2 * variable + 1],
    };
  });
  load(db, "statement", statements.length, (index) => {
    const { formula, fact, file, line, text } = statements[index];
    return { id: index + 1, is_fact: Number(fact), file, line, text, formula: printFormula(formula, symbols) };
  });
}
