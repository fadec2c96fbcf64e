/** Writes a compiled base into a file that no one else can see yet. */

import { writeFileSync } from "node:fs";
import type Sqlite from "better-sqlite3";
import { EMPTY_CLAUSE } from "../diagram/clause-sets.js";
import { OutOfMemory } from "../errors.js";
import type { Model } from "../logic/model.js";
import { quoteName } from "../logic/names.js";
import { printSpelt } from "../logic/print.js";
import type { CompiledField } from "../solve/field.js";
import { allOf } from "../solve/labels/label.js";
import { toCompleteUpTo } from "./complete-up-to.js";
import { connect, FORMAT_VERSION } from "./connection.js";
import { partsOf } from "./diagram-parts.js";
import { writeExpressions } from "./expressions.js";
import { writeLabels } from "./label-diagrams.js";
import { load } from "./load.js";
import { emptyFile } from "./migrate.js";
import { writeImplicates, writeIndex } from "./row-writer.js";
import { DEFAULT_MAX_ROWS, extentOf, listRows } from "./rows.js";

export interface Contents extends CompiledField {
  readonly model: Model;
  readonly maxRows: number | undefined;
  readonly maxCutSets?: number;
  /** Lower `maxRows` until the rows fit in the memory, where otherwise that would be an error. */
  readonly cutsRowsToFit?: boolean;
  readonly keep: readonly string[];
  readonly fingerprint: string;
  readonly isAmended: boolean;
}

/** Fills an empty file in one transaction. The caller syncs and renames it. */
export async function writeBase(
  path: string,
  contents: Contents,
  maxBytes: number,
  onRows: (done: number, total: number) => void,
): Promise<void> {
  const { model, main, labels, bounds } = contents;
  const { diagram, order } = allOf(contents);
  let { maxRows } = contents;
  let extent = extentOf(diagram, model.symbols.length, maxRows);
  // The rows and their index are each listed once, in 32-bit words.
  while (8 * extent.literals + 12 * extent.rows > maxBytes) {
    onRows(0, extent.rows);
    if (!contents.cutsRowsToFit) throw new OutOfMemory();
    maxRows = extent.rows - 1;
    extent = extentOf(diagram, model.symbols.length, maxRows);
  }
  onRows(0, extent.rows);
  writeFileSync(path, await emptyFile(FORMAT_VERSION), { flag: "r+" });
  const db = connect(path, { fileMustExist: true });
  try {
    db.pragma("journal_mode = MEMORY");
    db.pragma("synchronous = OFF");
    db.transaction(() => {
      load(db, "base", [contents], () => ({
        prime_implicates: String(extent.total),
        rows: extent.rows,
        complete_up_to: toCompleteUpTo(extent.completeness),
        max_rows: maxRows ?? DEFAULT_MAX_ROWS,
        default_rows: Number(maxRows === undefined),
        consistent: Number(diagram.root !== EMPTY_CLAUSE),
        method: contents.method,
        top: JSON.stringify(model.top),
        keep: JSON.stringify(contents.keep),
        fingerprint: contents.fingerprint,
        is_amended: Number(contents.isAmended),
        max_head: bounds.maxHead ?? null,
        max_order: bounds.maxOrder ?? null,
        cut_off: bounds.cutOff ?? null,
        mission_time: model.missionTime ?? null,
        max_cut_sets: contents.maxCutSets ?? null,
        feature_tree: model.features ? JSON.stringify(model.features) : null,
        event_trees: model.risk ? JSON.stringify(model.risk) : null,
      }));
      writeSource(db, model);
      writeExpressions(db, model.expressions);
      load(db, "diagram", partsOf(main), (part) => part);
      writeLabels(db, labels);
      const rows = listRows(diagram, order, model.symbols, extent);
      writeImplicates(db, model, rows, onRows);
      writeIndex(db, model, rows);
    })();
  } finally {
    db.close();
  }
}

function writeSource(db: Sqlite.Database, { symbols, statements, field }: Model): void {
  const labels = symbols.map(({ name }) => quoteName(name));
  const spelling = (variable: number): string => labels[variable];
  load(db, "symbol", symbols, (symbol, variable) => ({
    id: variable + 1,
    name: symbol.name,
    is_assumption: Number(symbol.assumption),
    probability: symbol.probability,
    label: labels[variable],
    number: symbol.number,
    keeps_positive: field[2 * variable],
    keeps_negative: field[2 * variable + 1],
    description: symbol.description ?? null,
    is_basic_event: Number(symbol.isBasicEvent === true),
    choice: symbol.choice ?? null,
    fault: symbol.fault === undefined ? null : Number(symbol.fault),
  }));
  load(db, "statement", statements, ({ formula, fact, file, line, text }, index) => ({
    id: index + 1,
    is_fact: Number(fact),
    file,
    line,
    text,
    formula: printSpelt(formula, spelling),
  }));
}
