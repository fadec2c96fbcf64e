/** The answers that a file stores about its tops: their probabilities, leading cut sets and importance. */
import type Sqlite from "better-sqlite3";
import { connect } from "./connection.js";
import { load } from "./load.js";
import { build, formatOf, prepare, rowsOf, type Tables } from "./schema.js";

const TOP_TABLES = ["top_event", "cut_set", "cut_set_event", "importance"] as const;

export type TopRows = { readonly [Table in (typeof TOP_TABLES)[number]]: Tables[Table][] };

/** An entry of `base.left_out`. */
export interface LeftOut {
  readonly top: string;
  readonly part: "probability" | "cut sets" | "importance";
  readonly reason: string;
}

/** Adds them to a file that `writeBase` has just filled. */
export function writeTopRows(path: string, rows: TopRows, leftOut: readonly LeftOut[]): void {
  const db = connect(path, { fileMustExist: true });
  try {
    db.exec("PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF; BEGIN");
    for (const table of TOP_TABLES) load(db, table, rows[table] as Tables[typeof table][], (row) => row);
    if (leftOut.length > 0) prepare(db, build.updateTable("base").set({ left_out: JSON.stringify(leftOut) })).run();
    db.exec("COMMIT");
  } finally {
    db.close();
  }
}

/** `undefined` before format 3. */
export function readTopRows(db: Sqlite.Database): TopRows | undefined {
  if (formatOf(db) < 3) return undefined;
  return Object.fromEntries(TOP_TABLES.map((table) => [table, rowsOf(db, table)])) as TopRows;
}
